/** The values of the parameters for which two programs agree. */
import { NoClosedForm, Singular, unless } from "../../algebra/control/failures.js";
import { Form } from "../../algebra/forms/form.js";
import { algebraicValue } from "../../algebra/solving/algebraic-value.js";
import { Isolated } from "../../algebra/solving/isolated.js";
import {
  closedValuesOf,
  compareReals,
  type ExactReal,
  type ParameterValues,
  restrictTo,
  signAt,
  vanishesAt,
} from "../../algebra/solving/reals.js";
import { solveSystem } from "../../algebra/solving/systems.js";
import type { Solution } from "../../contract/answers.js";
import { describeReal, facesOf, hasPoleAt, inequalitiesOf } from "../../semantics/parameters/admissible.js";
import type { Assumptions, ParameterSymbol } from "../../semantics/parameters/assumptions.js";
import { necessaryEquations } from "./equations.js";
import { admissibleParts, breaksRequirements, narrow, type Requirements } from "./families.js";

export interface Discrepancy {
  /** Power series that all vanish just where the programs agree. */
  readonly differences: readonly Form[];
  readonly assumptions: Assumptions;
}

export interface Problem<Proof> extends Discrepancy {
  readonly parameters: readonly ParameterSymbol[];
  /** Checks the programs again with these values, which may mention the other parameters. */
  confirm(values: ReadonlyMap<number, Form>): Proof | "fails" | "unknown";
  /** Compares the programs again with these values. Without it, a boundary with free parameters is not searched. */
  restrict?(values: ReadonlyMap<number, Form>): Discrepancy | "fails" | "unknown";
}

export interface Synthesis<Proof> {
  /** A solution with a `Root` has no proof: the differences were shown to vanish there. */
  readonly solutions: { solution: Solution; proof: Proof | undefined }[];
  /** Whether no solution can be missing. */
  readonly complete: boolean;
}

export function synthesize<Proof>(problem: Problem<Proof>): Synthesis<Proof> {
  const search = new SolutionSearch(problem);
  search.explore(problem, new Map());
  const { found } = search;
  const maximal = found.filter(
    ({ point }) => !found.some((other) => other.point !== point && contains(other.point, point)),
  );
  const solutions = maximal.map(({ point, proof }) => ({ solution: describe(point, problem.parameters), proof }));
  return { solutions, complete: search.complete };
}

class SolutionSearch<Proof> {
  readonly found: { point: ParameterValues; proof: Proof | undefined }[] = [];
  complete = true;
  private readonly requirements: Requirements;
  private readonly visited: ParameterValues[] = [];

  constructor(private readonly problem: Problem<Proof>) {
    this.requirements = {
      inequalities: problem.assumptions.constraints.flatMap(inequalitiesOf),
      naturals: problem.parameters.filter(({ natural }) => natural).map(({ symbol }) => Form.symbol(symbol)),
    };
  }

  /** Finds the solutions within `base`, for which the comparison was made. */
  explore(comparison: Discrepancy, base: ParameterValues): void {
    const { constraints, interiorOnly } = comparison.assumptions;
    const within = (form: Form): Form => restrictTo(form, base);
    const sums = constraints
      .filter(({ domain }) => domain === "one")
      .map(({ value }) => within(value).subtract(Form.ONE));
    const faces = (interiorOnly ? facesOf(constraints) : []).map(within).filter((face) => !face.isNumber);
    this.attempt(() => this.refine([...comparison.differences, ...sums], base, faces));
    for (const face of faces) {
      this.attempt(() => {
        const points = this.candidates([face, ...sums], base) ?? this.giveUp();
        for (const point of points) this.attempt(() => this.visitBoundary(point));
      });
    }
  }

  private attempt(step: () => void): void {
    const isDone = unless(Singular, () => unless(NoClosedForm, () => step() ?? true));
    if (!isDone) this.complete = false;
  }

  private giveUp(): never {
    throw new NoClosedForm("a part of the parameters' domain cannot be searched");
  }

