/** A loop that runs while one counter is below another is a loop on their gap, which is a single variable. */

import { abs } from "../../algebra/numbers/integers.js";
import { assign, binary, number, variable } from "../../language/build.js";
import type { Block, StatementOf } from "../../language/tree.js";
import { blocksOf, mapStatements } from "../../language/walk.js";
import type { SlotScope } from "../../semantics/pieces/scope.js";
import type { Plan } from "../../semantics/run/plan.js";
import { controlOf, incrementOf } from "./counters.js";
import { conjunctsOf, gapOf } from "./guards.js";

/** An equivalent block for states in which the guard holds, whose loop does not compare the two counters. */
export function onGap(loop: StatementOf<"while">, body: Plan, scope: SlotScope): Block | undefined {
  // The rewriting works on the text of inner loops, while the plan shows their invariants.
  if (usesInvariant(body)) return undefined;
  const conjuncts = conjunctsOf(loop.guard);
  for (const conjunct of conjuncts) {
    const { low, high, slack } = gapOf(conjunct) ?? {};
    if (!low || !high || slack === undefined) continue;
    const elsewhere = controlOf(body, scope) | scope.readsAll(conjuncts.filter((other) => other !== conjunct));
    // The gap is cut off at 0, so it must not rise again in the iteration in which it has fallen.
    const isExact = mostWrites(loop.body, [high.name]) === 0 || mostWrites(loop.body, [low.name, high.name]) <= 1;
    if ((elsewhere & scope.reads(conjunct)) !== 0n || !isExact) continue;
    const gap = `${high.name} - ${low.name}`;
    const tracked = mapStatements(loop.body, (statement) => {
      const added =
        statement.kind === "assign" &&
        [low.name, high.name].includes(statement.target) &&
        incrementOf(statement, scope);
      if (!added) return statement;
      const amount = `change of ${gap}`;
      return [
        {
          ...assign(
            amount,
            added.reduce((sum, summand) => binary(sum, "+", summand), number(0n)),
          ),
          at: statement.at,
        },
        assign(statement.target, binary(variable(statement.target), "+", variable(amount))),
        assign(gap, binary(variable(gap), statement.target === low.name ? "-" : "+", variable(amount))),
      ];
    });
    const guard = conjuncts
      .map((other) => (other === conjunct ? binary(variable(gap), ">", number(0n)) : other))
      .reduce((left, right) => binary(left, "&", right));
    // The guard has been evaluated once already, and may draw.
    return [
      assign(gap, binary(binary(high, "-", low), slack < 0n ? "-" : "+", number(abs(slack)))),
      ...tracked,
      { kind: "while", guard, body: tracked, at: loop.at },
    ];
  }
  return undefined;
}

const usesInvariant = ({ steps }: Plan): boolean =>
  steps.some((step) => step.replaced || step.blocks.some(usesInvariant));

/** The most assignments to these variables in one run of the block. */
function mostWrites(block: Block, names: readonly string[]): number {
  return block.reduce((total, statement) => {
    if (statement.kind === "assign") return total + Number(names.includes(statement.target));
    const inner = Math.max(0, ...blocksOf(statement).map((part) => mostWrites(part, names)));
    return total + (inner > 0 && (statement.kind === "while" || statement.kind === "loop") ? Infinity : inner);
  }, 0);
}
