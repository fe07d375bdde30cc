/** One statement, run by the rules of `chain/rules.ts`. */
import type Fraction from "fraction.js";
import type { Expression, Program, Statement } from "../../../src/language/written-tree.js";
import type { Possibilities } from "../../chain/distributions/possibilities.js";
import { Configuration, type Continuation, Graph, type Point, type Rule, type Stack } from "../../chain/graph.js";
import { block } from "../../chain/rules.js";
import { type StackScope, slotsOf } from "../../chain/scope.js";
import { solve } from "../../chain/solve.js";
import { graphOf } from "../../chain/unfold.js";
import { valuesOf } from "../../states/evaluate.js";
import { toFraction } from "../../states/values.js";
import { partsOf, readBy, rootsOf, statementsIn } from "../analysis/facts.js";
import { COST } from "../analysis/goal.js";
import { TAKEN } from "../analysis/places.js";
import { Irreducible, type Meter } from "./limits.js";
import type { Weights } from "./weights.js";

/** Beside 0 and 1, the values of `TAKEN` after a statement. */
export const VIOLATED = 2;
export const DIVERGED = 3;

export interface Action<Weight> {
  /** At most this many probabilities are multiplied into the weight of an outcome. */
  readonly factors: number;
  /** Present if the statement has one outcome, which this returns. It takes over the stack. */
  readonly change?: (stack: Stack) => Stack;
  /** Takes over the stack, and gives each outcome to `use`. */
  spread(stack: Stack, weight: Weight, use: (stack: Stack, weight: Weight) => void): void;
}

interface Outcome<Weight> {
  readonly weight: Weight;
  readonly exit: number;
  readonly values?: Stack;
}

/** The rules return a configuration, which is of no use here. */
const NOWHERE = new Configuration(0, { source: "final", depth: 0 }, 0, [], undefined);
const MOST_OUTCOMES = 200_000;
/** In statements: the cost of a configuration of the plain chain, and what is kept of them. */
const CONFIGURATION_WORK = 100;
const MOST_KEPT = 500_000;
/** With more draws in one statement, equal partial results are worth merging. */
const MOST_DRAWS = 3;

/** Infinite if the expression may repeat something. */
function drawsIn(expression: Expression): number {
  const { kind } = expression;
  if (kind === "call" || kind === "iid" || kind === "pgf") return Infinity;
  const own = kind === "draw" || kind === "categorical" ? 1 : 0;
  return partsOf(expression).reduce((count, part) => count + drawsIn(part), own);
}

/** Where the plain chain would make a configuration, this follows each of its transitions at once. */
class Walk<Weight> extends Graph {
  weight: Weight;
  use: (stack: Stack, weight: Weight) => void = () => {};
  private readonly known = new WeakMap<Possibilities, Weight[]>();

  constructor(private readonly weights: Weights<Weight>) {
    super();
    this.weight = weights.one;
  }

  override add(point: Point): Continuation {
    const rule = point.rule as Rule;
    return (stack) => {
      const distribution = rule.choose(stack);
      const chances = this.known.get(distribution) ?? this.list(distribution);
      const { weight } = this;
      for (let index = 0; index < chances.length; index++) {
        this.weight = this.weights.times(weight, chances[index]);
        rule.follow(stack.slice(), distribution.outcomes[index].value);
      }
      return NOWHERE;
    };
  }

  private list(distribution: Possibilities): Weight[] {
    const chances: Weight[] = [];
    while (!distribution.endless && chances.length < MOST_OUTCOMES && distribution.hasMoreThan(chances.length)) {
      const { exact } = distribution.at(chances.length);
      if (!exact) break;
      chances.push(this.weights.of(exact));
    }
    if (!distribution.isWholeAt(chances.length)) throw new Irreducible("A draw has too many outcomes.");
    this.known.set(distribution, chances);
    return chances;
  }
}

export class Actions<Weight> {
  private readonly walk: Walk<Weight>;
  private readonly scope: StackScope;
  private readonly taken: number;
  private kept = 0;

  /** `program` has the variables of the layout. */
  constructor(
    private readonly program: Program,
    private readonly weights: Weights<Weight>,
    private readonly meter: Meter,
  ) {
    const { variables } = program;
    const slots = slotsOf(variables, 0);
    this.taken = slots.get(TAKEN) as number;
    this.walk = new Walk(weights);
    const isCounted = slots.has(COST) ? () => true : undefined;
    const unfolding = {
      graph: this.walk,
      everyStep: false,
      budget: MOST_OUTCOMES,
      isCounted,
      block,
      calls: 0,
      statements: 0,
    };
    this.scope = {
      unfolding: { ...unfolding, stops: new Set(), diverge: () => NOWHERE },
      variables,
      base: 0,
      slots,
      height: variables.length,
      depth: 0,
      violate: () => NOWHERE,
      pending: slots.get(COST),
    };
  }

