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
import { breaksAny, describeReal, facesOf, hasPoleAt, inequalitiesOf } from "../../semantics/parameters/admissible.js";
import type { Assumptions, Constraint, ParameterSymbol } from "../../semantics/parameters/assumptions.js";
import { necessaryEquations } from "./equations.js";
import { admissibleParts, breaksRequirements, narrow, type Requirements } from "./families.js";

export interface Discrepancy {
  /** Power series that all vanish just where the programs agree. */
  readonly differences: readonly Form[];
  /** They come from a few states only, and may also vanish where the programs differ. */
  readonly isPartial?: boolean;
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
  /** How often a value was dropped as inadmissible. */
  private rejections = 0;
  /** Whether vanishing differences prove a root, which no run can confirm. */
  private provesRoots = true;
  private readonly visited: ParameterValues[] = [];

  constructor(private readonly problem: Problem<Proof>) {}

  private requirementsOf(constraints: readonly Constraint[]): Requirements {
    const naturals = this.problem.parameters.filter(({ natural }) => natural).map(({ symbol }) => Form.symbol(symbol));
    return { inequalities: constraints.flatMap(inequalitiesOf), naturals };
  }

  /** Finds the solutions within `base`, for which the comparison was made. */
  explore(comparison: Discrepancy, base: ParameterValues): void {
    const { constraints, interiorOnly, takenPositive } = comparison.assumptions;
    if (comparison.isPartial) this.provesRoots = false;
    const within = (form: Form): Form => restrictTo(form, base);
    const sumsOf = (own: readonly Constraint[]): Form[] =>
      own.filter(({ domain }) => domain === "one").map(({ value }) => within(value).subtract(Form.ONE));
    const open = (forms: readonly Form[]): Form[] => forms.map(within).filter((face) => !face.isNumber);
    const { rejections } = this;
    this.attempt(() => {
      const faces = open(interiorOnly ? [...facesOf(constraints), ...takenPositive] : []);
      const requirements = this.requirementsOf(constraints);
      for (const part of base.size === 0 ? [base] : admissibleParts(base, requirements))
        this.attempt(() => this.refine([...comparison.differences, ...sumsOf(constraints)], part, faces, requirements));
    });
    const wasRejected = this.rejections > rejections && this.problem.restrict !== undefined;
    // On a face, a branch may have probability 0. Then only the constraints up to that branch are sure to bind.
    const searchFace = (face: Form, earlier: readonly Constraint[], later: readonly Constraint[]): void => {
      const mayRelax = wasRejected && later.some(({ value }) => !isAlone(value, face));
      const hasSequel = later.some(({ value }) => value.indeterminates.some((own) => face.dependsOn(own)));
      const requirements = this.requirementsOf(earlier);
      const equations = [face, ...sumsOf(earlier)];
      const points = interiorOnly || hasSequel ? (this.candidates(equations, base, requirements) ?? this.giveUp()) : [];
      for (const point of points) {
        this.attempt(() => {
          if (interiorOnly || later.some((own) => mayBreak(own, point))) this.visitBoundary(point);
        });
      }
      // The differences hold on the rest of the face, but other parameters may have values there that were dropped.
      if (mayRelax && !interiorOnly) this.refine([...comparison.differences, ...equations], base, [], requirements);
    };
    constraints.forEach((constraint, i) => {
      const [earlier, later] = [constraints.slice(0, i + 1), constraints.slice(i + 1)];
      this.attempt(() => {
        for (const face of open(facesOf([constraint]))) this.attempt(() => searchFace(face, earlier, later));
      });
    });
    this.attempt(() => {
      for (const face of open(takenPositive)) this.attempt(() => searchFace(face, [], constraints));
    });
  }

  private attempt(step: () => void): void {
    const isDone = unless(Singular, () => unless(NoClosedForm, () => step() ?? true));
    if (!isDone) this.complete = false;
  }

  private giveUp(): never {
    throw new NoClosedForm("a part of the parameters' domain cannot be searched");
  }

