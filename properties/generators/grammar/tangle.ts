/**
 * Any construct inside any other, at any length. Values stay below 3, so that the chain of a long program is short.
 * Each step permutes them, so that a slip in any one statement lasts until the end.
 */
import type { Feature } from "../../cases/features.js";
import type { Option } from "./dice.js";
import type { Swarm } from "./scope.js";

export const COMPOUNDS = ["choice", "if", "loop", "while", "query-block", "function"] as const;

export type Compound = (typeof COMPOUNDS)[number];

const MOST_FUNCTIONS = 6;

/** The statements of the program, or of one function. */
export class Tangle {
  private readonly controls = new Set<string>();
  private loopDepth = 0;
  /** A variable that only counts. It makes the chain infinite. */
  counter?: string;

  /** `functions` are the names that are defined so far. */
  constructor(
    private readonly swarm: Swarm,
    private readonly names: readonly string[],
    private readonly functions: string[] = [],
  ) {}

  get variables(): string[] {
    return [...this.names, ...this.controls, ...(this.counter ? [this.counter] : [])];
  }

  /** About `size` statements, in compounds of the `kinds`. */
  block(size: number, kinds: readonly Compound[]): string {
    const { dice } = this.swarm;
    const parts: string[] = [];
    for (let rest = size; rest > 0; ) {
      const share = kinds.length === 0 || dice.chance(0.6) ? 1 : dice.between(1, Math.min(rest, 5));
      parts.push(share === 1 ? this.simple() : this.around(dice.pick(kinds), (inner) => inner.block(share - 1, kinds)));
      rest -= share;
    }
    return parts.join("; ") || "skip";
  }

  /** One statement inside the compounds of `path`, the outermost first. */
  nest([outer, ...rest]: readonly Compound[]): string {
    const { dice } = this.swarm;
    if (!outer) return this.core();
    return this.around(outer, (inner) => {
      const core = inner.nest(rest);
      return dice.pick([core, core, `${inner.step()}; ${core}`, `${core}; ${inner.step()}`]);
    });
  }

  around(kind: Compound, body: (inner: Tangle) => string): string {
    const { dice } = this.swarm;
    const sides = () => {
      const both = [body(this), dice.chance(0.5) ? "skip" : this.step()];
      return dice.chance(0.6) ? both : both.reverse();
    };
    switch (kind) {
      case "choice":
        return sides()
          .map((side) => `{ ${side} }`)
          .join(` [${this.probability(1)}] `);
      case "if":
        return `if (${this.test(1)}) ${sides()
          .map((side) => `{ ${side} }`)
          .join(" else ")}`;
      case "loop":
        return `loop(${dice.pick([2, 2, 2, 4])}) { ${body(this)} }`;
      case "while":
        return this.whileLoop(body);
      case "query-block":
        return `query { ${body(this)}; ${this.mishap("observe(false)")} }`;
      case "function":
        return this.functions.length < MOST_FUNCTIONS ? this.step(this.call(this.define(body), 0)) : body(this);
    }
  }

  /** A function whose body may call those before it. Its result tells its arguments apart. */
  define(body: (inner: Tangle) => string): string {
    const [a, b] = this.swarm.dice.pick([
      ["i", "j"],
      ["y", "x"],
    ]);
    const inner = new Tangle(this.swarm, [a, b], this.functions);
    const text = body(inner);
    const name = `f${this.functions.length}`;
    const declarations = inner.variables.map((own) => `nat ${own}`).join("; ");
    this.swarm.definitions.push(`fun ${name} := { ${declarations}; ${text}; return (${a} + 2 * ${b}) % 3 }`);
    this.functions.push(name);
    return name;
  }

  call(name: string, depth: number): string {
    return `${name}(${this.value(depth)}, ${this.swarm.dice.pick(this.names)})`;
  }

  step(amount = this.value(1)): string {
    const target = this.swarm.dice.pick(this.names);
    return `${target} := (${target} + ${amount}) % 3`;
  }