  /** Admissible parts of `base`, each smaller than it, outside which the forms do not vanish. Nothing without equations. */
  private candidates(forms: readonly Form[], base: ParameterValues): ParameterValues[] | undefined {
    const equations = necessaryEquations(forms);
    if (equations.length === 0) return undefined;
    const { points, complete } = solveSystem(equations, {
      admits: (symbol, value) => !breaksRequirements(this.requirements, new Map([[symbol, value]])),
      free: this.requirements.naturals.flatMap((form) => form.indeterminates),
    });
    this.complete &&= complete;
    const parts: ParameterValues[] = [];
    for (const values of points) {
      const point = unless(Singular, () => narrow(base, values));
      if (point) this.attempt(() => void parts.push(...admissibleParts(point, this.requirements)));
    }
    return parts;
  }

  /** Each round of necessary equations fixes at least one more parameter, until the differences vanish. */
  private refine(differences: readonly Form[], point: ParameterValues, faces: readonly Form[]): void {
    if (this.isCovered(point) || faces.some((face) => signAt(face, point) === 0)) return;
    const hasRoots = closedValuesOf(point).size < point.size;
    if (differences.some((form) => hasPoleAt(form, point))) {
      if (hasRoots) this.giveUp();
      this.visitBoundary(point);
      return;
    }
    const left = differences.map((form) => restrictTo(form, point)).filter((form) => !vanishesAt(form, point));
    if (hasRoots) {
      const isRefuted = (): boolean => necessaryEquations(left).some((equation) => signAt(Form.of(equation), point));
      if (left.length === 0) this.found.push({ point, proof: undefined });
      else if (!isRefuted()) this.giveUp();
      return;
    }
    const parts = this.candidates(left, point);
    for (const part of parts ?? []) this.attempt(() => this.refine(left, part, faces));
    const outcome = parts ? undefined : this.confirm(point);
    if (outcome === "unknown" || (outcome === "fails" && this.isFamily(point))) this.giveUp();
  }

  /** Here the differences say nothing, so only the programs can. */
  private visitBoundary(point: ParameterValues): void {
    if (this.isCovered(point) || this.visited.some((other) => contains(other, point) && contains(point, other))) return;
    this.visited.push(point);
    if (closedValuesOf(point).size < point.size) this.giveUp();
    const outcome = this.confirm(point);
    if (outcome === "holds" || (outcome === "fails" && !this.isFamily(point))) return;
    const comparison = (this.isFamily(point) && this.problem.restrict?.(closedValuesOf(point))) || "unknown";
    if (comparison === "unknown") this.complete = false;
    // Failing a new comparison, the old one still suggests points that are worth confirming.
    if (comparison !== "fails") this.explore(comparison === "unknown" ? this.problem : comparison, point);
  }

  /** A family that fails may still have parts that hold. */
  private confirm(point: ParameterValues): "holds" | "fails" | "unknown" {
    const proof = this.problem.confirm(closedValuesOf(point));
    if (proof === "fails" || proof === "unknown") return proof === "fails" ? "fails" : "unknown";
    this.found.push({ point, proof });
    return "holds";
  }

  private isCovered(point: ParameterValues): boolean {
    return this.found.some((solution) => contains(solution.point, point));
  }

  private isFamily(point: ParameterValues): boolean {
    return point.size < this.problem.parameters.length;
  }
}

/** True only if every point of `inner` is one of `outer`. */
function contains(outer: ParameterValues, inner: ParameterValues): boolean {
  const holds = ([symbol, real]: [number, ExactReal]): boolean => {
    if (real instanceof Form) return vanishesAt(restrictTo(Form.symbol(symbol).subtract(real), inner), inner);
    const own = inner.get(symbol);
    return own instanceof Isolated && compareReals(own, real) === 0;
  };
  return unless(Singular, () => unless(NoClosedForm, () => [...outer].every(holds))) ?? false;
}

function describe(point: ParameterValues, parameters: readonly ParameterSymbol[]): Solution {
  const entries = parameters.flatMap(({ name, symbol }) => {
    const real = point.get(symbol);
    if (!real) return [];
    const root = real instanceof Form ? point.get(real.indeterminates[0]) : undefined;
    const own = root instanceof Isolated && unless(NoClosedForm, () => algebraicValue(real as Form, root, symbol));
    return [[name, describeReal(own || real)]];
  });
  return Object.fromEntries(entries);
}
