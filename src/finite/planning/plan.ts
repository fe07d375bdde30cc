/** Where a program's chain has states, which variables those hold, and the code that leads from one to the next. */

import { charge } from "../../algebra/control/meter.js";
import { type Flow, flowOf, type Instruction } from "../../flow/flow.js";
import type { Block, Expression } from "../../language/tree.js";
import { namesIn, sliceFor } from "../../loops/ranking/slice.js";
import { isRanged, type SlotScope, type VariableSet } from "../../semantics/pieces/scope.js";
import type { RunContext } from "../../semantics/run/context.js";
import { Compiler, type Usage } from "./compiler.js";
import { Liveness } from "./liveness.js";
import { Moments } from "./moments.js";
import { NO_REGISTER, Operation, STOP } from "./operation.js";
import { opaquePartsOf, termsOf } from "./polynomials.js";
import { isRisky } from "./risks.js";

export interface Goal {
  /** It is `inlined`. */
  readonly body: Block;
  readonly prior: Expression | undefined;
  /** Of final states: conditions, values that are listed, and quantities that are summed. */
  readonly events: readonly Expression[];
  readonly listed: readonly Expression[];
  readonly summed: readonly Expression[];
  /** Whether to look for errors also where they would change no answer. */
  readonly checks: boolean;
  /** Whether each draw has states too. They let runs from different states merge before the end of a round. */
  readonly isFine?: boolean;
}

/** A place with states: the head or the exit of a loop, or an end. Variables are given by their registers. */
export interface Stop {
  readonly number: number;
  readonly instruction: Instruction;
  readonly held: readonly number[];
  /** The held ones that the step from here only adds to, subtracts from and compares with constants. */
  readonly shifted: readonly number[];
  /** For each counter. One that does not matter here has no register. */
  readonly counters: readonly number[];
}

export class Plan {
  readonly flow: Flow;
  readonly liveness: Liveness;
  readonly compiler: Compiler;
  readonly stops: Stop[];
  /** Variables that only grow and that only sums read. No state holds them: a transition has what it adds. */
  readonly counters: string[];
  readonly moments: Moments;
  /** By variable: no larger value can be told from this one. */
  readonly caps: number[];
  readonly usage: Usage;
  private readonly scope: SlotScope;
  private readonly arrivals: Operation[] = [];
  private readonly codes: Operation[] = [];
  private readonly usages: Usage[] = [];

  constructor(
    readonly goal: Goal,
    readonly context: RunContext,
  ) {
    const { body, events, listed, summed, checks } = goal;
    const { scope } = context;
    const asked = [...events, ...listed, ...summed];
    this.scope = scope;
    this.flow = flowOf(sliceFor(body, asked.flatMap(namesIn), (own) => checks && isRisky(own, scope)).body, context);
    this.liveness = new Liveness(this.flow, scope.readsAll(asked), scope, checks);
    this.compiler = new Compiler(scope);
    const places = placesOf(this.flow, (own) => !!goal.isFine && own.kind === "draw" && this.liveness.isRead(own));
    for (const instruction of this.flow.instructions) this.compile(instruction, places.get(instruction));
    this.usage = unionOf([...this.usages, this.usageAtEnd()]);
    const counted = scope.members(scope.readsAll(summed) & this.onlyGrowing()).filter(({ variable, bit }) => {
      return !this.compiler.bounds.has(this.compiler.registerOf(variable.name)) && !this.isResetLate(bit);
    });
    this.counters = counted.map(({ variable }) => variable.name);
    this.usage.read |= scope.readsAll(summed);
    const growing = this.onlyGrowing();
    this.caps = scope.slots.map(({ bit }, register) =>
      growing & bit ? (this.compiler.bounds.get(register) ?? 0) + 1 : Infinity,
    );
    const terms = summed.flatMap((quantity) => termsOf(quantity, this.counters));
    this.moments = new Moments(
      counted.length,
      terms.map(({ powers }) => powers),
    );
    const bits = counted.map(({ bit }) => bit);
    this.stops = [...places.keys()].map((instruction) => this.stopAt(instruction, places, bits));
  }

  /** What a run does when it gets to the instruction. */
  arrivalAt({ id }: Instruction): Operation {
    return this.arrivals[id];
  }

