/** Statements with their liveness, so that a variable is marginalized as soon as nothing later reads it. */
import { charge } from "../../algebra/control/meter.js";
import type { Block, Expression, Statement, StatementOf } from "../../language/tree.js";
import { blocksOf, expressionsOf, hasDraw } from "../../language/walk.js";
import { isRanged, type SlotScope, type VariableSet } from "../pieces/scope.js";

export interface Step {
  readonly statement: Statement;
  readonly blocks: readonly Plan[];
  readonly liveBefore: VariableSet;
  readonly liveAfter: VariableSet;
  /** What the statement reads or writes. */
  readonly touched: VariableSet;
  /** The slots to marginalize afterwards. */
  readonly dead: readonly number[];
  /** For each block of a branching statement, the slots that only the other block needs. */
  readonly unneeded: readonly (readonly number[])[];
  /** Whether its own expression leaves temporaries. */
  readonly draws: boolean;
  /** A loop whose only block is the invariant that stands in for it. */
  readonly replaced: boolean;
}

export interface Plan {
  readonly steps: readonly Step[];
  readonly liveBefore: VariableSet;
  readonly touched: VariableSet;
}

/** From a loop to the checked invariant that is run in its place. */
export type Replacements = ReadonlyMap<Statement, Block>;

export class Planner {
  /** Nested loops would otherwise be planned exponentially often. */
  private readonly planned = new Map<Block, Map<VariableSet, Plan>>();

  constructor(
    readonly scope: SlotScope,
    private readonly replacements: Replacements,
  ) {}

  plan(block: Block, liveAfter: VariableSet): Plan {
    const byLiveness = this.planned.get(block) ?? new Map<VariableSet, Plan>();
    this.planned.set(block, byLiveness);
    const plan = byLiveness.get(liveAfter) ?? this.planAfresh(block, liveAfter);
    byLiveness.set(liveAfter, plan);
    return plan;
  }

  private planAfresh(block: Block, liveAfter: VariableSet): Plan {
    charge((4 + this.scope.slots.length / 64) * block.length);
    const steps: Step[] = [];
    let live = liveAfter;
    let touched = 0n;
    for (let i = block.length - 1; i >= 0; i--) {
      const statement = block[i];
      if (statement.kind === "skip" || (statement.kind === "assign" && this.isIdle(statement, live))) continue;
      const step = this.planStep(statement, live);
      steps.push(step);
      live = step.liveBefore;
      touched |= step.touched;
    }
    return { steps: steps.reverse(), liveBefore: live, touched };
  }

  /** Whether nothing reads the result, and no error can arise. */
  private isIdle({ target, value }: StatementOf<"assign">, live: VariableSet): boolean {
    const { bit, variable } = this.scope.lookUp(target);
    return (live & bit) === 0n && !isRanged(variable) && isSafeInteger(value);
  }

  private planStep(statement: Statement, liveAfter: VariableSet): Step {
    const invariant = statement.kind === "while" ? this.replacements.get(statement) : undefined;
    const expressions = invariant ? [] : expressionsOf(statement);
    const reads = this.scope.readsAll(expressions);
    const written = statement.kind === "assign" ? this.scope.lookUp(statement.target).bit : 0n;
    let blocks: Plan[];
    let liveBefore = reads;
    if (!invariant && (statement.kind === "while" || statement.kind === "loop")) {
      liveBefore |= liveAfter;
      blocks = [this.planRepeated(statement.body, liveBefore)];
    } else {
      blocks = (invariant ? [invariant] : blocksOf(statement)).map((block) => this.planAfresh(block, liveAfter));
      if (blocks.length === 0) liveBefore |= liveAfter & ~written;
    }
    let touched = reads | written;
    for (const block of blocks) {
      liveBefore |= block.liveBefore;
      touched |= block.touched;
    }
    const dead = this.scope.slotsOf(touched & ~liveAfter);
    const unneeded =
      blocks.length === 2
        ? blocks.map((block) => this.scope.slotsOf(touched & liveBefore & ~block.liveBefore))
        : [[], []];
    const draws = expressions.some(hasDraw);
    return {
      statement,
      blocks,
      liveBefore,
      liveAfter,
      touched,
      dead,
      unneeded,
      draws,
      replaced: invariant !== undefined,
    };
  }

  private planRepeated(body: Block, liveAtHead: VariableSet): Plan {
    for (let live = liveAtHead; ; ) {
      const plan = this.plan(body, live);
      if ((plan.liveBefore & ~live) === 0n) return plan;
      live |= plan.liveBefore;
    }
  }
}

const isPositiveInteger = (expression: Expression): boolean =>
  expression.kind === "number" && expression.denominator === 1n && expression.numerator > 0n;

/** Whether the value is an integer in every state, with no error and no draw. */
export function isSafeInteger(expression: Expression): boolean {
  switch (expression.kind) {
    case "number":
      return expression.denominator === 1n;
    case "boolean":
    case "variable":
      return true;
    case "unary":
      return isSafeInteger(expression.operand);
    case "binary": {
      const { operator, left, right } = expression;
      if (operator === "/" || operator === "^") return false;
      return isSafeInteger(left) && (operator === "%" ? isPositiveInteger(right) : isSafeInteger(right));
    }
    default:
      return false;
  }
}