  /** Admissible parts of `base`, each smaller than it, outside which the forms do not vanish. Nothing without equations. */
  private candidates(
    forms: readonly Form[],
    base: ParameterValues,
    requirements: Requirements,
  ): ParameterValues[] | undefined {
    const equations = necessaryEquations(forms);
    if (equations.length === 0) return undefined;
    const { points, complete } = solveSystem(equations, {
      admits: (symbol, value) => {
        const isBroken = breaksRequirements(requirements, new Map([[symbol, value]]));
        if (isBroken) this.rejections++;
        return !isBroken;
      },
      free: requirements.naturals.flatMap((form) => form.indeterminates),
    });
    this.complete &&= complete;
    const parts: ParameterValues[] = [];
    for (const values of points) {
      const point = unless(Singular, () => narrow(base, values));
      if (!point) continue;
      this.attempt(() => {
        const admissible = admissibleParts(point, requirements);
        if (admissible[0] !== point) this.rejections++;
        parts.push(...admissible);
      });
    }
    return parts;
  }

  /** Each round of necessary equations fixes at least one more parameter, until the differences vanish. */
  private refine(
    differences: readonly Form[],
    point: ParameterValues,
    faces: readonly Form[],
    requirements: Requirements,
  ): void {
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
      if (left.length === 0 && this.provesRoots) this.found.push({ point, proof: undefined });
      else if (!isRefuted()) this.giveUp();
      return;
    }
    const parts = this.candidates(left, point, requirements);
    for (const part of parts ?? []) this.attempt(() => this.refine(left, part, faces, requirements));
    const outcome = parts ? undefined : this.confirm(point);
    if (outcome === "unknown" || (outcome === "fails" && this.isFamily(point))) this.giveUp();
  }

  /** Here the differences say nothing, so only the programs can. */
  private visitBoundary(point: ParameterValues): void {
    if (this.isCovered(point) || this.visited.some((other) => contains(other, point) && contains(point, other))) return;
    this.visited.push(point);
    if (closedValuesOf(point).size < point.size) this.giveUp();
    const outcome = this.confirm(point);
    if (outcome === "settled" || (outcome === "fails" && !this.isFamily(point))) return;
    const comparison = (this.isFamily(point) && this.problem.restrict?.(closedValuesOf(point))) || "unknown";
    if (comparison === "unknown") this.complete = false;
    // Failing a new comparison, the old one still suggests points that are worth confirming.
    if (comparison !== "fails") this.explore(comparison === "unknown" ? this.problem : comparison, point);
  }

  /** A family that fails may still have parts that hold. It is `settled` if nothing of it is left to search. */
  private confirm(point: ParameterValues): "settled" | "fails" | "unknown" {
    const comparison = this.isFamily(point) ? this.problem.restrict?.(closedValuesOf(point)) : undefined;
    if (comparison === "fails") return "settled";
    // Only a run with these values shows which constraints bind, and they may leave few points of the family, or none.
    if (typeof comparison === "object" && point.size > 0) {
      const [part] = admissibleParts(point, this.requirementsOf(comparison.assumptions.constraints));
      if (part !== point) {
        this.explore(comparison, point);
        return "settled";
      }
    }
    const proof = this.problem.confirm(closedValuesOf(point));
    if (proof === "fails" || proof === "unknown") return proof === "fails" ? "fails" : "unknown";
    this.found.push({ point, proof });
    return "settled";
  }

  private isCovered(point: ParameterValues): boolean {
    return this.found.some((solution) => contains(solution.point, point));
  }

  private isFamily(point: ParameterValues): boolean {
    return point.size < this.problem.parameters.length;
  }
}

const isAlone = (value: Form, face: Form): boolean => value.indeterminates.every((own) => face.dependsOn(own));

/** Whether the constraint is broken at the point, or may be for some values of the parameters that are still free. */
function mayBreak(constraint: Constraint, point: ParameterValues): boolean {
  if (!constraint.value.indeterminates.some((own) => point.has(own))) return false;
  const inequalities = inequalitiesOf(constraint);
  return breaksAny(inequalities, point) || inequalities.some(({ margin }) => signAt(margin, point) === undefined);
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