  private whileLoop(body: (inner: Tangle) => string): string {
    const { swarm } = this;
    const control = `c${this.loopDepth++}`;
    const round = body(this);
    this.loopDepth--;
    const steered = (start: number, fall: string) => {
      this.controls.add(control);
      return `${control} := ${start}; while (${control} > 0) { ${round}; ${fall} }`;
    };
    return swarm.dice.oneOf(
      [3, () => steered(1, `{ ${control} := 0 } [${swarm.dice.pick(["2/3", "3/4"])}] { skip }`)],
      [swarm.permits("subtraction") && 2, () => steered(2, `${control} -= 1`)],
      [swarm.has("nested-draw") && 1, () => `while (bernoulli(1/4) = 1) { ${round} }`],
    );
  }

  private simple(): string {
    const { swarm, counter } = this;
    return swarm.dice.oneOf(
      [10, () => this.step()],
      [swarm.permits("observe") && 0.8, () => this.mishap("observe(false)")],
      [swarm.has("abort") && 0.5, () => this.mishap("abort")],
      [counter !== undefined && 3, () => `${counter} += 1`],
    );
  }

  /** Several kinds of statement at once, since a deep nest is too rare to spend on one. */
  private core(): string {
    const { swarm, counter } = this;
    const offers = [
      this.step(this.value(2)),
      swarm.permits("observe") && swarm.dice.chance(0.4) && this.mishap("observe(false)"),
      swarm.permits("abort") && swarm.dice.chance(0.3) && this.mishap("abort"),
      counter !== undefined && swarm.dice.chance(0.6) && `${counter} += 1`,
    ];
    return offers.filter(Boolean).join("; ");
  }

  /** It takes only some runs, so that others get to the statements behind it. */
  private mishap(ending: string): string {
    const { swarm } = this;
    const x = swarm.dice.pick(this.names);
    if (ending !== "abort" && swarm.has("nested-draw") && swarm.dice.chance(0.6))
      return `observe(${x} + bernoulli(2/3) > 0)`;
    return `{ ${ending} } [1/(${x} + 4)] { skip }`;
  }

  private test(depth: number): string {
    const { dice } = this.swarm;
    const subject = dice.chance(0.7) ? dice.pick(this.names) : this.value(depth);
    return `${subject} ${dice.pick(["= 0", "= 1", "!= 1", "> 0", "< 2"])}`;
  }

  private probability(depth: number): string {
    const { swarm } = this;
    const varies = depth > 0 && swarm.has("variable-argument") && swarm.permits("division") && swarm.dice.chance(0.3);
    return varies ? `1/(${this.value(depth - 1)} + 3)` : swarm.dice.pick(["1/3", "1/4", "4/5", "2/3"]);
  }

  /** A small natural number. Draws and calls stand in each other's operands. */
  private value(depth: number): string {
    const { swarm, functions } = this;
    const { dice } = swarm;
    const operand = () => (depth > 0 && swarm.has("variable-argument") ? this.value(depth - 1) : "1");
    const drawn = (feature: Feature, weight: number) => swarm.permits("nested-draw") && swarm.has(feature) && weight;
    const endless = (feature: Feature, text: () => string): Option<string> => [
      swarm.infiniteDraws > 0 && drawn(feature, 2),
      () => {
        swarm.infiniteDraws--;
        return `(${text()} % 3)`;
      },
    ];
    const summand = () => {
      const inner = this.value(depth - 1);
      return inner.includes("(") ? inner : "bernoulli(1/3)";
    };
    return dice.oneOf(
      [4, () => dice.pick(["1", "2"])],
      [3, () => dice.pick(this.names)],
      [swarm.permits("nested-draw") && swarm.permits("bernoulli") && 3, () => `bernoulli(${this.probability(depth)})`],
      [drawn("unif", 0.7), () => `unif(0, ${operand()})`],
      [drawn("binomial", 0.7), () => `binomial(${operand()}, 1/4)`],
      [drawn("categorical", 0.7), () => `((${operand()}) : 1/4 + 2 : 3/4)`],
      [drawn("pgf", 0.5), () => "sample_pgf((3 + s^2)/4, s)"],
      [depth > 0 && drawn("iid", 1), () => `iid(${summand()}, ${dice.chance(0.5) ? 2 : operand()})`],
      [depth > 0 && functions.length > 0 && 3, () => this.call(dice.pick(functions), depth - 1)],
      endless("geometric", () => `geometric(1 - ${this.probability(depth)})`),
      endless("poisson", () => `poisson(${operand()}/2)`),
      endless("logdist", () => `logdist(${this.probability(depth)})`),
      endless("negbinomial", () => `negbinomial(${operand()}, 4/5)`),
    );
  }
}
