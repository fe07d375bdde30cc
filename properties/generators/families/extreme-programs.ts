import { condition } from "../grammar/conditions.js";
import { expression } from "../grammar/expressions.js";
import { commonProbability, constantProbability, extremeProbability, large } from "../grammar/numbers.js";
import { DraftScope } from "../grammar/scope.js";
import { block } from "../grammar/statements.js";
import { term } from "../grammar/term.js";
import { family } from "./family.js";
import { questioned } from "./programs.js";

const OPERATORS = [
  "subtraction",
  "product",
  "division",
  "remainder",
  "power",
  "floor",
  "indicator",
  "connective",
] as const;

function setting(scope: DraftScope, text: string, low: number, high: number, finite = true): string {
  scope.set("x", term("x", low, high, finite));
  return text;
}

/** Draws and loops far larger than usual. */
function wide(scope: DraftScope): string {
  const { dice, swarm } = scope;
  const [n, p] = [dice.spread(8, 70), commonProbability(dice)];
  const [rounds, width] = [dice.spread(16, 300), dice.spread(8, 300)];
  swarm.unbound(0);
  return dice.oneOf(
    [3, () => setting(scope, `x := unif(${n % 3}, ${width})`, 0, width)],
    [2, () => setting(scope, `x := binomial(${n}, ${p})`, 0, n)],
    [1, () => setting(scope, `x := iid(bernoulli(${p}) + 1, ${n})`, n, 2 * n)],
    [5, () => setting(scope, `x := bernoulli(${p}); loop(${rounds}) { x += 1 }`, rounds, rounds + 1)],
    [1, () => setting(scope, `x := geometric(1/2) + ${width}`, width, width + 4, false)],
    [1, () => setting(scope, `x := geometric(1/${dice.spread(6, 30)})`, 0, n, false)],
    [0.5, () => setting(scope, `x := poisson(${dice.spread(4, 30)})`, 0, 30, false)],
  );
}

/** Few values, but large ones. */
function far(scope: DraftScope): string {
  const { dice, swarm } = scope;
  const [k, p] = [large(dice), dice.chance(0.3) ? extremeProbability(dice) : constantProbability(swarm)];
  return dice.oneOf(
    [2, () => setting(scope, `x := unif(${k - 1}, ${k + 1})`, k - 1, k + 1)],
    [2, () => setting(scope, `x := ${k} + bernoulli(${p})`, k, k + 1)],
    [2, () => setting(scope, `{ x := ${k} } [${p}] { x := ${k + 1} }`, k, k + 1)],
    [2, () => setting(scope, `x := ${k}; x += bernoulli(${p})`, k, k + 1)],
    [1, () => setting(scope, `x := ${k} * bernoulli(${p})`, 0, k)],
  );
}

function grid(scope: DraftScope): string {
  scope.set("y", term("y", 0, 2));
  return setting(scope, "x := unif(0, 3); y := unif(0, 2)", 0, 3);
}

/** One long expression over all operators. */
function arithmetic(scope: DraftScope): string {
  scope.swarm.enable(OPERATORS);
  const start = grid(scope);
  const value = expression(scope, { depth: scope.dice.between(2, 4), pure: true });
  // The offset keeps negative values apart.
  const offset = scope.dice.chance(0.5) ? 0 : 20;
  return `${start}; ${setting(scope, `x := ${value.text}${offset ? ` + ${offset}` : ""}`, 0, Math.max(0, value.high + offset))}`;
}

/** Guards whose outcomes can each be read from `y`. */
function tests(scope: DraftScope, count: number, depth: number): string {
  const test = (_: unknown, index: number) =>
    `if (${condition(scope, { depth, pure: true })}) { y += ${4 * 2 ** index} }`;
  return Array.from({ length: count }, test).join("; ");
}

function logic(scope: DraftScope): string {
  scope.swarm.enable(["connective", "remainder", "variable-comparison"]);
  return `${grid(scope)}; ${tests(scope, 2, scope.dice.between(2, 3))}`;
}

/** Short programs around one extreme, where tables, words and series end. */
export const extremePrograms = family("extreme-programs", 20, [], (swarm) => {
  const { dice } = swarm;
  const scope = new DraftScope(swarm, ["x", "y"]);
  swarm.keepFinite();
  swarm.enable(["large-constant"]);
  if (swarm.permits("irrational-series") && swarm.permits("Ex") && dice.chance(0.02)) {
    const heavyTail = `x := sample_pgf(${dice.pick(["1 - sqrt(1 - s)", "(1 - sqrt(1 - s^2))/s"])}, s)`;
    return questioned({ scope, prior: "1", body: `${heavyTail}; y := x + 1; ?${dice.pick(["Ex[x]", "Ex[y]"])}` }, [
      "Pr[x < 3]",
    ]);
  }
  const followed = (opening: string, size: number) =>
    `${opening}; ${dice.chance(0.6) ? tests(scope, size, 0) : block(scope, size)}`;
  const body = dice.oneOf(
    [2.5, () => followed(wide(scope), 1)],
    [5, () => followed(far(scope), dice.between(1, 4))],
    [4, () => arithmetic(scope)],
    [2, () => logic(scope)],
  );
  return questioned({ scope, prior: "1", body });
});