  of(statement: Statement): Action<Weight> {
    const { slots, pending } = this.scope;
    const roots = rootsOf(statement, pending !== undefined);
    const draws = roots.reduce((count, root) => count + drawsIn(root), 0);
    if (statement.kind !== "query" && statement.kind !== "for" && draws <= MOST_DRAWS)
      return this.walked(statement, draws + (statement.kind === "choice" ? 1 : 0));
    const names = statementsIn(statement).flatMap((own) => [
      ...rootsOf(own, pending !== undefined).flatMap(readBy),
      ...(own.kind === "assign" ? [own.target] : []),
    ]);
    return this.solved(statement, [...new Set([...names, COST].flatMap((name) => slots.get(name) ?? []))]);
  }

  ofPrior(prior: Expression): Action<Weight> {
    return this.solved({ kind: "skip" }, [...this.program.variables.keys()], prior);
  }

  private walked(statement: Statement, factors: number): Action<Weight> {
    const isRandom = factors > 0;
    const { walk, taken } = this;
    let result: Stack = [];
    const done: Continuation = (stack) => {
      if (isRandom) walk.use(stack, walk.weight);
      else result = stack;
      return NOWHERE;
    };
    const leave =
      (exit: number): Continuation =>
      (stack) => {
        stack[taken] = exit;
        return done(stack);
      };
    const unfolding = { ...this.scope.unfolding, diverge: leave(DIVERGED) };
    const run = block([statement], { ...this.scope, unfolding, violate: leave(VIOLATED) }, done);
    if (!isRandom) {
      const change = (stack: Stack): Stack => {
        run(stack);
        return result;
      };
      return { factors, change, spread: (stack, weight, use) => use(change(stack), weight) };
    }
    return {
      factors,
      spread(stack, weight, use) {
        walk.weight = weight;
        walk.use = use;
        run(stack);
      },
    };
  }

  /** A statement that may repeat something has a plain chain of its own, once for each value of `slots`. */
  private solved(statement: Statement, slots: readonly number[], prior?: Expression): Action<Weight> {
    const known = new Map<string, Outcome<Weight>[]>();
    return {
      factors: 1,
      spread: (stack, weight, use) => {
        const key = slots.map((slot) => stack[slot]).join();
        let outcomes = known.get(key);
        if (!outcomes) {
          outcomes = this.outcomesOf(statement, stack, prior);
          this.kept += outcomes.length;
          if (this.kept < MOST_KEPT) known.set(key, outcomes);
        }
        for (const { weight: chance, exit, values } of outcomes) {
          const own = stack.slice();
          if (values) for (const slot of slots) own[slot] = values[slot];
          else own[this.taken] = exit;
          use(own, this.weights.times(weight, chance));
        }
      },
    };
  }

  private outcomesOf(statement: Statement, stack: Stack, prior?: Expression): Outcome<Weight>[] {
    const { unfolding, pending } = this.scope;
    const budget = Math.min(MOST_OUTCOMES, Math.ceil(this.meter.most / CONFIGURATION_WORK));
    const start = { prior, state: stack.map((value) => toFraction(value).n), budget };
    const graph = graphOf({ ...this.program, body: [statement] }, start, false, unfolding.isCounted, pending);
    const isWhole = graph.configurations.every(({ point, whole }) => whole || !point.rule);
    const chain = isWhole ? solve(graph, [], budget) : undefined;
    if (!chain?.exact) throw new Irreducible("A call, a `query` block, an `iid` or the prior has too many states.");
    this.meter.charge(CONFIGURATION_WORK * (4 + graph.configurations.length));
    const outcome = (mass: Fraction, exit: number, values?: Stack): Outcome<Weight>[] =>
      mass.n === 0n ? [] : [{ weight: this.weights.of(mass), exit, values }];
    return [
      ...chain.finals.flatMap(({ mass, state }) => outcome(mass, 0, valuesOf(state))),
      ...outcome(chain.violation, VIOLATED),
      ...outcome(chain.divergence, DIVERGED),
    ];
  }
}
