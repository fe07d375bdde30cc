/**
 * Terms that differ only in constants which the next statements need not know exactly go through them as one. After a
 * change point, all its earlier places get the same likelihoods, so each observation then costs the same, however late.
 *
 * A probe stands for them. It starts with the weight 1 in every cell, and holds on to its axes under hidden names. So
 * it records what the statements do to each cell, and opening it multiplies each member by that.
 */

import { unless } from "../../algebra/control/failures.js";
import { charge } from "../../algebra/control/meter.js";
import type { Expression } from "../../language/tree.js";
import { childrenOf, hasDraw } from "../../language/walk.js";
import type { Axis } from "../factors/axis.js";
import { axisIn, type Factor, factorOf, product } from "../factors/factor.js";
import { type Formula, onAxis, TooVague, vague, whole } from "../formulas/formula.js";
import type { Span } from "../laws/law.js";
import { type Growth, growthOfLargest, withMoreMass } from "../numbers/growth.js";
import { Mass } from "../numbers/mass.js";
import { read } from "../numbers/masses.js";
import { formulaOf } from "./expressions.js";
import type { Pass } from "./pass.js";
import { axisOf, BUNDLE, heldName, isHeld, isProbe, type Term, tidied, valueIn } from "./term.js";

interface Bundle {
  /** Some may be probes themselves. */
  readonly members: readonly Term[];
  /** The variables that are axes in every member. */
  readonly held: readonly string[];
  /** Of the terms that it stands for in the end: their number, and each held variable's largest growth in one. */
  readonly count: number;
  readonly growths: readonly Growth[];
}

const FIRST_THRESHOLD = 8;

export class Bundles {
  private readonly bundles: Bundle[] = [];
  /** The fewest terms that are bundled. It doubles with each opening, since those are wasted work. */
  private threshold = FIRST_THRESHOLD;

  constructor(private readonly pass: Pass) {}

  bundled(terms: readonly Term[]): readonly Term[] {
    if (terms.length < 2 || (terms.length < this.threshold && !terms.some(isProbe))) return terms;
    const groups = new Map<string | Term, Term[]>();
    for (const term of terms) {
      const key = shapeOf(term) ?? term;
      const group = groups.get(key);
      if (group) group.push(term);
      else groups.set(key, [term]);
    }
    const isWorthIt = (group: readonly Term[]): boolean =>
      group.length >= this.threshold || (group.length > 1 && group.some(isProbe));
    return [...groups.values()].flatMap((group) => (isWorthIt(group) ? this.probeFor(group) : group));
  }

  /** With no probe for which `mustOpen` holds. */
  opened(terms: readonly Term[], mustOpen: (probe: Term) => boolean = () => true): readonly Term[] {
    if (this.bundles.length === 0) return terms;
    const [results, waiting]: Term[][] = [[], []];
    for (const term of terms) (isProbe(term) && mustOpen(term) ? waiting : results).push(term);
    if (waiting.length > 0) this.threshold *= 2;
    for (let probe = waiting.pop(); probe; probe = waiting.pop()) {
      const { members, held } = this.bundleOf(probe);
      for (const member of members)
        for (const term of joined(probe, member, held)) (isProbe(term) ? waiting : results).push(term);
    }
    return results;
  }

  /** With no probe in which the value of the expression depends on the member. */
  openedFor(terms: readonly Term[], node: Expression): readonly Term[] {
    const isClear = (part: Expression, probe: Term): boolean =>
      part.kind === "pgf" ||
      (hasDraw(part)
        ? childrenOf(part).every((child) => isClear(child, probe))
        : unless(TooVague, () => formulaOf(part, probe).kind !== "vague") === true);
    return this.opened(terms, (probe) => !isClear(node, probe));
  }

  private bundleOf(probe: Term): Bundle {
    return this.bundles[Number(valueIn(probe, BUNDLE).key)];
  }

  private probeFor(members: readonly Term[]): Term {
    const [first] = members;
    const names = new Set(members.flatMap(({ values }) => [...values.keys()].filter((name) => !isHeld(name))));
    const held = [...names].filter((name) => valueIn(first, name).kind === "axis");
    const inner = members.map((member) => (isProbe(member) ? this.bundleOf(member) : undefined));
    const count = inner.reduce((sum, bundle) => sum + (bundle?.count ?? 1), 0);
    const growths = held.map((name) =>
      growthOfLargest(
        inner.map((own, index) => own?.growths[own.held.indexOf(name)] ?? axisFor(members[index], name).growth),
      ),
    );
    const values = new Map([[BUNDLE, whole(this.bundles.push({ members, held, count, growths }) - 1)]]);
    for (const name of names)
      if (!held.includes(name)) values.set(name, hullOf(members.map((own) => valueIn(own, name))));
    const factors = held.map((name, index) => {
      const growth = withMoreMass(growths[index], Math.log2(count) + 1);
      const axis = axisFor(first, name).with({ symbol: this.pass.newSymbol(), growth });
      values.set(name, onAxis(axis.symbol)).set(heldName(name), onAxis(axis.symbol));
      return factorOf([axis], () => Mass.ONE) as Factor;
    });
    return { weight: Mass.ONE, factors, values };
  }
}

