/** Which values are possible where: the program, run on boxes of states, with no regard to probabilities. */

import { CredipError } from "../../../src/language/errors.js";
import type { Block, Expression, ExpressionOf, Statement, StatementOf } from "../../../src/language/written-tree.js";
import { CHAIN_DISTRIBUTIONS } from "../../chain/distributions/index.js";
import { allRounds } from "../../states/rounds.js";
import { RealExtent } from "../arithmetic/extent.js";
import type { Fuel } from "../arithmetic/fuel.js";
import { extentOfExtremum, extentOfNumber, ON_ONE_EXTENT, ON_TWO_EXTENTS } from "../arithmetic/operators.js";
import { admissible, supportOf } from "../draws/draws.js";
import { extentInSeries } from "../draws/given-series.js";
import { extentIn, holdsBox, hullOf, mapBox, narrowedBy, type StateBox, withExtent } from "./boxes.js";
import { footprintOf } from "./footprint.js";

/** After this many rounds, an end that still moves is given up. */
const PATIENT_ROUNDS = 2;
/** `loop(n)` is run round by round up to this `n`, or up to the second if it has loops inside. */
const MOST_UNROLLED = 32;
const MOST_UNROLLED_AROUND_LOOPS = 5;
const MOST_WRITTEN_OUT = 10_000;

export function extentOf(expression: Expression, box: StateBox, fuel: Fuel): RealExtent {
  fuel.burn();
  switch (expression.kind) {
    case "number":
      return extentOfNumber(expression);
    case "boolean":
      return expression.value ? RealExtent.ONE : RealExtent.ZERO;
    case "variable":
      return extentIn(box, expression.name);
    case "length":
      return RealExtent.of(expression.list.elements.length);
    case "element":
      return extentOfElement(expression, box, fuel);
    case "absolute":
      return extentOf(expression.operand, box, fuel).absolute();
    case "extremum":
      return extentOfExtremum(
        expression.operator,
        expression.operands.map((operand) => extentOf(operand, box, fuel)),
      );
    case "counter":
    case "parameter":
      return RealExtent.REALS;
    case "constant":
      return extentOf(expression.value, box, fuel);
    case "unary":
      return ON_ONE_EXTENT[expression.operator](extentOf(expression.operand, box, fuel));
    case "binary": {
      const { operator, left, right } = expression;
      return ON_TWO_EXTENTS[operator](extentOf(left, box, fuel), extentOf(right, box, fuel));
    }
    case "draw": {
      const facts = CHAIN_DISTRIBUTIONS[expression.distribution].facts;
      const operands = expression.operands.map((operand, at) => admissible(facts, extentOf(operand, box, fuel), at));
      return supportOf(facts, operands);
    }
    case "categorical":
      return expression.outcomes.map(({ value }) => extentOf(value, box, fuel)).reduce((a, b) => a.hull(b));
    case "iid":
      return extentOf(expression.count, box, fuel)
        .natural()
        .times(extentOf(expression.summand, box, fuel));
    case "pgf":
      return extentInSeries(expression.formal, expression.series, fuel);
    case "call": {
      const end = boxAfter(expression.callee.body, boxOfCallee(expression, box, fuel), fuel);
      // Any extent is right for a call that never returns.
      return end ? extentOf(expression.callee.result, end, fuel) : RealExtent.ZERO;
    }
  }
}

function extentOfElement({ list, index }: ExpressionOf<"element">, box: StateBox, fuel: Fuel): RealExtent {
  const { low, high } = extentOf(index, box, fuel).natural();
  const extents = list.elements.slice(low, high + 1).map((element) => extentOf(element, box, fuel));
  // Any extent is right for an index that is always outside.
  return extents.reduce((a, b) => a.hull(b), extents[0] ?? RealExtent.ZERO);
}

export function roundsOf(loop: StatementOf<"for">, fuel: Fuel): Block {
  try {
    return allRounds(loop, MOST_WRITTEN_OUT);
  } catch (error) {
    if (error instanceof CredipError) fuel.giveUp();
    throw error;
  }
}

