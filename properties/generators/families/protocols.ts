import type { Dice } from "../grammar/dice.js";
import { family, subjectOf } from "./family.js";

const SMALL = ["a", "b", "c"];
const CHANCES = ["1/2", "1/3", "3/4", "1/10"];

/** `t` is a temporary, `fuel` is only shifted and compared, and `sent` is a counter. */
function statement(dice: Dice, depth: number): string {
  const small = () => dice.pick(SMALL);
  const inner = () => statement(dice, depth - 1);
  const guard = () =>
    dice.oneOf(
      [3, () => `${dice.pick([...SMALL, "t"])} ${dice.pick(["=", "<", "!="])} ${dice.pick([...SMALL, "1"])}`],
      [1, () => `fuel ${dice.pick([">", "=", "<="])} ${dice.between(0, 3)}`],
    );
  return dice.oneOf(
    [3, () => `t := unif(0, ${dice.between(1, 2)}); ${small()} := (${small()} + t) % ${dice.between(2, 3)}`],
    [2, () => `${small()} := ${dice.pick([small(), `bernoulli(${dice.pick(CHANCES)})`, `[${guard()}]`])}`],
    [2, () => `sent += ${dice.pick(["1", "2", small(), "bernoulli(1/2)"])}`],
    [2, () => `fuel -= ${dice.pick(["1", "2", small()])}`],
    [1, () => `tick(${dice.pick(["1", small()])})`],
    [depth > 0 && 3, () => `if (${guard()}) { ${inner()} } else { ${inner()} }`],
    [depth > 0 && 2, () => `{ ${inner()} } [${dice.pick(CHANCES)}] { ${inner()} }`],
    [depth > 0 && 0.5, () => `loop(2) { ${inner()} }`],
    [0.5, () => `{ observe(${guard()}) } [1/10] { skip }`],
    [0.2, () => `if (${guard()}) { { abort } [1/10] { skip } }`],
  );
}

/** Rounds over a few small variables, until a run of successes ends them. That may take very long. */
export const protocols = family(
  "protocols",
  2,
  ["while", "if", "choice", "comparison", "observe", "Ticks", "Reach"],
  (swarm) => {
    const { dice } = swarm;
    const success = dice.pick([...CHANCES, "1/1000", "1/100000"]);
    const program = [
      "nat a; nat b; nat c; nat t; nat fuel; nat sent; nat streak; nat spare",
      `a := unif(0, 1); b := ${dice.between(0, 2)}; fuel := ${dice.between(0, 7)}; sent := ${dice.between(0, 1)}`,
      `while (streak < ${dice.between(1, 3)}${dice.pick(["", "", " & fuel > 0", " || a = 2"])}) {`,
      ...dice.times(dice.between(2, 4), () => statement(dice, 2)),
      `{ streak += 1 } [${success}] { streak := 0 }`,
      "}",
      dice.pick([
        "skip",
        "skip",
        `observe(${dice.pick(SMALL)} < 2)`,
        "if (c = 1) { sent += b }",
        "spare := 2 / (2 - c)",
      ]),
    ];
    const queries = [
      `Pr[${dice.pick([...SMALL, "t", "fuel"])} = ${dice.between(0, 2)}]`,
      dice.pick(["Ex[sent]", "Var[sent]", "Var[2 * sent - a]", "Ex[fuel - b]", "Ticks", "Reach[a + b = 3]"]),
    ];
    return subjectOf(swarm, [program.join("\n")], { queries });
  },
);
