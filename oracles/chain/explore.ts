/**
 * Finds transitions, likeliest configurations first, until none is left or the budget is spent.
 * A pass takes the configurations above a cutoff in program order, so that runs merge before they branch again.
 * Nothing here affects whether a bound is right, only how tight it is.
 */
import { CredipError } from "../../src/language/errors.js";
import { isPossible, type Possibilities } from "./distributions/possibilities.js";
import type { Configuration, Graph, Rule } from "./graph.js";

export interface Effort {
  /** How many transitions to look at. */
  readonly budget: number;
  /** Lighter configurations are left unexplored once the chain is known, or taken, to be infinite. */
  readonly negligible: number;
  /** With more configurations than this, the chain is taken to be infinite. */
  readonly patience: number;
}

const CUTOFF_STEP = 4;
/** A loop that keeps its mass must not starve the lighter configurations. */
const PASSES_PER_CUTOFF = 48;
/** A wide draw gives out its outcomes in portions, so that some of them reach the end. */
const LEAST_PORTION = 16;

/** Passing a limit is no fault of the program: its mass stays unexplored. */
function rethrowUnlessLimit(error: unknown): void {
  if (!(error instanceof CredipError && error.code === "limit")) throw error;
}

/** Roughly the probability of the likeliest run that starts with a transition not yet found. */
function priorityOf({ weight, distribution, targets }: Configuration): number {
  const taken = targets.length;
  return distribution && taken > 0 ? (weight * distribution.outcomes[taken - 1].tail) / (1 + taken / 4) : weight;
}

class Explorer {
  private readonly byRank: Configuration[][];
  private budget: number;
  private waiting = 0;
  private highestRank = 0;
  private deferred: Configuration[] = [];
  private cutoff = 1 / 16;
  private isInfinite = false;

  constructor(
    private readonly graph: Graph,
    private readonly effort: Effort,
  ) {
    this.budget = effort.budget;
    this.byRank = Array.from({ length: graph.points }, () => []);
  }

  run(start: Configuration): void {
    start.weight = 1;
    this.schedule(start);
    for (let pass = 1; this.budget > 0; pass++) {
      this.pass();
      if (this.waiting > 0 && pass % PASSES_PER_CUTOFF !== 0) continue;
      this.lowerCutoff();
      if (this.waiting === 0) return;
    }
  }

  private schedule(configuration: Configuration): void {
    if (!configuration.point.rule) return;
    this.byRank[configuration.rank].push(configuration);
    this.highestRank = Math.max(this.highestRank, configuration.rank);
    this.waiting++;
  }

  private pass(): void {
    let rank = this.highestRank;
    for (this.highestRank = 0; rank >= 0 && this.waiting > 0; rank--) {
      const batch = this.byRank[rank];
      if (batch.length === 0) continue;
      this.byRank[rank] = [];
      this.waiting -= batch.length;
      for (const configuration of batch) {
        if (this.budget <= 0) return;
        if (priorityOf(configuration) < this.cutoff) this.deferred.push(configuration);
        else this.expand(configuration, configuration.point.rule as Rule);
      }
    }
  }

  private lowerCutoff(): void {
    const deferred = this.deferred;
    const heaviest = deferred.reduce((most, configuration) => Math.max(most, priorityOf(configuration)), 0);
    this.isInfinite ||= this.graph.configurations.length > this.effort.patience;
    if (deferred.length === 0 || (this.isInfinite && heaviest < this.effort.negligible)) return;
    this.budget -= deferred.length / 64;
    this.cutoff = (this.waiting > 0 ? this.cutoff : Math.min(this.cutoff, heaviest)) / CUTOFF_STEP;
    this.deferred = [];
    for (const configuration of deferred) {
      if (priorityOf(configuration) < this.cutoff) this.deferred.push(configuration);
      else this.schedule(configuration);
    }
  }

  private expand(configuration: Configuration, rule: Rule): void {
    try {
      if (!configuration.distribution) {
        configuration.distribution = rule.choose(configuration.stack);
        configuration.targets = [];
      }
      const { distribution, targets } = configuration;
      const portion = Math.max(targets.length + LEAST_PORTION, targets.length * 1.5);
      this.isInfinite ||= distribution.endless;
      while (distribution.hasMoreThan(targets.length)) {
        if (targets.length >= portion || this.budget <= 0 || priorityOf(configuration) < this.cutoff) {
          this.schedule(configuration);
          return;
        }
        targets.push(this.transition(configuration, rule, distribution));
      }
      configuration.whole = distribution.isWholeAt(targets.length);
    } catch (error) {
      rethrowUnlessLimit(error);
    }
  }

  private transition(from: Configuration, rule: Rule, distribution: Possibilities): Configuration | undefined {
    const index = from.targets.length;
    if (index === distribution.outcomes.length) this.budget -= distribution.cost;
    const outcome = distribution.at(index);
    this.budget -= 1 + (from.stack.length >> 4);
    if (!isPossible(outcome)) return undefined;
    const known = this.graph.configurations.length;
    const target = rule.follow(from.stack.slice(), outcome.value);
    if (target.id === known) this.schedule(target);
    // Mass that returns through a cycle is not passed on, so counting it would only inflate the estimate.
    if (target !== from) target.weight = Math.min(1, target.weight + from.weight * outcome.estimate);
    return target;
  }
}

export function explore(graph: Graph, start: Configuration, effort: Effort): void {
  new Explorer(graph, effort).run(start);
}
