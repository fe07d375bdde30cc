/** The long tail of shapes: long programs, many loops, deep nests, and functions that call each other. */

import type { Feature } from "../../cases/features.js";
import type { Subject } from "../../cases/subject.js";
import { openProgram } from "../grammar/programs.js";
import { DraftScope, programText, type Swarm } from "../grammar/scope.js";
import type { Compound } from "../grammar/tangle.js";
import { COMPOUNDS, Tangle } from "../grammar/tangle.js";
import { family } from "./family.js";
import { questioned } from "./programs.js";

const NEEDS: readonly Feature[] = ["remainder", "comparison", "choice", "variable-argument", "division"];

const kindsFor = (swarm: Swarm): Compound[] => COMPOUNDS.filter((kind) => swarm.permits(kind));

function tangled(swarm: Swarm, write: (tangle: Tangle, kinds: Compound[]) => string): Subject {
  const { dice } = swarm;
  const names = dice.chance(0.85) ? ["x", "y"] : ["x", "y", "z"];
  const tangle = new Tangle(swarm, names);
  if (swarm.infiniteDraws > 0 && dice.chance(0.3)) {
    swarm.infiniteDraws = 0;
    tangle.counter = "t";
  }
  const body = `{ x := 1 } [1/4] { y := 2 }; ${write(tangle, kindsFor(swarm))}`;
  const scope = new DraftScope(swarm, tangle.variables);
  for (const name of names) scope.set(name, { low: 0, high: 2, finite: true });
  if (tangle.counter) scope.set(tangle.counter, { low: 0, high: 4, finite: false });
  return questioned({ scope, body, prior: "1" });
}

/** From 25 to over 100 statements, or many loops in a row. */
export const longPrograms = family("long-programs", 4, NEEDS, (swarm) => {
  const { dice } = swarm;
  swarm.keepFinite();
  return tangled(swarm, (tangle, kinds) => {
    const loops = kinds.filter((kind) => kind === "while" || kind === "loop");
    if (loops.length > 0 && dice.chance(0.3)) {
      const kind = loops.at(dice.chance(0.75) ? -1 : 0) ?? "loop";
      return dice.times(dice.between(5, 9), () => tangle.around(kind, (inner) => inner.block(1, []))).join("; ");
    }
    // Each `query` block makes the exact numbers longer.
    const some = kinds.filter((kind) => dice.chance(kind === "query-block" ? 0.1 : 0.5));
    return tangle.block(dice.spread(20, 100), some);
  });
});

/** A few constructs inside each other, or a chain of functions. */
export const nestedPrograms = family("nested-programs", 12, NEEDS, (swarm) => {
  const { dice } = swarm;
  swarm.unbound(dice.chance(0.25) ? 1 : 0);
  return tangled(swarm, (tangle, kinds) => {
    const calls = () => {
      const names = dice.times(dice.between(2, 5), () => "");
      for (const index of names.keys()) {
        const body = (inner: Tangle) => (index === 0 ? inner.nest([]) : inner.step(inner.call(names[index - 1], 1)));
        names[index] = tangle.define(body);
      }
      return tangle.step(tangle.call(names[names.length - 1], 1));
    };
    const oneKind = (kind: Compound) => dice.times(dice.between(3, 4), () => kind);
    const calledAnywhere = () => {
      tangle.define((inner) => inner.nest([]));
      return tangle.nest([dice.pick(kinds)]);
    };
    return dice.oneOf(
      [kinds.includes("function") && 1, calledAnywhere],
      [kinds.includes("function") && 1.5, () => tangle.nest(["function", dice.pick(kinds)])],
      [6, () => tangle.nest(dice.times(dice.pick([2, 2, 3, 3, 4]), () => dice.pick(kinds)))],
      [1, () => tangle.nest(oneKind(dice.pick(kinds)))],
      [kinds.includes("while") && 0.7, () => tangle.nest(oneKind("while").slice(0, 3))],
      [kinds.includes("function") && 1.5, calls],
    );
  });
});

/** A long or nested program without a `while`, over variables with ranges. */
function tangledOpenProgram(swarm: Swarm): string {
  const { dice } = swarm;
  swarm.keepFinite();
  const tangle = new Tangle(swarm, ["x", "y"]);
  const kinds = kindsFor(swarm).filter((kind) => kind !== "while");
  const body = dice.chance(0.5)
    ? tangle.block(dice.spread(20, 60), kinds.slice(0, 3))
    : tangle.nest(dice.times(3, () => dice.pick(kinds)));
  return ["nat x [0, 2]; nat y [0, 2]", ...swarm.definitions, body].join("; ");
}

/** The text of a program that is valid from every state. Most are short. */
export function anyOpenProgram(swarm: Swarm): string {
  if (permitsTangles(swarm) && swarm.dice.chance(0.1)) return tangledOpenProgram(swarm);
  const { scope, body } = openProgram(swarm);
  return programText(scope, body);
}

export const permitsTangles = (swarm: Swarm) => [...NEEDS, "range" as const].every((feature) => swarm.permits(feature));
