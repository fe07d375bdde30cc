/** The engine and the oracles share the parser. Here it is the shared parser itself that is wrong. */
import { expect, test, vi } from "vitest";
import { hunt } from "../../properties/campaign/hunt.js";
import { builtInEngine } from "../../properties/engines/built-in.js";
import { inNodes, inStatements } from "../../properties/faults/fault.js";
import { builtPrograms } from "../../properties/generators/families/built-programs.js";
import { shrinkCase } from "../../properties/shrinking/shrink.js";
import { casesOf, lawNamed, outcomeOf } from "./support.js";

const planted = vi.hoisted(() => ({ misread: (program) => program }));

vi.mock("../../src/language/check-program.js", async (original) => {
  const real = await original();
  const checkPrograms = (...given) => {
    const { programs, ...rest } = real.checkPrograms(...given);
    return { programs: programs.map((program) => planted.misread(program)), ...rest };
  };
  return { ...real, checkPrograms };
});

const FAULTS = {
  "binds arguments in the wrong order": inNodes((node) => {
    if (node.kind !== "call") return false;
    const names = node.bindings
      .map(({ name }) => name)
      .sort()
      .reverse();
    return { ...node, bindings: node.bindings.map(({ value }, index) => ({ name: names[index], value })) };
  }),
  "reads >= as >": inNodes((node) => node.operator === ">=" && { ...node, operator: ">" }),
  "groups a - b - c to the right": inNodes(
    (node) =>
      node.operator === "-" &&
      node.left?.operator === "-" &&
      node.left.right && { ...node.left, right: { ...node, left: node.left.right } },
  ),
  "drops an else-branch": inStatements((s) => s.kind === "if" && { ...s, ifFalse: [] }),
};

const only = (name) => ({ ...lawNamed(name), families: [builtPrograms] });

test.each(Object.keys(FAULTS))("a parser that %s is found, and the entry passes once it is mended", async (name) => {
  planted.misread = FAULTS[name];
  const { finding } = await hunt(builtInEngine(), {
    seed: 1,
    runs: 1000,
    laws: [only("adequacy"), only("round-trip")],
  });
  expect(finding?.size).toBeLessThanOrEqual(3);
  const entry = () => ({ programs: finding.programs, prior: finding.prior, inputs: finding.inputs });
  expect(await outcomeOf(finding.law, entry(), builtInEngine())).toMatchObject({ kind: "fail" });
  planted.misread = (program) => program;
  expect(await outcomeOf(finding.law, entry(), builtInEngine())).toMatchObject({ kind: "pass" });
});

test("a smaller case that keeps its trees still means its text", async () => {
  planted.misread = (program) => program;
  const refusing = { infer: async () => ({ error: { code: "limit", message: "" } }) };
  const smaller = casesOf(builtPrograms, 8).flatMap((testCase) =>
    [...shrinkCase(testCase)].filter(({ inputs }) => inputs.trees),
  );
  expect(smaller.length).toBeGreaterThan(100);
  for (const testCase of smaller)
    expect((await outcomeOf("round-trip", testCase, refusing)).kind, testCase.programs[0]).toBe("skip");
});
