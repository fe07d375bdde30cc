/** Programs around `~`, `min`, `max`, `abs`, lists and `for`, whose operands are often negative, fractional or drawn. */
import { type Feature, SHORTHANDS } from "../../cases/features.js";
import { COMPARISONS } from "./conditions.js";
import type { Dice, Option } from "./dice.js";
import type { Swarm } from "./scope.js";

/** The names that can be read at one place. */
interface Names {
  readonly variables: readonly string[];
  /** Those of the `for` loops around it. */
  readonly counters: readonly string[];
  /** The counters whose values are small integers. */
  readonly wholeCounters: readonly string[];
  readonly mayDraw: boolean;
}

const ELEMENTS = ["0", "1", "2", "3", "5", "1/2", "2/3", "-1", "-3/2", "0.25"];
const COUNTERS = ["i", "j", "k"];

export class Shorthands {
  private readonly dice: Dice;
  private readonly enabled: ReadonlySet<Feature>;
  /** From each declared list to its length. */
  private readonly lists = new Map<string, number>();
  private readonly functions: string[] = [];
  /** Each further draw multiplies the chain's size. */
  private drawsLeft = 5;

  constructor(private readonly swarm: Swarm) {
    const { dice } = swarm;
    this.dice = dice;
    const permitted = SHORTHANDS.filter((feature) => swarm.permits(feature));
    this.enabled = new Set([dice.pick(permitted), ...permitted.filter(() => dice.chance(0.65))]);
    for (const name of this.has("list") ? ["data", "more"].slice(0, dice.between(1, 2)) : []) this.declareList(name);
    for (const name of swarm.permits("function") ? ["f", "g"].slice(0, dice.pick([0, 0, 1, 2])) : []) {
      this.declareFunction(name);
    }
  }

  body(variables: readonly string[]): string {
    const names = { variables, counters: [], wholeCounters: [], mayDraw: true };
    const opening = variables.slice(0, this.dice.between(1, 2)).map((name) => this.store(name, this.naturalDraw()));
    const loop = this.has("for") && this.dice.chance(0.6) ? [this.forLoop(names, 2)] : [];
    return [...opening, this.block(names, 2 - loop.length, this.dice.between(1, 2)), ...loop].join("; ");
  }

  query(variables: readonly string[]): string {
    const names = { variables, counters: [], wholeCounters: [], mayDraw: false };
    return this.dice.oneOf(
      [3, () => `Ex[${this.shorthand(names, 1)}]`],
      [1, () => `Var[${this.shorthand(names, 0)}]`],
      [2, () => `Pr[${this.condition(names, 1)}]`],
    );
  }

  private has(feature: Feature): boolean {
    return this.enabled.has(feature);
  }

  private offer(feature: Feature, weight: number, make: () => string): Option<string> {
    return [this.swarm.permits(feature) && weight, make];
  }

  private declareList(name: string): void {
    const { dice } = this;
    const length = dice.chance(0.35) ? dice.between(15, 50) : dice.between(1, 5);
    const element = dice.oneOf(
      [3, () => () => String(dice.between(0, 6))],
      [4, () => () => dice.pick(ELEMENTS)],
      [1, () => () => `${dice.between(1, 9)}/${dice.between(10 ** 7, 10 ** 8)}`],
    );
    this.swarm.definitions.push(`const ${name} := ${listOf(dice.times(length, element))}`);
    this.lists.set(name, length);
  }

  /** Its variables have the names of the program's, and its result may be negative or a fraction. */
  private declareFunction(name: string): void {
    const names = { variables: ["x", "y"], counters: [], wholeCounters: [], mayDraw: true };
    const text = `nat x; nat y; ${this.block(names, 1, 1)}; return ${this.value(names, 1)}`;
    this.swarm.definitions.push(`fun ${name} := { ${text} }`);
    this.functions.push(name);
  }

  private block(names: Names, depth: number, length = this.dice.between(1, 2)): string {
    return this.dice.times(length, () => this.statement(names, depth)).join("; ");
  }

  private store(target: string, value: string): string {
    return `${target} ${this.has("tilde") && this.dice.chance(0.7) ? "~" : ":="} ${value}`;
  }

