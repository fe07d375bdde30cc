import { statementsOf } from "../../cases/nodes.js";
import { rewritten } from "../../cases/transforms/rewrites.js";
import { disguise } from "../variants/disguise.js";
import { family, subjectOf } from "./family.js";
import { anyOpenProgram } from "./tangled-programs.js";

const LONG = 20;

/** A program, and what rewrites that keep its meaning make of it. */
export const rewrittenPairs = family("rewritten-pairs", 5, ["equiv"], (swarm) => {
  const { dice } = swarm;
  swarm.symbolic = dice.chance(0.08);
  const text = anyOpenProgram(swarm);
  const command = swarm.has("normalized") && dice.chance(0.3) ? "equiv --normalized" : "equiv";
  const subject = subjectOf(swarm, [text], { command });
  const [program] = subject.programs;
  const disguised = disguise(dice, program.body, program, dice.between(1, 3));
  // With every statement moved by one, a slip at some position hits another statement on each side.
  const shift = statementsOf(program).length > LONG ? ["idle-start"] : [];
  const [block, names] = [rewritten(disguised.block, shift, program), [...disguised.names, ...shift]];
  return {
    ...subject,
    programs: [program, { ...program, body: block }],
    settings: { ...subject.settings, rewrites: names.join(", ") || "none" },
  };
});
