/** What a linear function of the state does in one case of an iteration. */
import { Affine } from "../../algebra/solving/affine.js";
import { maximize } from "../../algebra/solving/simplex.js";
import type { IterationCase } from "./cases.js";
import { type Path, pathsOf } from "./tree.js";
import { expectationsOf, type Noise, type Unknowns } from "./unknowns.js";

/**
 * Cut off below a constant, the function does not rise on average in a case that it `keeps`. If it `falls`, it also
 * drops by some fixed amount with a probability that has a positive lower bound wherever the function is bounded.
 */
export type Effect = "falls" | "keeps" | "fails";

/** Functions of the state are affine forms in the initial values, which are the first unknowns. */
export class DriftRule {
  constructor(
    private readonly names: readonly string[],
    private readonly unknowns: Unknowns,
  ) {}

  isOfState(form: Affine): boolean {
    return form.unknowns.every((index) => index < this.names.length);
  }

  after(rank: Affine, { store }: Path): Affine {
    return rank.substitute((index) => store.get(this.names[index]));
  }

  /** The expected change is a mixture of these. */
  driftsOf(rank: Affine, { tree }: IterationCase): Affine[] {
    return expectationsOf(tree, (path) => this.unknowns.meanOf(this.after(rank, path)).subtract(rank));
  }

  effectOf(rank: Affine, own: IterationCase): Effect {
    const { facts } = own;
    const drift = Math.max(...this.driftsOf(rank, own).map((form) => signOfMaximum(form, facts)));
    if (drift > 0) return "fails";
    const outcomes = pathsOf(own.tree).map((path) => this.after(rank, path));
    const canFall = (): boolean =>
      outcomes.some((outcome) => signOfMaximum(this.lucky(outcome, rank).subtract(rank), facts) < 0);
    if (outcomes.every((outcome) => isBoundedBelow(outcome, facts))) return drift < 0 || canFall() ? "falls" : "keeps";
    // A draw that is the same in every state overshoots a low cut-off by less than a negative drift makes up for.
    if (drift < 0 && outcomes.every((outcome) => isBoundedBelow(this.typical(outcome), facts))) return "falls";
    if (outcomes.some((outcome) => signOfMaximum(outcome.subtract(rank), facts) > 0)) return "fails";
    return isBoundedBelow(rank, facts) && canFall() ? "falls" : "keeps";
  }

  /** With each fixed draw at its mean. */
  private typical(outcome: Affine): Affine {
    return outcome.substitute((index) => {
      const noise = this.unknowns.noiseOf(index);
      return noise?.isFixed ? noise.mean : undefined;
    });
  }

  /** A value that the outcome does not exceed, with a probability that has a positive lower bound where the rank is bounded. */
  private lucky(outcome: Affine, rank: Affine): Affine {
    const rises = [...rank.coefficients.values()].every(({ sign }) => sign > 0);
    const canBeZero = ({ reachesZero, trials }: Noise): boolean =>
      reachesZero || (rises && trials?.unknowns.every((index) => rank.coefficients.has(index)) === true);
    const lowered = outcome.substitute((index, { sign }) => {
      const noise = this.unknowns.noiseOf(index);
      return sign > 0 && noise && canBeZero(noise) ? Affine.ZERO : undefined;
    });
    return this.typical(lowered);
  }
}

/** A maximum over a closed polyhedron is attained, so a negative one is a uniform margin. */
function signOfMaximum(form: Affine, facts: readonly Affine[]): number {
  if (form.isConstant) return form.offset.sign;
  const maximum = maximize(form, facts);
  return maximum.kind === "finite" ? maximum.value.sign : maximum.kind === "unbounded" ? 1 : -1;
}

export function isBoundedBelow(form: Affine, facts: readonly Affine[]): boolean {
  const isPlain = [...form.coefficients.values()].every(({ sign }) => sign > 0);
  return isPlain || maximize(form.negate(), facts).kind !== "unbounded";
}