  private statement(names: Names, depth: number): string {
    const { dice } = this;
    const target = dice.pick(names.variables);
    const inner = () => `{ ${this.block(names, depth - 1)} }`;
    const nested = Math.min(depth, 1);
    return dice.oneOf(
      [5, () => this.store(target, this.whole(names, this.shorthand(names, 1)))],
      [3, () => `${target} += ${this.whole(names, this.value(names, 1))}`],
      this.offer("observe", 1, () => `observe(${this.condition(names, 1)} || ${target} < 2)`),
      this.offer("observe", this.has("tilde") ? 2 : 0, () => {
        const seen = dice.pick(["0", "1", "2", target, ...names.counters]);
        return `observe(${seen} ~ ${dice.pick([`binomial(3, ${this.probability(names)})`, `unif(0, ${target} + 2)`])})`;
      }),
      [this.has("for") && 6 * nested, () => this.forLoop(names, depth)],
      this.offer("if", 2 * nested, () => `if (${this.condition(names, 1)}) ${inner()} else ${inner()}`),
      this.offer("choice", nested, () => `${inner()} [${this.probability(names)}] ${inner()}`),
      this.offer(
        "loop",
        nested * names.wholeCounters.length,
        () => `loop(${dice.pick(names.wholeCounters)}) ${inner()}`,
      ),
      this.offer("query-block", 0.3 * nested, () => `query ${inner()}`),
      this.offer("while", 0.7 * nested, () => {
        const step = this.store(target, `floor(${this.shorthand(names, 0)}) % 4`);
        return `while (${target} < 3 & bernoulli(1/2)) { ${step} }`;
      }),
    );
  }

  private forLoop(names: Names, depth: number): string {
    const { dice } = this;
    // The name may hide a variable, or the name of a loop around it.
    const name = dice.oneOf(
      [6, () => dice.pick(COUNTERS)],
      [names.variables.length > 1 && 1, () => dice.pick(names.variables)],
      [4 * names.counters.length, () => dice.pick(names.counters)],
    );
    const end = (low: number, high: number) =>
      names.wholeCounters.length > 0 && dice.chance(0.5) ? dice.pick(names.wholeCounters) : dice.between(low, high);
    const short = [...this.lists].filter(([, length]) => length <= 5).map(([list]) => list);
    const isRange = !this.has("list") || dice.chance(0.5);
    const values = dice.oneOf(
      [isRange && 3, () => `${end(-1, 2)}..${end(0, 3)}`],
      [isRange && short.length, () => `0..len(${dice.pick(short)}) - 1`],
      [!isRange && 2 * short.length, () => dice.pick(short)],
      [!isRange && 1, () => listOf(dice.times(dice.between(1, 3), () => dice.pick([...ELEMENTS, ...names.counters])))],
    );
    const others = (list: readonly string[]) => list.filter((other) => other !== name);
    const inner = {
      ...names,
      variables: others(names.variables),
      counters: [...others(names.counters), name],
      wholeCounters: [...others(names.wholeCounters), ...(isRange ? [name] : [])],
    };
    // Without it, few bodies would show which values the name took.
    const tally = dice.chance(0.5) ? `; ${dice.pick(inner.variables)} += ${this.whole(inner, name)}` : "";
    return `for ${name} in ${values} { ${this.block(inner, depth - 1)}${tally} }`;
  }

  /** An integer that keeps a trace of the value's sign and of its fraction. */
  private whole(names: Names, value: string): string {
    const scaled = `floor(${this.dice.pick(["", "", "2 * ", "6 * ", "3 - ", "4 + "])}${value})`;
    return names.counters.length > 1 ? `${scaled} % 7` : scaled;
  }

  private condition(names: Names, depth: number): string {
    return `${this.shorthand(names, depth)} ${this.dice.pick(COMPARISONS)} ${this.value(names, 0)}`;
  }

  private probability(names: Names): string {
    const value = () => this.value(names, 0);
    return this.dice.oneOf(
      [1, () => "1/3"],
      [this.has("abs") && 2, () => `1/(1 + abs(${value()}))`],
      [this.has("min") && this.has("max") && 2, () => `max(0, min(1, ${value()}/3))`],
      [this.has("list") && 2, () => `[1/4, 1, 0.5][floor(${value()}) % 3]`],
    );
  }

