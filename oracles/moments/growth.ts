/** How large each variable can be after a statement, in terms of the state before it. */
import type { Block, Expression, ExpressionOf, Statement, StatementOf } from "../../src/language/written-tree.js";
import { CHAIN_DISTRIBUTIONS } from "../chain/distributions/index.js";
import { Envelope } from "./arithmetic/envelope.js";
import { RealExtent } from "./arithmetic/extent.js";
import type { Fuel } from "./arithmetic/fuel.js";
import {
  type GrowthBounds,
  inEitherBranch,
  inSequence,
  type Majorant,
  pulledBack,
  UNBOUNDED,
} from "./arithmetic/majorant.js";
import { extentOfExtremum, ON_ONE_EXTENT, ON_TWO_EXTENTS } from "./arithmetic/operators.js";
import { extentIn, hullOf, type StateBox, withExtent } from "./boxes/boxes.js";
import { assuming, boxAfter, boxAtHead, boxOfCallee, extentOf, fewRounds, roundsOf, sidesOf } from "./boxes/reach.js";
import { admissible, envelopeOfDraw } from "./draws/draws.js";
import { majorantInSeries } from "./draws/given-series.js";
import { growthOfLoop } from "./loops/loop-growth.js";
import { conditioned } from "./survival.js";

/** What is known of the runs that get through some statements. It is absent if none does. */
export interface Passage {
  readonly box: StateBox;
  readonly growth: GrowthBounds;
}

const UNCHANGED: GrowthBounds = new Map();

const startingIn = (box: StateBox | undefined): Passage | undefined => box && { box, growth: UNCHANGED };

/** In terms of the state in which the expression is evaluated. */
function envelopeOf(expression: Expression, box: StateBox, fuel: Fuel): Envelope {
  fuel.burn(4);
  const of = (part: Expression): Envelope => envelopeOf(part, box, fuel);
  switch (expression.kind) {
    case "variable":
      return Envelope.ofVariable(expression.name, extentIn(box, expression.name), fuel);
    case "unary": {
      const { operator } = expression;
      const operand = of(expression.operand);
      if (operator === "-") return operand.negated();
      return operator === "floor" ? operand.floor() : new Envelope(ON_ONE_EXTENT[operator](operand.extent), fuel);
    }
    case "binary":
      return envelopeOfBinary(expression, of(expression.left), of(expression.right), fuel);
    case "absolute": {
      const operand = of(expression.operand);
      return operand.orLater(operand.negated(), operand.extent.absolute());
    }
    case "extremum":
      return expression.operands
        .map(of)
        .reduce((a, b) => a.orLater(b, extentOfExtremum(expression.operator, [a.extent, b.extent])));
    case "draw": {
      const facts = CHAIN_DISTRIBUTIONS[expression.distribution].facts;
      const operands = expression.operands.map(of).map((one, at) => one.narrowedTo(admissible(facts, one.extent, at)));
      return envelopeOfDraw(facts, operands, fuel);
    }
    case "categorical":
      return expression.outcomes.map(({ value }) => of(value)).reduce((a, b) => a.or(b));
    case "iid": {
      // The sum is the count times the average, and by Minkowski an average has the norms of its summands.
      const count = of(expression.count);
      return count.narrowedTo(count.extent.natural()).times(of(expression.summand));
    }
    case "pgf": {
      const above = (): Majorant => majorantInSeries(expression.formal, expression.series, fuel);
      return new Envelope(extentOf(expression, box, fuel), fuel, above);
    }
    case "call": {
      const { callee, bindings } = expression;
      const growth = new Map<string, Majorant>(callee.variables.map(({ name }) => [name, []]));
      for (const { name, value } of bindings) growth.set(name, of(value).above);
      const end = through(callee.body, { box: boxOfCallee(expression, box, fuel), growth }, fuel);
      return envelopeAfter(end, callee.result, fuel);
    }
    default:
      return new Envelope(extentOf(expression, box, fuel), fuel);
  }
}