  stepFrom({ instruction }: Stop): Operation {
    return instruction.kind === "head" ? this.arrivalAt(instruction.next[0]) : this.codes[instruction.id];
  }

  registersOf(set: VariableSet): number[] {
    return this.scope.members(set).map(({ variable }) => this.compiler.registerOf(variable.name));
  }

  private compile(instruction: Instruction, stop: number | undefined): void {
    const { compiler, liveness } = this;
    const arrival = stop === undefined ? undefined : new Operation(STOP, stop);
    const [next, otherwise] = instruction.next.map((own) => this.arrivalAt(own));
    let code = next;
    if (instruction.kind === "test") code = compiler.branch(instruction.value, next, otherwise);
    else if (instruction.kind === "draw" && liveness.isNeeded(instruction)) code = compiler.draw(instruction, next);
    else if (instruction.kind === "assign" && liveness.isNeeded(instruction))
      code = compiler.assignment(instruction, next);
    this.codes.push(code);
    this.arrivals.push(arrival ?? code);
    this.usages.push(compiler.takeUsage());
  }

  private usageAtEnd(): Usage {
    const { events, listed, summed } = this.goal;
    const end = this.arrivalAt(this.flow.end);
    for (const event of events) this.compiler.branch(event, end, end);
    const usage = this.compiler.takeUsage();
    usage.read |= this.scope.readsAll([...listed, ...summed.flatMap(opaquePartsOf)]);
    return usage;
  }

  /** The variables that never fall by a change, and that nothing reads but comparisons with constants. */
  private onlyGrowing(): VariableSet {
    const { scope, usage, goal } = this;
    const ranged = scope.slots.reduce((set, { variable, bit }) => (isRanged(variable) ? set | bit : set), 0n);
    return scope.everything & ~usage.read & ~usage.lowered & ~(goal.checks ? ranged : 0n);
  }

  /** Whether the variable may be overwritten after it has counted. Transitions could not take that back. */
  private isResetLate(bit: VariableSet): boolean {
    const { flow, scope, liveness, goal } = this;
    const isWriter = (own: Instruction): boolean =>
      "target" in own && scope.lookUp(own.target).bit === bit && liveness.isNeeded(own);
    const later = new Set(flow.instructions.filter(isWriter).flatMap(({ next }) => next));
    if (goal.prior && liveness.before(flow.entry) & bit) later.add(flow.entry);
    for (const { next } of later) for (const own of next) later.add(own);
    charge(flow.instructions.length);
    return [...later].some(({ id }) => this.usages[id].overwritten & bit);
  }

  private stopAt(instruction: Instruction, places: ReadonlyMap<Instruction, number>, counters: VariableSet[]): Stop {
    const region = new Set([instruction]);
    for (const { next } of region) for (const own of next) if (!places.has(own)) region.add(own);
    charge(2 * region.size);
    const { read, overwritten } = unionOf([...region].map(({ id }) => this.usages[id]));
    const live = this.liveness.before(instruction);
    const held = counters.reduce((set, bit) => set & ~bit, live);
    return {
      number: places.get(instruction) as number,
      instruction,
      held: this.registersOf(held),
      shifted: this.registersOf(held & ~read & ~overwritten),
      counters: counters.map((bit) => this.registersOf(live & bit)[0] ?? NO_REGISTER),
    };
  }
}

/** An exit has states so that what follows a loop does not keep its steps from being reused. */
function placesOf({ instructions }: Flow, isFine: (instruction: Instruction) => boolean): Map<Instruction, number> {
  const places = instructions.flatMap((own) => {
    if (own.kind === "head" || own.next.length === 0 || isFine(own)) return [own];
    const [first, exit] = own.next;
    return own.kind === "test" && first.kind === "head" && first.guard === own.value ? [exit] : [];
  });
  return new Map([...new Set(places)].map((instruction, number) => [instruction, number]));
}

const unionOf = (usages: readonly Usage[]): Usage => ({
  read: usages.reduce((set, { read }) => set | read, 0n),
  overwritten: usages.reduce((set, { overwritten }) => set | overwritten, 0n),
  lowered: usages.reduce((set, { lowered }) => set | lowered, 0n),
});
