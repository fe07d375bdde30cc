import { isDeepStrictEqual } from "node:util";
import { parseProgram, printProgram, withoutPositions } from "../../src/language/index.js";
import { unlessRefused } from "../cases/refused.js";
import { spell } from "../cases/spellings.js";
import { spelledPrograms } from "../generators/families/programs.js";
import { expectSame } from "./judging/inference.js";
import { defineLaw, fail } from "./judging/outcome.js";
import { trialOf } from "./judging/trial.js";

export const roundTrip = defineLaw({
  name: "round-trip",
  theorem: "Syntax of the language",
  statement: "Printing and parsing gives the same tree, and the engine answers the same for the printed text.",
  families: [spelledPrograms],
  async check(testCase, context) {
    const trial = trialOf(testCase, context);
    const tree = withoutPositions(trial.program);
    for (const sugar of [false, true]) {
      const text = printProgram(tree, { sugar });
      const reread = unlessRefused(() => withoutPositions(parseProgram(text).program));
      if (!isDeepStrictEqual(reread, tree)) fail("tree", "a text that parses to the same tree", text);
    }
    const plain = await trial.ask({ program: spell(tree) });
    expectSame(await trial.unnormalized(), plain, "the engine's answer for the plainly printed program");
    return [];
  },
});