function envelopeOfBinary({ operator }: ExpressionOf<"binary">, a: Envelope, b: Envelope, fuel: Fuel): Envelope {
  switch (operator) {
    case "+":
      return a.plus(b);
    case "-":
      return a.plus(b.negated());
    case "*":
      return a.times(b);
    case "/":
      return a.over(b);
    case "%":
      return a.modulo(b);
    case "^":
      return a.power(b.extent);
    default:
      return new Envelope(ON_TWO_EXTENTS[operator](a.extent, b.extent), fuel);
  }
}

/** Of an expression at the end of a passage, in terms of the state at its start. */
export function envelopeAfter(passage: Passage | undefined, expression: Expression, fuel: Fuel): Envelope {
  if (!passage) return new Envelope(RealExtent.ZERO, fuel);
  const { extent, above, below } = envelopeOf(expression, passage.box, fuel);
  const back = (majorant: Majorant) => (): Majorant => pulledBack(majorant, passage.growth, fuel);
  return new Envelope(extent, fuel, back(above), back(below));
}

function branching(
  blocks: readonly Block[],
  boxes: readonly (StateBox | undefined)[],
  fuel: Fuel,
): Passage | undefined {
  const [left, right] = blocks.map((block, index) => through(block, startingIn(boxes[index]), fuel));
  if (!left || !right) return left ?? right;
  return { box: hullOf(left.box, right.box) as StateBox, growth: inEitherBranch(left.growth, right.growth) };
}

function repeating(loop: StatementOf<"loop">, entry: StateBox, fuel: Fuel): Passage | undefined {
  const few = fewRounds(loop, entry, fuel);
  if (few !== undefined) return through(new Array<Block>(few).fill(loop.body).flat(), startingIn(entry), fuel);
  const box = boxAtHead(loop, entry, fuel);
  const round = through(loop.body, startingIn(box), fuel)?.growth ?? UNCHANGED;
  const count = extentOf(loop.count, entry, fuel).natural().integer;
  if (count === undefined) return { box, growth: new Map([...round.keys()].map((name) => [name, UNBOUNDED])) };
  let growth = UNCHANGED;
  for (const digit of count.toString(2)) {
    growth = inSequence(growth, growth, fuel);
    if (digit === "1") growth = inSequence(growth, round, fuel);
  }
  return { box, growth };
}

function looping(loop: StatementOf<"while">, entry: StateBox, fuel: Fuel): Passage | undefined {
  const head = boxAtHead(loop, entry, fuel);
  const [inside, box] = [true, false].map((holds) => assuming(loop.guard, holds, head, fuel));
  const round = box && through(loop.body, startingIn(inside), fuel);
  if (!box || !inside || !round) return startingIn(box);
  return { box, growth: growthOfLoop({ loop, entry, inside }, round.growth, box, fuel) };
}

function passageOf(statement: Statement, box: StateBox, fuel: Fuel): Passage | undefined {
  fuel.burn(1 + (box.size >> 2));
  switch (statement.kind) {
    case "skip":
    case "abort":
    case "observe":
      // To drop runs only lowers a norm.
      return startingIn(boxAfter([statement], box, fuel));
    case "assign": {
      const { extent, above } = envelopeOf(statement.value, box, fuel);
      return { box: withExtent(box, statement.target, extent.natural()), growth: new Map([[statement.target, above]]) };
    }
    case "choice":
      return branching([statement.left, statement.right], sidesOf(statement, box, fuel), fuel);
    case "if": {
      const boxes = [true, false].map((holds) => assuming(statement.guard, holds, box, fuel));
      return branching([statement.ifTrue, statement.ifFalse], boxes, fuel);
    }
    case "while":
      return looping(statement, box, fuel);
    case "loop":
      return repeating(statement, box, fuel);
    case "for":
      return through(roundsOf(statement, fuel), startingIn(box), fuel);
    case "query": {
      const inner = through(statement.body, startingIn(box), fuel);
      return inner && { box: inner.box, growth: conditioned(inner.growth, statement.body, box, fuel) };
    }
  }
}

/** Extends a passage by a block. */
export function through(block: Block, start: Passage | undefined, fuel: Fuel): Passage | undefined {
  return block.reduce((before, statement) => {
    const step = before && passageOf(statement, before.box, fuel);
    return before && step && { box: step.box, growth: inSequence(before.growth, step.growth, fuel) };
  }, start);
}