export function boxOfCallee({ callee, bindings }: ExpressionOf<"call">, box: StateBox, fuel: Fuel): StateBox {
  const inner = new Map(callee.variables.map(({ name }) => [name, RealExtent.ZERO]));
  for (const { name, value } of bindings) inner.set(name, extentOf(value, box, fuel).natural());
  return inner;
}

export function assuming(
  condition: Expression,
  holds: boolean,
  box: StateBox | undefined,
  fuel: Fuel,
): StateBox | undefined {
  return narrowedBy(condition, holds, box, (expression, within) => extentOf(expression, within, fuel));
}

/** The states in which each side of a choice can start. */
export function sidesOf({ probability }: StatementOf<"choice">, box: StateBox, fuel: Fuel): (StateBox | undefined)[] {
  const { low, high } = extentOf(probability, box, fuel);
  return [high > 0 ? box : undefined, low < 1 ? box : undefined];
}

/** Holds every state at the head of the loop. */
export function boxAtHead(loop: StatementOf<"while" | "loop">, entry: StateBox, fuel: Fuel): StateBox {
  let head = entry;
  for (let round = 0; ; round++) {
    const inside = loop.kind === "while" ? assuming(loop.guard, true, head, fuel) : head;
    const next = hullOf(entry, boxAfter(loop.body, inside, fuel)) ?? entry;
    if (holdsBox(head, next)) return next;
    head = mapBox(head, (extent, name) => {
      const wider = extent.hull(extentIn(next, name));
      if (round < PATIENT_ROUNDS) return wider;
      return new RealExtent(wider.low < extent.low ? 0 : wider.low, wider.high > extent.high ? Infinity : wider.high);
    });
  }
}

/** The number of rounds, if they are few enough to be run one by one. */
export function fewRounds(loop: StatementOf<"loop">, box: StateBox, fuel: Fuel): number | undefined {
  const rounds = extentOf(loop.count, box, fuel).natural().integer;
  const hasLoops = loop.body.some((statement) => footprintOf(statement).repeats);
  return rounds !== undefined && rounds <= (hasLoops ? MOST_UNROLLED_AROUND_LOOPS : MOST_UNROLLED) ? rounds : undefined;
}

function boxAfterStatement(statement: Statement, box: StateBox, fuel: Fuel): StateBox | undefined {
  fuel.burn(1 + (box.size >> 2));
  switch (statement.kind) {
    case "skip":
      return box;
    case "abort":
      return undefined;
    case "assign":
      return withExtent(box, statement.target, extentOf(statement.value, box, fuel).natural());
    case "observe":
      return assuming(statement.condition, true, box, fuel);
    case "choice": {
      const [left, right] = sidesOf(statement, box, fuel);
      return hullOf(boxAfter(statement.left, left, fuel), boxAfter(statement.right, right, fuel));
    }
    case "if":
      return hullOf(
        boxAfter(statement.ifTrue, assuming(statement.guard, true, box, fuel), fuel),
        boxAfter(statement.ifFalse, assuming(statement.guard, false, box, fuel), fuel),
      );
    case "while":
      return assuming(statement.guard, false, boxAtHead(statement, box, fuel), fuel);
    case "loop": {
      const rounds = fewRounds(statement, box, fuel);
      if (rounds === undefined) return boxAtHead(statement, box, fuel);
      return boxAfter(new Array<Block>(rounds).fill(statement.body).flat(), box, fuel);
    }
    case "for":
      return boxAfter(roundsOf(statement, fuel), box, fuel);
    case "query":
      return boxAfter(statement.body, box, fuel);
  }
}

export function boxAfter(block: Block, box: StateBox | undefined, fuel: Fuel): StateBox | undefined {
  return block.reduce((before, statement) => before && boxAfterStatement(statement, before, fuel), box);
}
