import { expect, test } from "vitest";
import { readConcrete, readValues } from "../../properties/cases/subject.js";
import { boundedPrograms } from "../../properties/generators/families/bounded-programs.js";
import { growingPrograms } from "../../properties/generators/families/growing-programs.js";
import { loops } from "../../properties/generators/families/loops.js";
import { programs } from "../../properties/generators/families/programs.js";
import { casesOf } from "../laws/support.js";
import { byChain, byEachMethod, overlap } from "./support.js";

test.each([
  [programs.name, programs, 60, ["exact", "pulled", "coarse", "fine"]],
  [loops.name, loops, 20, ["exact", "coarse", "fine"]],
  [boundedPrograms.name, boundedPrograms, 12, ["coarse", "fine"]],
  [growingPrograms.name, growingPrograms, 12, ["coarse", "fine"]],
])("each method agrees with the chain on %s", (_, family, count, methods) => {
  const used = new Set();
  for (const [index, testCase] of casesOf(family, count).entries()) {
    const {
      programs: [program],
      prior,
    } = readConcrete(testCase);
    const [first, last] = [program.variables[0].name, program.variables.at(-1).name];
    const quantity = [first, `${first} * ${last}`, `${first} - 2 * ${last}`][index % 3];
    const [text] = testCase.programs;
    const truth = byChain(program, prior, quantity);
    for (const { method, ...found } of byEachMethod(text, testCase.prior, quantity, readValues(testCase.inputs))) {
      used.add(method);
      for (const [what, ends] of Object.entries(found).filter(([, ends]) => ends))
        expect(overlap(ends, truth[what]), `${what} of ${quantity} in ${ends}, by ${method}:\n${text}`).toBe(true);
    }
  }
  expect([...used]).toEqual(expect.arrayContaining(methods));
});
