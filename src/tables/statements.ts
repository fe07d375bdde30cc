/** The rule for each statement of an inlined program, on terms. */

import { NoClosedForm } from "../algebra/control/failures.js";
import { charge } from "../algebra/control/meter.js";
import { toSafeInteger } from "../flow/evaluate.js";
import type { Block, Expression, StatementOf } from "../language/tree.js";
import { hasDraw } from "../language/walk.js";
import { nestedStatements } from "../loops/ranking/slice.js";
import { mayDiverge, mayViolate } from "../semantics/analysis/effects.js";
import type { RunContext } from "../semantics/run/context.js";
import { operate } from "./formulas/formula.js";
import { type Names, type Plan, Planner, type Step, union } from "./liveness.js";
import { Mass } from "./numbers/mass.js";
import { Bundles } from "./terms/bundles.js";
import { byCellsOf, scaledUp, withUnknown } from "./terms/cells.js";
import { Draws } from "./terms/draws.js";
import { formulaOf } from "./terms/expressions.js";
import { type Sides, split } from "./terms/guards.js";
import { merged } from "./terms/merging.js";
import type { Pass } from "./terms/pass.js";
import { eachValid, flattened } from "./terms/tabulation.js";
import { isProbe, isSure, keeping, massOfAll, massOfTerm, START, type Term, valueIn, withValue } from "./terms/term.js";

/** A larger formula gets an axis. */
const MAX_FORMULA_SIZE = 48;

const MAX_PROBES = 4;

const COIN = "the coin";

type Terms = readonly Term[];

export interface Unrolling {
  /** The most rounds of a `while` loop. */
  readonly depth: number;
  /** Whether to give up at a `while` loop whose number of rounds is random. */
  readonly onlyCountedLoops: boolean;
}

export class Interpreter {
  /** The mass that diverges. */
  divergence = Mass.ZERO;
  /** How many draws and conditions a run can have passed. Each adds some rounding. */
  steps = 0;
  /** Whether a loop was left although more than a tail was still in it. */
  reachedDepth = false;
  private readonly planner = new Planner();
  private readonly draws: Draws;
  private readonly bundles: Bundles;
  private readonly coins = new Map<Step, Expression>();

  constructor(
    private readonly pass: Pass,
    private readonly unrolling: Unrolling,
    private readonly context: RunContext,
  ) {
    this.bundles = new Bundles(pass);
    this.draws = new Draws(pass, context);
  }

  run(block: Block, terms: Terms, wanted: Names): Terms {
    return this.bundles.opened(this.follow(this.planner.planOf(block, wanted), terms));
  }

  private follow({ steps, before }: Plan, start: Terms): Terms {
    let terms = this.within(start, before);
    for (const step of steps) {
      if (terms.length === 0) break;
      this.context.run.progress.at = step.statement.at ?? this.context.run.progress.at;
      terms = this.step(step, terms);
    }
    return terms;
  }

  private within(terms: Terms, live: Names): Terms {
    return this.gathered(terms.map((term) => keeping(term, (name) => live.has(name))));
  }

  /** As few terms as pay. */
  private gathered(start: Terms): Terms {
    const isCostly = (probe: Term): boolean =>
      probe.factors.some(({ axes }) => axes.length > 1) || start.filter(isProbe).length > MAX_PROBES;
    const terms = this.bundles.opened(start, isCostly);
    const plain = merged(
      terms.filter((term) => !isProbe(term)),
      this.pass,
    );
    return this.bundles.bundled([...terms.filter(isProbe), ...plain]);
  }

  private step(step: Step, terms: Terms): Terms {
    const { statement, after, plans } = step;
    charge(8);
    switch (statement.kind) {
      case "skip":
        return terms;
      case "abort":
        this.divergence = this.divergence.plus(massOfAll(this.bundles.opened(terms)));
        return [];
      case "assign":
        this.steps++;
        return eachValid(this.bundles.openedFor(terms, statement.value), (term) => [
          this.assigned(term, statement, after),
        ]);
      case "observe":
        return this.gathered(this.split(terms, statement.condition, after, false)[0]);
      case "if":
        return this.either(this.split(terms, statement.guard, step.inside), plans);
      case "choice":
        return this.either(this.tossed(step, statement, terms), plans);
      case "loop":
        return this.repeated(step, statement, terms);
      case "while":
        return this.unrolled(step, statement, terms);
      case "query":
        return mayViolate(statement.body) ? this.normalized(step, statement, terms) : this.follow(plans[0], terms);
    }
  }

  private assigned(start: Term, { target, value, at }: StatementOf<"assign">, after: Names): Term {
    const isLive = (name: string): boolean => after.has(name);
    if (hasDraw(value)) return keeping(this.draws.into(start, target, value, isLive), isLive);
    const formula = operate({ kind: "store", name: target, at }, [formulaOf(value, start)]);
    const term = keeping(withValue(start, target, formula), isLive);
    return formula.size > MAX_FORMULA_SIZE ? flattened(term, target, this.pass) : term;
  }

