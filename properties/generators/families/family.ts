/** Makes a fast-check arbitrary of a way to build cases. */

import { Arbitrary, type Random, Stream, sample, Value } from "fast-check";
import type { Case, Family } from "../../cases/case.js";
import { type Feature, hasFeature, isOriginal, isWithin, ORIGINAL, UNUSUAL_NAMES } from "../../cases/features.js";
import { unlessRefused } from "../../cases/refused.js";
import { COMMON_SPELLINGS, OWN_VARIABLES, RARE_SPELLINGS, UNDECLARED } from "../../cases/spellings.js";
import { parseCase, type Settings, type Subject, withoutBlanks, writeCase, writeValues } from "../../cases/subject.js";
import { renameVariables } from "../../cases/transforms/edit.js";
import { shrinkCase } from "../../shrinking/shrink.js";
import { Dice } from "../grammar/dice.js";
import { Swarm } from "../grammar/scope.js";

type Build = (swarm: Swarm) => Subject;

/** How often to build anew when a case has a feature that the engine lacks. */
const ATTEMPTS = 300;

class CaseArbitrary extends Arbitrary<Case> {
  constructor(
    private readonly attempt: (random: Random) => Case | undefined,
    private readonly features?: ReadonlySet<string>,
  ) {
    super();
  }

  generate(random: Random): Value<Case> {
    for (;;) {
      const testCase = this.attempt(random);
      if (testCase) return new Value(testCase, undefined);
    }
  }

  canShrinkWithoutContext(value: unknown): value is Case {
    return typeof value === "object" && value !== null && "programs" in value && "prior" in value && "inputs" in value;
  }

  shrink(testCase: Case): Stream<Value<Case>> {
    return new Stream(shrinkCase(testCase)[Symbol.iterator]() as IterableIterator<Case>)
      .filter((smaller) => isWithin(smaller, this.features))
      .map((smaller) => new Value(smaller, undefined));
  }
}

/**
 * `needs` are the features without which the family's laws cannot ask their questions.
 * A case that was built is kept with the probability that `worth` gives.
 */
export function family(
  name: string,
  weight: number,
  needs: readonly Feature[],
  build: Build,
  worth?: (testCase: Case) => number,
): Family {
  return {
    name,
    weight,
    arbitrary(given) {
      // Whoever names a family of a newer feature, and no features, wants that one too.
      const features = given ?? (needs.every(isOriginal) ? undefined : new Set([...ORIGINAL, ...needs]));
      if (!needs.every((feature) => hasFeature(features, feature))) return undefined;
      const attempt = (random: Random) => {
        const swarm = new Swarm(new Dice(random), features);
        const testCase = writeCase(styled(swarm, build(swarm)));
        if (!isWithin(testCase, features)) return undefined;
        // A case that the oracle refuses goes on to the laws, where it is counted as a skip.
        return !worth || swarm.dice.chance(unlessRefused(() => worth(testCase)) ?? 1) ? testCase : undefined;
      };
      return arbitraryOf(attempt, features);
    },
  };
}

/** Nothing if the attempts, each of which may give no case, seem never to give one within the features. */
export function arbitraryOf(
  attempt: (random: Random) => Case | undefined,
  features?: ReadonlySet<string>,
): Arbitrary<Case> | undefined {
  return !features || everSucceeds(attempt) ? new CaseArbitrary(attempt, features) : undefined;
}

function everSucceeds(attempt: (random: Random) => Case | undefined): boolean {
  const nothing: Case = { programs: [], prior: "1", inputs: {} };
  const probe = new CaseArbitrary((random) => {
    for (let tried = 0; tried < ATTEMPTS; tried++) {
      const testCase = attempt(random);
      if (testCase) return testCase;
    }
    return nothing;
  });
  return sample(probe, { seed: 0, numRuns: 1 })[0] !== nothing;
}

function styled(swarm: Swarm, subject: Subject): Subject {
  const { dice } = swarm;
  const spellings = swarm.has("spelling")
    ? [...COMMON_SPELLINGS.filter(() => dice.chance(0.45)), ...RARE_SPELLINGS.filter(() => dice.chance(0.05))]
    : [];
  if (swarm.has("undeclared")) spellings.push(UNDECLARED);
  if (swarm.has("spelling") && subject.programs.length > 1 && dice.chance(0.3)) spellings.push(OWN_VARIABLES);
  const spelt = { ...subject, settings: { ...subject.settings, spelling: spellings.join(", ") } };
  if (!swarm.has("unusual-name")) return spelt;
  const names = subject.programs[0].variables.map(({ name }) => name);
  const offset = dice.between(0, UNUSUAL_NAMES.length - 1);
  // Two variables with one name would make another program.
  return renameVariables(spelt, (name) => {
    const index = names.indexOf(name);
    return index < UNUSUAL_NAMES.length ? UNUSUAL_NAMES[(offset + index) % UNUSUAL_NAMES.length] : name;
  });
}

export interface Draft extends Settings {
  readonly prior?: string;
  readonly otherPrior?: string;
  readonly queries?: readonly string[];
}

/** Reads generated text. Call it last, when the swarm knows all parameters. */
export function subjectOf(swarm: Swarm, programs: readonly string[], draft: Draft = {}): Subject {
  const { prior = "1", queries = [], ...rest } = draft;
  const inputs = { parameters: writeValues(swarm.parameters), ...rest, queries: queries.join("; ") };
  return parseCase({ programs, prior, inputs: withoutBlanks(inputs) });
}
