import { type State, unfoldChain } from "../../oracles/index.js";
import { ABORT, branch, isInState, VIOLATE } from "../cases/nodes.js";
import { isAdmissible, showState } from "../cases/probes.js";
import { writeCase } from "../cases/subject.js";
import { startedPrograms } from "../generators/families/started-programs.js";
import { expectOutputs, stateOf } from "./judging/counterexample.js";
import { defineLaw } from "./judging/define.js";
import { chainsFrom } from "./judging/difference.js";
import { ORACLES_TOO_WIDE } from "./judging/evidence.js";
import { fail, skip } from "./judging/outcome.js";
import { Pair } from "./judging/pair.js";
import { type Trial, trialOf } from "./judging/trial.js";
import { expectRightVerdict } from "./judging/verdict.js";

function initialState({ program, subject }: Trial): State {
  const {
    finals: [first],
  } = unfoldChain({ ...program, body: [] }, { prior: subject.prior });
  return first?.mass.equals(1) && isAdmissible(program.variables, first.state)
    ? first.state
    : skip("the prior is no state");
}

export const secondOrder = defineLaw({
  name: "second-order",
  theorem: "eSOP Semantics",
  statement:
    "The coefficient of U^s is the result from the state s: a change in s alone is found there, with that result.",
  families: [startedPrograms],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const [{ program, subject, asker }, state, chain] = [trial, initialState(trial), trial.chain()];
    const mayAlwaysDiverge = chain.divergence.add(chain.unexplored).equals(1);
    if (mayAlwaysDiverge && chain.divergence.equals(0)) skip(ORACLES_TOO_WIDE);
    const trap = branch(isInState(asker.variables, state), [mayAlwaysDiverge ? VIOLATE : ABORT]);
    const programs = [program, { ...program, body: [trap, ...program.body] }];
    const pair = new Pair(writeCase({ ...subject, programs, settings: { command: "equiv" } }), context);

    const { verdict, counterexample } = await pair.decided();
    const where = showState(asker.variables, state);
    const expected = `\`different\` at ${where}, from a copy that differs there alone`;
    if (verdict !== "different") fail("state missed", expected, `the verdict \`${verdict}\``);
    if (!counterexample) {
      evidence.add(await expectRightVerdict(pair));
      return [];
    }
    const reported = showState(asker.variables, stateOf(pair, counterexample));
    if (reported !== where) fail("wrong state", expected, `the counterexample ${reported}`);
    expectOutputs(pair, counterexample, chainsFrom(pair.sides, state));
    evidence.add("exact");
    return [];
  },
});
