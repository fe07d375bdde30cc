/** Finds, by following ranges through the text, the places where a `domain` error cannot be ruled out. */

import { charge } from "../../algebra/control/meter.js";
import { isNonnegative } from "../../algebra/numbers/range.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type {
  Block,
  Expression,
  ExpressionOf,
  Position,
  Statement,
  StatementOf,
  Variable,
} from "../../language/tree.js";
import { childrenOf, hasDraw, hasParameter } from "../../language/walk.js";
import { rangeOfExtreme } from "../analysis/extremes.js";
import type { DrawShape } from "../distributions/definition.js";
import { DISTRIBUTIONS } from "../distributions/table.js";
import { givenSeriesOf } from "../rules/given-series.js";
import type { RunContext } from "../run/context.js";
import { ifValid } from "../run/refusals.js";
import {
  BIT,
  COUNT,
  either,
  exactly,
  type Facts,
  isAtMost,
  isNonzero,
  isPositive,
  isWhole,
  negative,
  power,
  reciprocal,
  soleValue,
  stored,
  sum,
  times,
  within,
} from "./facts.js";
import { assuming, declared, difference, joined, type Knowledge } from "./knowledge.js";

const { ZERO, ONE } = Rational;
/** A bound that still moves after this many rounds of a loop is given up. */
const ROUNDS_BEFORE_WIDENING = 2;

type Place = { readonly at?: Position };

export class HazardSearch {
  /** What must hold for the program to be valid, as sentences. */
  readonly hazards = new Set<string>();
  /** The stores whose value may be negative. */
  readonly cutOffs = new Set<Position | undefined>();
  /** Off where an exact run has already met every state, and while facts are still provisional. */
  isReporting = true;
  private variables: readonly Variable[];

  constructor(private readonly context: RunContext) {
    this.variables = context.scope.slots.map(({ variable }) => variable);
  }

  after(block: Block, before: Knowledge | undefined): Knowledge | undefined {
    return block.reduce((knowledge, statement) => knowledge && this.afterStatement(statement, knowledge), before);
  }

  factsOf(node: Expression, knowledge: Knowledge): Facts {
    charge(2);
    switch (node.kind) {
      case "number":
        return exactly(Rational.of(node.numerator, node.denominator));
      case "boolean":
        return exactly(node.value ? ONE : ZERO);
      case "variable":
        return knowledge.get(node.name) ?? COUNT;
      case "parameter":
        return this.ofParameter(node.name);
      case "constant":
        return this.factsOf(node.value, knowledge);
      case "unary": {
        const operand = this.factsOf(node.operand, knowledge);
        if (node.operator !== "floor") return node.operator === "-" ? negative(operand) : BIT;
        const [low, high] = [operand.low, operand.high].map((end) => end && Rational.of(end.floor()));
        return { low, high, unit: ONE };
      }
      case "binary":
        return this.ofBinary(node, knowledge);
      case "draw":
        return this.ofDraw(DISTRIBUTIONS[node.distribution].shape(node.operands), node, knowledge);
      case "categorical": {
        const total = node.outcomes.map(({ probability }) => this.probability(probability, knowledge)).reduce(sum);
        const isAssumed = node.outcomes.every(
          ({ probability }) => this.isAssumed(probability, probability) || !hasParameter(probability),
        );
        const isSymbolic = isAssumed && node.outcomes.some(({ probability }) => hasParameter(probability));
        this.require(isSymbolic || !!soleValue(total)?.isOne, "the probabilities", node, "sum to 1");
        return node.outcomes.map(({ value }) => this.factsOf(value, knowledge)).reduce(either);
      }
      case "iid": {
        const count = this.count(node.count, knowledge);
        const summand = this.factsOf(node.summand, knowledge);
        const { low, high } = times(summand, count);
        return { low, high, unit: summand.unit };
      }
      case "pgf":
        if (this.isReporting)
          this.require(
            !!ifValid(() => givenSeriesOf(node, this.context)),
            "the generating function",
            node,
            "is not reached",
          );
        return COUNT;
      case "call":
        return this.ofCall(node, knowledge);
    }
  }

  private require(isShown: boolean, subject: string, { at }: Place, predicate: string): void {
    if (!isShown && this.isReporting) this.hazards.add(`${subject}${at ? ` on line ${at.line}` : ""} ${predicate}`);
  }

  private quietly<Result>(method: () => Result): Result {
    const { isReporting } = this;
    this.isReporting = false;
    const result = method();
    this.isReporting = isReporting;
    return result;
  }

