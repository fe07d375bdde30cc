import { FEATURES, type Feature, hasFeature, isOriginal, SHORTHANDS } from "../../cases/features.js";
import type { Dice } from "./dice.js";
import { type Extent, type Operand, union } from "./term.js";

export interface DeclaredRange {
  readonly lower: number;
  readonly upper?: number;
}

/** How often a feature is switched on, where that is not half the time. */
const SHARES: Partial<Record<Feature, number>> = {
  choice: 0.7,
  if: 0.7,
  observe: 0.6,
  comparison: 0.95,
  "query-block": 0.25,
  function: 0.25,
  geometric: 0.7,
  poisson: 0.3,
  logdist: 0.1,
  negbinomial: 0.15,
  pgf: 0.15,
  bool: 0.15,
  range: 0.15,
  const: 0.15,
  "large-constant": 0.5,
  "irrational-series": 0.3,
  "unusual-name": 0.04,
  undeclared: 0.1,
  spelling: 0.6,
  Pr: 1,
  Ex: 1,
  Var: 1,
  distribution: 1,
  Reach: 1,
  Ticks: 1,
};

/** The shorthands have a grammar of their own, with its own switches. */
const SWITCHED = FEATURES.filter((feature) => !SHORTHANDS.some((shorthand) => shorthand === feature));

/** What all parts of one generated case share: its constructs (swarm testing) and its declarations. */
export class Swarm {
  private readonly enabled: Set<Feature>;
  /** Declarations of constants and functions, in order. */
  readonly definitions: string[] = [];
  /** From each parameter to the value at which it is judged. */
  readonly parameters = new Map<string, string>();
  /** Whether expressions without a closed form may occur, such as a product of infinite variables. */
  readonly wild: boolean;
  /** Each further draw of infinite support multiplies the chain's size. */
  infiniteDraws: number;
  /** The largest constant. Beside a series of infinite support, each unit of it costs a term. */
  largest: number;
  symbolic = false;

  constructor(
    readonly dice: Dice,
    private readonly permitted?: ReadonlySet<string>,
  ) {
    const everything = dice.chance(0.2);
    const switchedOn = (feature: Feature) => {
      const share = SHARES[feature] ?? 0.5;
      return dice.chance(everything ? Math.min(1, 2 * share) : share);
    };
    // A newer feature throws no dice unless it is permitted, so that a seed keeps its cases for an older engine.
    const offered = SWITCHED.filter((feature) => isOriginal(feature) || this.permits(feature));
    this.enabled = new Set(offered.filter((feature) => switchedOn(feature) && this.permits(feature)));
    this.wild = dice.chance(0.04);
    this.infiniteDraws = dice.pick([0, 0, 1, 1, 2]);
    this.largest = this.infiniteDraws === 0 ? Number.MAX_SAFE_INTEGER : dice.pick([12, 20, 20, 40, 40, 130]);
  }

  enable(features: readonly Feature[]): void {
    for (const feature of features) if (this.permits(feature)) this.enabled.add(feature);
  }

  keepFinite(): void {
    this.infiniteDraws = 0;
    this.largest = Number.MAX_SAFE_INTEGER;
  }

  /** For a program whose variables are infinite without any draw. */
  unbound(draws: number): void {
    this.infiniteDraws = draws;
    this.largest = Math.min(this.largest, 40);
  }

  has(feature: Feature): boolean {
    return this.enabled.has(feature);
  }

  /** Whether the engine takes the feature at all. */
  permits(feature: Feature): boolean {
    return hasFeature(this.permitted, feature);
  }
}

/** The variables of a program or function, and what is known of their values at one point of it. */
export class DraftScope {
  readonly dice: Dice;
  readonly ranges = new Map<string, DeclaredRange>();
  private extents = new Map<string, Extent>();
  /** Inside a loop, values must not grow faster than by a constant factor. */
  repeated = false;
  /** How many calls deep the scope lies. */
  nesting = 0;

  /** An `open` scope starts in any state, as in `equiv`; otherwise all variables start at 0. */
  constructor(
    readonly swarm: Swarm,
    readonly names: readonly string[],
    readonly open = false,
  ) {
    this.dice = swarm.dice;
    for (const name of names) this.set(name, { low: 0, high: open ? 5 : 0, finite: !open });
  }

  has(feature: Feature): boolean {
    return this.swarm.has(feature);
  }

  read(name: string): Operand {
    return { low: 0, high: 0, finite: true, ...this.extents.get(name), text: name };
  }

  set(name: string, extent: Extent): void {
    this.extents.set(name, extent);
  }

  /** Prefers a variable that has several values, since a constant one tests little. */
  variable(fits: (candidate: Operand) => boolean = () => true): Operand | undefined {
    const all = this.names.map((name) => this.read(name)).filter(fits);
    const varying = all.filter(({ low, high }) => high > low);
    if (varying.length > 0 && this.dice.chance(0.92)) return this.dice.pick(varying);
    return all.length > 0 ? this.dice.pick(all) : undefined;
  }

  anyVariable(): Operand {
    return this.variable() ?? this.read(this.names[0]);
  }

  /** Generates two alternatives from the same point, and joins what they do. */
  branches(left: () => string, right: () => string): [string, string] {
    const before = new Map(this.extents);
    const first = left();
    const afterFirst = this.extents;
    this.extents = before;
    const second = right();
    for (const [name, extent] of afterFirst) this.set(name, union(extent, this.read(name)));
    return [first, second];
  }

  declarations(): string {
    return this.names.map((name) => declaration(name, this.ranges.get(name))).join("; ");
  }
}

function declaration(name: string, range?: DeclaredRange): string {
  if (!range) return `nat ${name}`;
  if (range.lower === 0 && range.upper === 1) return `bool ${name}`;
  return `nat ${name} [${range.lower}, ${range.upper ?? "\\infty"}]`;
}

const NAMES = ["x", "y", "z", "u", "v", "w", "a", "b", "c", "d"];

/** A scope of `count` variables, some of them with a range. */
export function newScope(swarm: Swarm, count: number, open = false): DraftScope {
  const { dice } = swarm;
  const scope = new DraftScope(swarm, NAMES.slice(0, count), open);
  for (const name of scope.names) {
    const lower = open && dice.chance(0.5) ? dice.between(1, 3) : 0;
    const range = dice.oneOf<DeclaredRange | undefined>(
      [3, () => undefined],
      [swarm.has("bool") && 2, () => ({ lower: 0, upper: 1 })],
      [swarm.has("range") && 2, () => ({ lower, upper: lower + dice.between(2, 6) })],
      [swarm.has("range") && lower > 0 && 1, () => ({ lower })],
    );
    if (!range) continue;
    scope.ranges.set(name, range);
    if (open) scope.set(name, { low: range.lower, high: range.upper ?? 6, finite: range.upper !== undefined });
  }
  return scope;
}

/** The whole text of a program whose statements were generated in `scope`. */
export function programText(scope: DraftScope, body: string): string {
  const { parameters, definitions } = scope.swarm;
  const declared = [...parameters.keys()].map((name) => `${name === "n" ? "nparam" : "rparam"} ${name}`);
  return [scope.declarations(), ...declared, ...definitions, body].join(";\n");
}
