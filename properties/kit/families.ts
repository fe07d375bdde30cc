import type { Arbitrary, Random } from "fast-check";
import type { Case, Family } from "../cases/case.js";
import { isWithin, ORIGINAL } from "../cases/features.js";
import { parseCase, withoutTrees, writeCase } from "../cases/subject.js";
import { messageOf } from "../engines/refusals.js";
import { arbitraryOf } from "../generators/families/family.js";
import { Dice } from "../generators/grammar/dice.js";
import { FAMILIES } from "../laws/index.js";
/** Families of users. They only build text: shrinking and the engine's features are seen to here. */

/** Seeded choices. A family must use no other source of chance, or its campaigns cannot be repeated. */
export interface Choices {
  /** Both ends are included. */
  between(low: number, high: number): number;
  chance(probability: number): boolean;
  pick<Item>(items: readonly Item[]): Item;
  /** A case of another family. */
  draw(family: Family): Case;
}

export interface FamilyDefinition {
  readonly name: string;
  /** How often it is drawn, beside the other families. It is 10 by default, about one case in 25 of a whole campaign. */
  readonly weight?: number;
  /** The text of a program, or a case. */
  build(choices: Choices): string | (Pick<Case, "programs"> & Partial<Case>);
}

/** The engine's features allow no case of a family that was drawn from. */
class NothingToDraw {}

function choicesFrom(
  random: Random,
  features: ReadonlySet<string>,
  drawn: Map<Family, Arbitrary<Case> | undefined>,
): Choices {
  const dice = new Dice(random);
  return {
    between: (low, high) => dice.between(low, high),
    chance: (probability) => dice.chance(probability),
    pick: (items) => dice.pick(items),
    draw(family) {
      if (!drawn.has(family)) drawn.set(family, family.arbitrary(features));
      const testCase = drawn.get(family)?.generate(random, undefined).value;
      if (!testCase) throw new NothingToDraw();
      return testCase;
    },
  };
}

function caseOf({ name, build }: FamilyDefinition, choices: Choices): Case {
  const built = build(choices);
  const {
    programs,
    prior = "1",
    inputs = {},
  } = typeof built === "string" ? ({ programs: [built] } as Partial<Case>) : (built ?? {});
  if (!programs?.length) throw new Error(`the family ${name} must build a text, or an object with \`programs\``);
  try {
    const testCase = { programs, prior, inputs };
    // The user's own spelling would be lost in the first step of shrinking, and may be outside the engine's features.
    return writeCase(parseCase(withoutTrees(testCase)));
  } catch (error) {
    throw new Error(`the family ${name} built what does not parse: ${messageOf(error)}\n${programs.join("\n")}\n`);
  }
}

export function defineFamily(definition: FamilyDefinition): Family {
  const { name, weight = 10 } = definition;
  if (Object.hasOwn(FAMILIES, name)) throw new Error(`credip has a family named ${JSON.stringify(name)} already.`);
  return {
    name,
    weight,
    arbitrary(features = ORIGINAL) {
      const drawn = new Map<Family, Arbitrary<Case> | undefined>();
      return arbitraryOf((random) => {
        try {
          const testCase = caseOf(definition, choicesFrom(random, features, drawn));
          return isWithin(testCase, features) ? testCase : undefined;
        } catch (error) {
          if (error instanceof NothingToDraw) return undefined;
          throw error;
        }
      }, features);
    },
  };
}