const axisFor = (term: Term, name: string): Axis => axisOf(term, valueIn(term, name).axes[0]);

/** Equal for terms that can be bundled: each variable is a safe constant or has a factor to itself. Else nothing. */
function shapeOf(term: Term): string | undefined {
  charge(4 + term.values.size);
  const parts: string[] = [];
  for (const [name, formula] of term.values) {
    if (isHeld(name) || formula.kind === "vague") continue;
    if (formula.kind === "constant" && Number.isSafeInteger(Number(formula.key))) continue;
    if (formula.kind !== "axis" || (isProbe(term) && valueIn(term, heldName(name)).key !== formula.key))
      return undefined;
    const { cellsKey, spans } = axisOf(term, formula.symbol);
    if (spans.some(({ first, last }) => first === last)) return undefined;
    parts.push(`${name}=${cellsKey}`);
  }
  const held = [...term.values.keys()].filter((name) => isHeld(name) && name !== BUNDLE);
  const isPlain = term.factors.length === parts.length && term.factors.every(({ axes }) => axes.length === 1);
  const symbols = new Set([...term.values.values()].flatMap(({ axes }) => axes));
  const holdsAll = !isProbe(term) || held.length === parts.length;
  return isPlain && holdsAll && symbols.size === parts.length && parts.length > 0 ? parts.sort().join() : undefined;
}

function hullOf(formulas: readonly Formula[]): Formula {
  const spans = formulas.map(
    (own): Span => (own.kind === "vague" ? own.span : { first: Number(own.key), last: Number(own.key) }),
  );
  const first = spans.reduce((least, span) => Math.min(least, span.first), Infinity);
  const last = spans.reduce((most, span) => Math.max(most, span.last), 0);
  return first === last ? whole(first) : vague({ first, last });
}

/** What has become of a member. If that is a probe, so is the result, which holds on to the same axes. */
function joined(probe: Term, member: Term, held: readonly string[]): Term[] {
  let [weight, factors] = [probe.weight.times(member.weight), probe.factors];
  for (const name of held) {
    const { symbol } = axisFor(member, name);
    const own = member.factors.find(({ axes }) => axes[0].symbol === symbol) as Factor;
    const now = valueIn(probe, heldName(name));
    if (now.kind !== "axis") {
      weight = weight.times(massAt(own, own.axes[0].points.indexOf(Number(now.key))));
      continue;
    }
    const joint = factors.find(({ axes }) => axisIn(axes, now.symbol)) as Factor;
    const aligned = alignedTo(own, axisOf(probe, now.symbol));
    const factor = aligned && product(joint, aligned);
    if (!factor) return [];
    factors = factors.map((other) => (other === joint ? factor : other));
  }
  const values = new Map<string, Formula>();
  for (const [name, formula] of probe.values) {
    if (isHeld(name) && !isProbe(member)) continue;
    values.set(name, formula.kind === "vague" || name === BUNDLE ? valueIn(member, name) : formula);
  }
  return weight.isZero ? [] : [tidied({ weight, factors, values })];
}

const massAt = ({ entries, exponent }: Factor, cell: number): Mass =>
  cell < 0 ? Mass.ZERO : read(entries, cell, exponent);

/** A member's factor on the probe's axis, which may have lost cells or joined ranges since. */
function alignedTo(factor: Factor, axis: Axis): Factor | undefined {
  const [{ points, spans, cellsKey }] = factor.axes;
  if (cellsKey === axis.cellsKey) return { ...factor, axes: [axis] };
  const cells = new Map(Array.from(points, (point, cell) => [point, cell]));
  return factorOf([axis], (cell) => {
    if (cell < axis.points.length) return massAt(factor, cells.get(axis.points[cell]) ?? -1);
    const { first, last } = axis.spans[cell - axis.points.length];
    const inside = spans.map((span, index) =>
      span.first >= first && span.last <= last ? massAt(factor, points.length + index) : Mass.ZERO,
    );
    return Mass.sum(inside).atMost;
  });
}