  private split(terms: Terms, guard: Expression, live: Names, wantsBoth = true): Sides {
    this.steps++;
    return split(this.bundles.openedFor(terms, guard), guard, [true, wantsBoth], (name) => live.has(name), this.pass);
  }

  private either(sides: Sides, plans: readonly Plan[]): Terms {
    return this.gathered(sides.flatMap((terms, index) => this.follow(plans[index], terms)));
  }

  private tossed(step: Step, { probability, at }: StatementOf<"choice">, terms: Terms): Sides {
    const coin = this.coins.get(step) ?? { kind: "draw", distribution: "bernoulli", operands: [probability], at };
    this.coins.set(step, coin);
    const tossed = eachValid(this.bundles.openedFor(terms, coin), (term) => [
      this.draws.into(term, COIN, coin, (name) => step.inside.has(name)),
    ]);
    return this.split(tossed, { kind: "variable", name: COIN }, step.inside);
  }

  private repeated({ plans, after }: Step, { count }: StatementOf<"loop">, start: Terms): Terms {
    const times = operate({ kind: "store" }, [formulaOf(count, START)]);
    if (times.kind !== "constant") throw new NoClosedForm("a count has no value");
    let terms = start;
    for (let left = toSafeInteger(times.value.numerator); left > 0 && terms.length > 0; left--)
      terms = this.follow(plans[0], terms);
    return this.within(terms, after);
  }

  private unrolled(step: Step, { guard, body }: StatementOf<"while">, start: Terms): Terms {
    const { pass } = this;
    let [running, left] = [start, [] as Terms];
    let ended = Mass.ZERO;
    for (let round = 0; ; round++) {
      const [inside, outside] = this.split(running, guard, step.inside);
      if (left.length === 0 && inside.length === 0) return this.within(outside, step.after);
      const leaving = this.bundles.opened(outside);
      if (leaving.length > 0) {
        left = this.within([...left, ...leaving], step.after);
        ended = ended.plus(massOfAll(leaving));
      }
      if (inside.length === 0) return left;
      const { depth, onlyCountedLoops } = this.unrolling;
      const mayStop = !ended.isZero || round >= depth;
      if (mayStop && onlyCountedLoops) throw new NoClosedForm("a loop is not counted");
      const staying = mayStop ? this.bundles.opened(inside) : inside;
      const mass = mayStop ? massOfAll(staying) : Mass.ONE;
      const isSmall = !ended.isZero && (mass.low === 0 || mass.hasLowerTopThan(ended.times(Mass.near(pass.tail, 0))));
      if (isSmall || round >= depth) {
        this.reachedDepth ||= !isSmall;
        return [...left, ...this.unfollowed(staying, body, step.after, true)];
      }
      running = this.follow(step.plans[0], staying);
    }
  }

  /** Runs that go through the block in some way that is not followed. */
  private unfollowed(terms: Terms, body: Block, after: Names, diverges: boolean): Terms {
    if (diverges) this.divergence = this.divergence.plus(massOfAll(terms).atMost);
    const written = nestedStatements(body).flatMap((own) => (own.kind === "assign" ? [own.target] : []));
    const unknown = union(written.filter((name) => after.has(name)));
    return this.within(
      terms.map((term) => withUnknown(term, unknown, this.pass)),
      after,
    );
  }

  /** The block's chance to violate depends on its inputs alone, so runs that agree on those are normalized together. */
  private normalized(step: Step, { body }: StatementOf<"query">, start: Terms): Terms {
    const inputs = [...this.planner.inputsOf(body)];
    const terms = inputs.reduce(
      (parts, name) => eachValid(parts, (term) => byCellsOf(term, name, this.pass)),
      this.bundles.opened(start),
    );
    const results = terms.flatMap((term) => {
      const unfollowed = (): Terms => this.unfollowed([term], body, step.after, mayDiverge(body));
      if (!isSure(term) || inputs.some((name) => valueIn(term, name).kind !== "constant")) return unfollowed();
      const outer = this.divergence;
      this.divergence = Mass.ZERO;
      const [ends, diverged] = [this.bundles.opened(this.follow(step.plans[0], [term])), this.divergence];
      this.divergence = outer;
      const survival = massOfAll(ends).plus(diverged);
      if (survival.isZero) return [];
      const scale = massOfTerm(term).over(survival);
      if (!scale) return unfollowed();
      this.divergence = outer.plus(diverged.times(scale));
      return ends.map((end) => scaledUp(end, scale));
    });
    return this.gathered(results);
  }
}