  private readonly peek = (node: Expression, knowledge: Knowledge): Facts =>
    this.quietly(() => this.factsOf(node, knowledge));

  private given(condition: Expression, truth: boolean, knowledge: Knowledge): Knowledge | undefined {
    return assuming(condition, truth, knowledge, this.peek);
  }

  private afterStatement(statement: Statement, knowledge: Knowledge): Knowledge | undefined {
    charge(4 + knowledge.size / 4);
    switch (statement.kind) {
      case "skip":
        return knowledge;
      case "abort":
        return undefined;
      case "assign": {
        const facts = this.store(this.factsOf(statement.value, knowledge), statement.target, this.variables, statement);
        return new Map(knowledge).set(statement.target, facts);
      }
      case "observe":
        this.factsOf(statement.condition, knowledge);
        return this.given(statement.condition, true, knowledge);
      case "choice": {
        const fixed = soleValue(this.probability(statement.probability, knowledge));
        const left = this.after(statement.left, fixed?.isZero ? undefined : knowledge);
        return joined(left, this.after(statement.right, fixed?.isOne ? undefined : knowledge));
      }
      case "if":
        this.factsOf(statement.guard, knowledge);
        return joined(
          this.after(statement.ifTrue, this.given(statement.guard, true, knowledge)),
          this.after(statement.ifFalse, this.given(statement.guard, false, knowledge)),
        );
      case "query":
        return this.after(statement.body, knowledge);
      case "loop":
      case "while":
        return this.afterLoop(statement, knowledge);
    }
  }

  private afterLoop(loop: StatementOf<"loop" | "while">, entry: Knowledge): Knowledge | undefined {
    const iterate = (head: Knowledge): Knowledge =>
      joined(
        entry,
        this.after(loop.body, loop.kind === "while" ? this.given(loop.guard, true, head) : head),
      ) as Knowledge;
    const isSame = (left?: Rational, right?: Rational): boolean =>
      left && right ? left.equals(right) : left === right;
    let head = entry;
    for (let round = 0, isStable = false; !isStable; round++) {
      const next = new Map(this.quietly(() => joined(head, iterate(head))));
      isStable = true;
      for (const [name, facts] of next) {
        const old = head.get(name) ?? COUNT;
        const [low, high] = [isSame(old.low, facts.low), isSame(old.high, facts.high)];
        if (!low || !high || !isSame(old.unit, facts.unit)) isStable = false;
        if (round >= ROUNDS_BEFORE_WIDENING)
          next.set(name, { low: low ? facts.low : ZERO, high: high ? facts.high : undefined, unit: facts.unit });
      }
      head = next;
    }
    // One more iteration wins back the bounds that the guard and the declarations give.
    head = this.quietly(() => iterate(head));
    if (this.isReporting) iterate(head);
    if (loop.kind === "loop") return head;
    this.factsOf(loop.guard, head);
    return this.given(loop.guard, false, head);
  }

  private store(value: Facts, name: string, variables: readonly Variable[], place: Place): Facts {
    const variable = variables.find((own) => own.name === name);
    const [range, facts] = [variable ? declared(variable) : COUNT, stored(value)];
    this.require(isWhole(value), `the value for \`${name}\``, place, "is a whole number");
    if (this.isReporting && !isNonnegative(value)) this.cutOffs.add(place.at);
    const fits = (facts.low ?? ZERO).compare(range.low ?? ZERO) >= 0 && (!range.high || isAtMost(facts, range.high));
    this.require(fits, `the value for \`${name}\``, place, "lies in its range");
    return within(facts, range);
  }

  private count(node: Expression, knowledge: Knowledge): Facts {
    const facts = this.factsOf(node, knowledge);
    this.require(isWhole(facts), "the count", node, "is a whole number");
    return stored(facts);
  }

  /** Whether a weight is the same in every state, and a comparison among the assumptions keeps it in its domain. */
  private isAssumed(weight: Expression, owner: Expression): boolean {
    return this.context.run.assumptions.constrained.has(owner) && !hasDraw(weight) && !readsVariable(weight);
  }

  private probability(node: Expression, knowledge: Knowledge, owner: Expression = node): Facts {
    if (this.isAssumed(node, owner)) return { low: ZERO, high: ONE, nonzero: owner !== node };
    const facts = this.factsOf(node, knowledge);
    this.require(isNonnegative(facts) && isAtMost(facts, ONE), "the probability", node, "lies in [0, 1]");
    return facts;
  }

