/** Follows each path through a block, from all states of a cell at once. What it cannot follow, it bounds by a box. */
import type { Block, Expression, ExpressionOf, Statement } from "../../../src/language/written-tree.js";
import { CHAIN_DISTRIBUTIONS } from "../../chain/distributions/index.js";
import { RealExtent } from "../arithmetic/extent.js";
import type { Fuel } from "../arithmetic/fuel.js";
import { extentOfExtremum, truthOf } from "../arithmetic/operators.js";
import { extentIn } from "../boxes/boxes.js";
import { footprintOf, footprintOfExpression } from "../boxes/footprint.js";
import { assuming, boxAfter, extentOf, roundsOf } from "../boxes/reach.js";
import { addValues, applyToValue, applyToValues, flatValue, type PathValue, type StateCell } from "./affine.js";
import { casesOf } from "./outcomes.js";
import { entering, type PathState, pastDraw, storing, valueIn } from "./path-state.js";
import { anyOf, forkBy, forkOf, type PathTree } from "./path-tree.js";

type Onward<End> = (state: PathState) => PathTree<End>;
type OnwardWith<Given, End> = (state: PathState, given: Given) => PathTree<End>;

/** Each step of a path is a nested call. */
const LONGEST_PATH = 300;
/** `loop(n)` and `iid(D, n)` are followed up to this `n`. */
const MOST_REPEATS = 4;

export class PathFinder<End> {
  private depth = 0;

  /** Which variables are `followed` affects only how sharp the tree is, and how large. */
  constructor(
    private readonly cell: StateCell,
    private readonly followed: ReadonlySet<string>,
    private readonly fuel: Fuel,
    /** How many rounds of a `while` loop to follow. */
    private readonly rounds = 0,
  ) {}

  block(block: Block, state: PathState, next: Onward<End>, from = 0): PathTree<End> {
    if (from === block.length) return next(state);
    return this.step(() => this.statement(block[from], state, (after) => this.block(block, after, next, from + 1)));
  }

  test(condition: Expression, before: PathState, ifTrue: Onward<End>, ifFalse: Onward<End>): PathTree<End> {
    return this.evaluate(condition, before, (state, { extent }) => {
      const known = truthOf(extent).integer;
      if (known !== undefined) return known === 1 ? ifTrue(state) : ifFalse(state);
      const [yes, no] = [true, false].map((holds) => assuming(condition, holds, state.box, this.fuel));
      return anyOf(yes && ifTrue({ ...state, box: yes }), no && ifFalse({ ...state, box: no }));
    });
  }

  private step(take: () => PathTree<End>): PathTree<End> {
    this.fuel.burn(2);
    if (++this.depth > LONGEST_PATH) this.fuel.giveUp();
    const tree = take();
    this.depth--;
    return tree;
  }

  private statement(statement: Statement, state: PathState, next: Onward<End>, round = 0): PathTree<End> {
    const { assigned, observes, aborts } = footprintOf(statement);
    const matters = observes || aborts || state.isInCall || assigned.some((name) => this.followed.has(name));
    if (!matters) return this.skipping(statement, state, next);
    const run =
      (block: Block): Onward<End> =>
      (start) =>
        this.block(block, start, next);
    switch (statement.kind) {
      case "abort":
        return "divergence";
      case "assign":
        return this.evaluate(statement.value, state, (after, value) =>
          anyOf(...storing(statement.target, value, after).map(next)),
        );
      case "observe":
        return this.test(statement.condition, state, next, () => "violation");
      case "choice":
        return this.evaluate(statement.probability, state, (after, { extent }) =>
          forkBy([extent, extent.complement()], (side) => run(side === 0 ? statement.left : statement.right)(after)),
        );
      case "if":
        return this.test(statement.guard, state, run(statement.ifTrue), run(statement.ifFalse));
      case "loop": {
        const count = extentOf(statement.count, state.box, this.fuel).natural().integer ?? Infinity;
        if (count > MOST_REPEATS) return this.skipping(statement, state, next);
        return run(new Array<Block>(count).fill(statement.body).flat())(state);
      }
      case "for":
        return run(roundsOf(statement, this.fuel))(state);
      case "while": {
        if (round === this.rounds) return this.skipping(statement, state, next);
        const again: Onward<End> = (after) => this.statement(statement, after, next, round + 1);
        return this.test(statement.guard, state, (inside) => this.block(statement.body, inside, again), next);
      }
      case "skip":
      case "query":
        return this.skipping(statement, state, next);
    }
  }

