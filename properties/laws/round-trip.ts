import { isDeepStrictEqual } from "node:util";
import type { Block } from "../../src/language/index.js";
import { mapStatements, printProgram } from "../../src/language/index.js";
import type { Case } from "../cases/case.js";
import { spell } from "../cases/spellings.js";
import type { Subject } from "../cases/subject.js";
import { tryReadCase, withoutTrees } from "../cases/subject.js";
import { writeTrees } from "../cases/tree-json.js";
import { builtPrograms } from "../generators/families/built-programs.js";
import { spelledPrograms } from "../generators/families/programs.js";
import { shorthandPrograms } from "../generators/families/shorthand-programs.js";
import { skipIfRefuted } from "./judging/agreement.js";
import { defineLaw } from "./judging/define.js";
import { fail } from "./judging/outcome.js";
import { expectRelation, sameAs, unassuming } from "./judging/relations.js";
import { trialOf } from "./judging/trial.js";

/** The trees without what a spelling may change: `skip`, and the order of variables that are not declared. */
function shapeOf({ programs, prior, queries }: Subject): unknown {
  const bare = (block: Block) => mapStatements(block, (statement) => (statement.kind === "skip" ? [] : statement));
  const plain = programs.map((program) => ({
    ...program,
    variables: program.variables.toSorted((a, b) => (a.name < b.name ? -1 : 1)),
    functions: program.functions.map((definition) => ({ ...definition, body: bare(definition.body) })),
    body: bare(program.body),
  }));
  return JSON.parse(writeTrees({ programs: plain, prior, queries }));
}

export const roundTrip = defineLaw({
  name: "round-trip",
  theorem: "Syntax of the language",
  statement: "A tree that is printed and parsed stays the same, and the engine answers the same for the printed text.",
  families: [spelledPrograms, builtPrograms, shorthandPrograms],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const { subject } = trial;
    const expectTrees = (written: Case) => {
      const reread = tryReadCase(withoutTrees(written));
      if (reread && isDeepStrictEqual(shapeOf(reread), shapeOf(subject))) return;
      fail(
        "tree",
        `a text that parses to ${writeTrees(subject)}`,
        [...written.programs, written.prior, written.inputs.queries].join("\n"),
      );
    };
    expectTrees(testCase);
    for (const sugar of [false, true]) expectTrees({ ...testCase, programs: [printProgram(trial.program, { sugar })] });
    const plain = unassuming(await trial.ask({ program: spell(trial.program) }));
    const relation = sameAs(plain, "the engine's answer for the plainly printed program");
    expectRelation(trial, unassuming(await trial.unnormalized()), relation, evidence);
    skipIfRefuted(trial, plain);
    return [];
  },
});
