/** A finite program as guarded commands over numbered places, for PRISM and ProbLog. */

import { binary, complement, number, ratio, variable } from "../../properties/cases/nodes.js";
import type { Block, Expression, Program, Statement } from "../../src/language/index.js";
import { limit, unsupported } from "./adapter.js";
import { constantOf } from "./expressions.js";
import { type Flat, flatten, type IsNative } from "./flatten.js";

export const [FINISHED, VIOLATED, DIVERGED] = [-1, -2, -3];

export interface Move {
  readonly to: number;
  readonly update?: { readonly target: string; readonly value: Expression };
}

export type Command =
  | { readonly kind: "step"; readonly move: Move }
  | { readonly kind: "test"; readonly guard: Expression; readonly yes: Move; readonly no: Move }
  | { readonly kind: "draw"; readonly moves: readonly (Move & { readonly probability: Expression })[] };

export interface Flow extends Pick<Flat, "variables" | "renamed"> {
  /** By place. A run starts at the first. */
  readonly commands: readonly Command[];
  /** With `countsRounds`, no run is at one place twice with the same values of these. */
  readonly counters: readonly string[];
}

const MOST_OUTCOMES = 1000;

const isNative: IsNative = (node) =>
  node.kind === "draw" &&
  (node.distribution === "bernoulli" || (node.distribution === "unif" && node.operands.every(constantOf)));

export const flatFor = (program: Program) => flatten(program, isNative);

export function flowOf(flat: Flat, { countsRounds }: { countsRounds: boolean }): Flow {
  const commands: Command[] = [];
  const counters: string[] = [];
  // Built from the end, so that each command knows its successors. Places are numbered afterwards.
  const add = (command: Command) => commands.push(command) - 1;
  const block = (statements: Block, next: number, depth: number): number =>
    statements.reduceRight((to, own) => statement(own, to, depth), next);

  function repeat(guardOf: (rounds: Expression) => Expression, body: Block, next: number, depth: number): number {
    counters[depth] ??= flat.names.fresh("round");
    const [target, head] = [counters[depth], add({ kind: "step", move: { to: next } })];
    const yes = {
      to: block(body, head, depth + 1),
      update: { target, value: binary(variable(target), "+", number(1)) },
    };
    commands[head] = {
      kind: "test",
      guard: guardOf(variable(target)),
      yes,
      no: { to: next, update: { target, value: number(0) } },
    };
    return head;
  }

  function statement(node: Statement, to: number, depth: number): number {
    const enter = (statements: Block) => ({ to: block(statements, to, depth) });
    switch (node.kind) {
      case "skip":
        return to;
      case "abort":
        return DIVERGED;
      case "assign":
        return add(assignment(node.target, node.value, to));
      case "observe":
        return add({ kind: "test", guard: node.condition, yes: { to }, no: { to: VIOLATED } });
      case "if": {
        const [no, yes] = [enter(node.ifFalse), enter(node.ifTrue)];
        return add({ kind: "test", guard: node.guard, yes, no });
      }
      case "choice": {
        const [right, left] = [enter(node.right), enter(node.left)];
        const { probability } = node;
        return add({
          kind: "draw",
          moves: [
            { ...left, probability },
            { ...right, probability: complement(probability) },
          ],
        });
      }
      case "loop":
        return repeat((rounds) => binary(rounds, "<", node.count), node.body, to, depth);
      case "while": {
        if (countsRounds) return repeat(() => node.guard, node.body, to, depth);
        const head = add({ kind: "step", move: { to } });
        commands[head] = { kind: "test", guard: node.guard, yes: { to: block(node.body, head, depth) }, no: { to } };
        return head;
      }
      case "for":
        return unsupported("`for`");
      case "query":
        return unsupported("a `query` block");
    }
  }

  const first = block(flat.body, FINISHED, 0);
  const start = first < 0 ? add({ kind: "step", move: { to: first } }) : first;
  return { ...flat, variables: [...flat.variables, ...counters], counters, commands: inOrder(commands, start) };
}

function assignment(target: string, value: Expression, to: number): Command {
  const outcomes = outcomesOf(value);
  if (!outcomes) return { kind: "step", move: { to, update: { target, value } } };
  return {
    kind: "draw",
    moves: outcomes.map(({ value, probability }) => ({ to, probability, update: { target, value } })),
  };
}

function outcomesOf(node: Expression) {
  if (node.kind === "categorical") return node.outcomes;
  if (node.kind !== "draw") return undefined;
  const [first] = node.operands;
  if (node.distribution === "bernoulli") {
    return [
      { value: number(1), probability: first },
      { value: number(0), probability: complement(first) },
    ];
  }
  const [least, most] = node.operands.map((end) => Number(constantOf(end)));
  const length = most - least + 1;
  if (length > MOST_OUTCOMES) limit(`a draw of more than ${MOST_OUTCOMES} values`);
  if (length < 1) unsupported("an empty `unif`, even where no run gets");
  return Array.from({ length }, (_, index) => ({ value: number(least + index), probability: ratio(1, length) }));
}

export function movesOf(command: Command): readonly Move[] {
  return command.kind === "step" ? [command.move] : command.kind === "test" ? [command.yes, command.no] : command.moves;
}

/** The commands that can be reached, numbered in the order in which they are. */
function inOrder(commands: readonly Command[], start: number): Command[] {
  const reached = new Set([start]);
  for (const place of reached) for (const { to } of movesOf(commands[place])) if (to >= 0) reached.add(to);
  const places = new Map([...reached].map((place, index) => [place, index]));
  const moved = <Own extends Move>(move: Own): Own => ({ ...move, to: places.get(move.to) ?? move.to });
  return [...reached].map((place): Command => {
    const command = commands[place];
    if (command.kind === "step") return { ...command, move: moved(command.move) };
    if (command.kind === "draw") return { ...command, moves: command.moves.map(moved) };
    return { ...command, yes: moved(command.yes), no: moved(command.no) };
  });
}