  /** As far as the assumptions bound the parameter itself. */
  private ofParameter(name: string): Facts {
    const { constraints } = this.context.run.assumptions;
    const domains = constraints.filter(({ text }) => text === name).map(({ domain }) => domain);
    const isBounded = domains.some((domain) => domain !== "rate" && domain !== "nonzero");
    return {
      low: isBounded || domains.includes("rate") ? ZERO : undefined,
      high: isBounded ? ONE : undefined,
      nonzero: domains.some((domain) => domain !== "rate" && domain !== "probability"),
    };
  }

  private ofBinary(node: ExpressionOf<"binary">, knowledge: Knowledge): Facts {
    const { operator } = node;
    const left = this.factsOf(node.left, knowledge);
    const later =
      operator === "&" || operator === "||" ? this.given(node.left, operator === "&", knowledge) : knowledge;
    const right = later ? this.factsOf(node.right, later) : BIT;
    switch (operator) {
      case "+":
        return within(sum(left, right), rangeOfExtreme(node, (operand) => this.peek(operand, knowledge)) ?? {});
      case "-":
        return sum(left, negative(right));
      case "*":
        return times(left, right);
      case "/": {
        const { subject = "the divisor", predicate = "is not 0" } = node.failure ?? {};
        this.require(isNonzero(right), subject, node, predicate);
        const quotient = times(left, reciprocal(right));
        const isShare =
          !isAtMost(quotient, ONE) &&
          isPositive(right) &&
          isNonnegative(difference(node.right, node.left, knowledge, this.peek));
        return isShare ? within(quotient, { high: ONE }) : quotient;
      }
      case "%":
        this.require(
          isWhole(left) && isWhole(right) && isPositive(right),
          "the `%`",
          node,
          "has whole operands, the second above 0",
        );
        return stored({ high: right.high?.subtract(ONE), unit: ONE });
      case "^":
        this.require(isWhole(right) && (isNonnegative(right) || isNonzero(left)), "the power", node, "is defined");
        return power(left, right);
      default:
        return BIT;
    }
  }

  private ofDraw(shape: DrawShape, node: ExpressionOf<"draw">, knowledge: Knowledge): Facts {
    const success = (weight: Expression): Facts => {
      const facts = this.probability(weight, knowledge, node);
      this.require(isNonzero(facts), "the probability", weight, "is above 0");
      return facts;
    };
    switch (shape.kind) {
      case "coin":
        this.probability(shape.probability, knowledge);
        return BIT;
      case "failures":
        success(shape.probability);
        return COUNT;
      case "sum": {
        const { high } = this.count(shape.count, knowledge);
        this.ofDraw(shape.trial, node, knowledge);
        return shape.trial.kind === "coin" ? { ...COUNT, high } : COUNT;
      }
      case "unbounded": {
        const { parameter } = shape;
        const isAssumed = this.isAssumed(parameter, node);
        if (shape.domain === "rate")
          this.require(
            isAssumed || isNonnegative(this.factsOf(parameter, knowledge)),
            "the rate",
            parameter,
            "is at least 0",
          );
        else
          this.require(
            success(parameter).high?.compare(ONE) === -1 || isAssumed,
            "the probability",
            parameter,
            "is below 1",
          );
        return { ...COUNT, low: Rational.of(shape.least) };
      }
      case "uniform": {
        const [low, high] = [this.factsOf(shape.low, knowledge), this.factsOf(shape.high, knowledge)];
        const isOrdered = isNonnegative(difference(shape.high, shape.low, knowledge, this.peek));
        this.require(
          isWhole(low) && isWhole(high) && isOrdered,
          `the ends of ${node.distribution}`,
          node,
          "are whole and in order",
        );
        return { low: low.low, high: high.high, unit: ONE };
      }
    }
  }

  private ofCall({ callee, bindings }: ExpressionOf<"call">, knowledge: Knowledge): Facts {
    const start = new Map(callee.variables.map(({ name }) => [name, exactly(ZERO)]));
    for (const { name, value } of bindings)
      start.set(name, this.store(this.factsOf(value, knowledge), name, callee.variables, value));
    const { variables } = this;
    this.variables = callee.variables;
    const end = this.after(callee.body, start);
    const result = end ? this.factsOf(callee.result, end) : exactly(ONE);
    this.variables = variables;
    return result;
  }
}

const readsVariable = (node: Expression): boolean => node.kind === "variable" || childrenOf(node).some(readsVariable);