  /** It may also diverge, but that is worth the least. */
  private skipping(statement: Statement, state: PathState, next: Onward<End>): PathTree<End> {
    const { assigned, observes } = footprintOf(statement);
    const box = boxAfter([statement], state.box, this.fuel);
    const values = new Map(state.values);
    for (const name of assigned) values.set(name, flatValue(extentIn(box ?? state.box, name)));
    return anyOf(observes ? "violation" : undefined, box && next({ ...state, box, values }));
  }

  evaluate(expression: Expression, state: PathState, use: OnwardWith<PathValue, End>): PathTree<End> {
    return this.step(() => {
      switch (expression.kind) {
        case "variable":
          return use(state, valueIn(state, expression.name));
        case "unary":
          return this.evaluate(expression.operand, state, (after, a) =>
            use(after, applyToValue(expression.operator, a)),
          );
        case "binary":
          return this.binary(expression, state, use);
        case "absolute":
          return this.evaluate(expression.operand, state, (after, { extent }) =>
            use(after, flatValue(extent.absolute())),
          );
        case "extremum":
          return this.evaluateAll(expression.operands, state, (after, values) =>
            use(
              after,
              flatValue(
                extentOfExtremum(
                  expression.operator,
                  values.map(({ extent }) => extent),
                ),
              ),
            ),
          );
        case "element":
          return this.evaluate(expression.index, state, (after) => this.guessing(expression, after, use));
        case "draw":
          return this.evaluateAll(expression.operands, state, (before, operands) => {
            const { cases, tail } = casesOf(CHAIN_DISTRIBUTIONS[expression.distribution].facts, operands, this.fuel);
            const after = pastDraw(before, tail);
            return forkOf(
              cases.map(({ value, chance, surcharge }) => ({ chance, surcharge, tree: use(after, value) })),
            );
          });
        case "categorical": {
          const { outcomes } = expression;
          return this.evaluateAll(
            outcomes.map(({ probability }) => probability),
            state,
            (after, chances) =>
              forkBy(
                chances.map(({ extent }) => extent),
                (index) => this.evaluate(outcomes[index].value, after, use),
              ),
          );
        }
        case "iid":
          return this.evaluate(expression.count, state, (before, { extent }) => {
            const count = extent.natural().integer ?? Infinity;
            if (count > MOST_REPEATS) return this.guessing(expression, before, use);
            return this.evaluateAll(new Array<Expression>(count).fill(expression.summand), before, (after, values) =>
              use(after, values.reduce(addValues, flatValue(RealExtent.ZERO))),
            );
          });
        case "call":
          return this.call(expression, state, use);
        default:
          return this.guessing(expression, state, use);
      }
    });
  }

  private guessing(expression: Expression, state: PathState, use: OnwardWith<PathValue, End>): PathTree<End> {
    const tree = use(state, flatValue(extentOf(expression, state.box, this.fuel)));
    return expression.kind === "iid" && footprintOfExpression(expression).observes ? anyOf("violation", tree) : tree;
  }

  private evaluateAll(
    expressions: readonly Expression[],
    state: PathState,
    use: OnwardWith<readonly PathValue[], End>,
    values: readonly PathValue[] = [],
  ): PathTree<End> {
    if (values.length === expressions.length) return use(state, values);
    return this.evaluate(expressions[values.length], state, (after, value) =>
      this.evaluateAll(expressions, after, use, [...values, value]),
    );
  }

  private binary(node: ExpressionOf<"binary">, state: PathState, use: OnwardWith<PathValue, End>): PathTree<End> {
    const { operator, left, right } = node;
    if (operator !== "&" && operator !== "||") {
      return this.evaluateAll([left, right], state, (after, [a, b]) =>
        use(after, applyToValues(operator, a, b, this.cell)),
      );
    }
    const yes: Onward<End> = (after) => use(after, flatValue(RealExtent.ONE));
    const no: Onward<End> = (after) => use(after, flatValue(RealExtent.ZERO));
    const second: Onward<End> = (after) => this.test(right, after, yes, no);
    return operator === "&" ? this.test(left, state, second, no) : this.test(left, state, yes, second);
  }

  private call(call: ExpressionOf<"call">, caller: PathState, use: OnwardWith<PathValue, End>): PathTree<End> {
    const { callee, bindings } = call;
    return this.evaluateAll(
      bindings.map(({ value }) => value),
      caller,
      (before, given) => {
        return this.block(callee.body, entering(call, given, before), (end) =>
          this.evaluate(callee.result, end, ({ excess }, result) => use({ ...before, excess }, result)),
        );
      },
    );
  }
}
