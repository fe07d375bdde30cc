/** Cases that are a few random edits away from a known one. */
import { Arbitrary, type Random, Stream, Value } from "fast-check";
import type { Program } from "../../../src/language/index.js";
import type { Case } from "../../cases/case.js";
import { isWithin } from "../../cases/features.js";
import { unlessRefused } from "../../cases/refused.js";
import { listed, readCase, readConcrete, type Subject, withoutTrees, writeCase } from "../../cases/subject.js";
import { rewritten } from "../../cases/transforms/rewrites.js";
import { Dice } from "../grammar/dice.js";
import { Fragments } from "./fragments.js";
import { withOtherPrior, withOtherQuery } from "./inputs.js";
import { type Workshop, withEditedStatement } from "./statements.js";
import { seemsValid } from "./validity.js";

const EDITS = [1, 1, 1, 2, 2, 2, 3, 3, 4, 6];
/** For each edit. */
const ATTEMPTS = 12;

/** Its value is `undefined` where no edit gave a case. `donors` lend their statements. */
export class Neighbours extends Arbitrary<Case | undefined> {
  constructor(
    private readonly seed: Case,
    private readonly donors: readonly Case[],
    private readonly features?: ReadonlySet<string>,
  ) {
    super();
  }

  generate(random: Random): Value<Case | undefined> {
    const dice = new Dice(random);
    const donor = () => {
      const lender = dice.pick(this.donors);
      // Its error may lie where no chain of the borrower sees it.
      if (lender.inputs.invalid !== undefined) return undefined;
      return unlessRefused(() => dice.pick(readConcrete(lender).programs));
    };
    return new Value(neighbourOf(this.seed, { dice, donor, features: this.features }), undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Case {
    return false;
  }

  shrink(): Stream<Value<Case | undefined>> {
    return Stream.nil();
  }
}

function neighbourOf(seed: Case, workshop: Workshop): Case | undefined {
  const start = unlessRefused(() => editable(seed));
  if (!start) return undefined;
  let current = start;
  for (let left = workshop.dice.pick(EDITS); left > 0; left--) current = step(current, workshop) ?? current;
  return isSame(current, start) ? undefined : current;
}

/** Edits need a variable to work with, and would make the trees and the generator's label untrue. */
function editable(seed: Case): Case {
  const subject = readCase(withoutTrees(seed));
  const withVariable = (program: Program): Program =>
    program.variables.length > 0 ? program : { ...program, variables: [{ name: "x", type: "nat", lower: 0n }] };
  return writeCase({
    ...subject,
    programs: subject.programs.map(withVariable),
    settings: { ...subject.settings, shape: undefined },
  });
}

const isSame = (a: Case, b: Case) => JSON.stringify(a) === JSON.stringify(b);

function step(current: Case, workshop: Workshop): Case | undefined {
  const attempt = () => {
    const next = writeCase(edited(readCase(current), workshop));
    // Only the parser checks names and types.
    readCase(next);
    if (isSame(next, current) || !isWithin(next, workshop.features)) return undefined;
    // A case that is meant to be refused must not be made valid by retrying.
    return current.inputs.invalid !== undefined || seemsValid(next) ? next : undefined;
  };
  for (let tried = 0; tried < ATTEMPTS; tried++) {
    const next = unlessRefused(attempt);
    if (next) return next;
  }
  return undefined;
}

function edited(subject: Subject, workshop: Workshop): Subject {
  const { dice, features } = workshop;
  const { programs, settings } = subject;
  if (settings.rewrites) {
    // Such a pair is known to be equivalent only while its second program is what the rewrites make of the first.
    const [first] = withEditedStatement(workshop, programs.slice(0, 1));
    return {
      ...subject,
      programs: [first, { ...first, body: rewritten(first.body, listed(settings.rewrites), first) }],
    };
  }
  const fragments = new Fragments(dice, programs[0].variables, features);
  return dice.oneOf<Subject>(
    [10, () => ({ ...subject, programs: withEditedStatement(workshop, programs) })],
    [programs.length === 1 && 1, () => withOtherPrior(fragments, subject)],
    [programs.length === 1 && 1, () => withOtherQuery(fragments, subject)],
  );
}