  private shorthand(names: Names, depth: number): string {
    const { dice } = this;
    const operands = () => dice.times(dice.pick([2, 2, 2, 3, 5]), () => this.value(names, depth)).join(", ");
    return dice.oneOf(
      [this.has("min") && 3, () => `min(${operands()})`],
      [this.has("max") && 3, () => `max(${operands()})`],
      [this.has("abs") && 3, () => `abs(${this.value(names, depth)} - ${dice.pick(["1", "2", this.value(names, 0)])})`],
      [this.has("list") && 4, () => this.element(names, depth)],
      [0.5, () => this.value(names, depth)],
    );
  }

  private element(names: Names, depth: number): string {
    const { dice } = this;
    const [list, length] = dice.pick([...this.lists]);
    const whole = () => `floor(${this.value(names, depth)})`;
    const index = dice.oneOf(
      [1, () => String(dice.between(0, length - 1))],
      [3, () => `(${dice.pick(["", "7 * ", "-1 - 7 * "])}${whole()}) % len(${list})`],
      [this.has("min") && this.has("abs") && 2, () => `min(abs(${whole()}), len(${list}) - 1)`],
      [
        names.mayDraw && this.drawsLeft > 0 && 2,
        () => this.drawn(`unif(${Math.max(0, length - 6)}, len(${list}) - 1)`),
      ],
    );
    return `${list}[${index}]`;
  }

  /** Any rational, as text that can stand as an operand. */
  private value(names: Names, depth: number): string {
    const { dice } = this;
    const part = () => this.value(names, depth - 1);
    const variable = () => dice.pick(names.variables);
    const mayDraw = names.mayDraw && this.drawsLeft > 0;
    const nested = Math.min(depth, 1);
    return dice.oneOf(
      [2, () => `(${dice.pick(ELEMENTS)})`],
      [5, variable],
      [5 * names.counters.length, () => dice.pick(names.counters)],
      [mayDraw && 2, () => this.naturalDraw()],
      [mayDraw && 3, () => this.drawn(this.signedDraw(variable()))],
      [mayDraw && 3 * this.functions.length, () => this.drawn(`${dice.pick(this.functions)}(${variable()})`)],
      [3 * nested, () => `(${part()} ${dice.pick(["+", "-", "-", "*"])} ${part()})`],
      [nested, () => `(${part()}/${dice.pick(["2", "3", `(${variable()} + 1)`, "(-2)"])})`],
      [0.5 * nested, () => dice.pick([`(-${part()})`, `floor(${part()})`, `(${part()}^2)`])],
      [2 * nested, () => this.shorthand(names, depth - 1)],
    );
  }

  private drawn(text: string): string {
    this.drawsLeft--;
    return text;
  }

  private naturalDraw(): string {
    const { dice, swarm } = this;
    if (swarm.infiniteDraws > 0 && dice.chance(0.4)) {
      swarm.infiniteDraws--;
      return this.drawn(dice.pick(["geometric(2/3)", "geometric(3/4)", "poisson(1/2)"]));
    }
    return this.drawn(dice.pick(["unif(0, 3)", "unif(1, 2)", "bernoulli(1/3)", "binomial(2, 1/4)"]));
  }

  private signedDraw(variable: string): string {
    const count = this.dice.pick(["2", `${variable} % 3 - 1`, `${variable} % 3`, "bernoulli(1/2) + 1"]);
    return this.dice.pick([
      "unif(-2, 1)",
      `unif(-(${variable} % 3), 1)`,
      "unif(0 - bernoulli(1/2), bernoulli(1/3))",
      "((-1) : 1/3 + 1/2 : 2/3)",
      `((1 - ${variable}) : 1/4 + 1/(${variable} + 1) : 3/4)`,
      "(1/unif(1, 3))",
      "(2 - bernoulli(1/3)/2)",
      `iid(unif(-1, 1), ${count})`,
      `iid(bernoulli(1/3)/2 - bernoulli(1/2), ${count})`,
    ]);
  }
}

const listOf = (elements: readonly string[]) => `[${elements.join(", ")}${elements.length === 1 ? "," : ""}]`;
