/** Loops whose termination hangs on the sizes of their steps, which may be any expression inside any construct. */
import type { Feature } from "../../cases/features.js";
import type { Option } from "./dice.js";
import type { Swarm } from "./scope.js";

function offer(swarm: Swarm, needs: Feature, ...texts: string[]): Option<string> {
  return [swarm.permits(needs) && 1, () => swarm.dice.pick(texts)];
}

/** A natural number, mostly with a mean near 1. It may read `x` and `y`. */
export function amount(swarm: Swarm, x = "x"): string {
  const named = (needs: Feature, definition: string, use: string): Option<string> => [
    swarm.permits(needs) && 0.5,
    () => {
      if (!swarm.definitions.includes(definition)) swarm.definitions.push(definition);
      return use;
    },
  ];
  return swarm.dice.oneOf(
    [1.5, () => swarm.dice.pick(["1", "1", "2", "y"])],
    offer(swarm, "bernoulli", "bernoulli(1/3)", "bernoulli(1/(y + 2))", "bernoulli(1)"),
    offer(swarm, "unif", "unif(0, 1)", "unif(0, 3)", "unif(0, 20)", "unif(0, y)", "unif(y, y + 1)"),
    offer(swarm, "binomial", "binomial(2, 1/4)", "binomial(20, 1/30)", "binomial(y, 1/2)"),
    offer(swarm, "geometric", "geometric(2/3)", "geometric(1/3)", "geometric(1)", "geometric(1 - 1/(y + 3))"),
    offer(swarm, "poisson", "poisson(1/2)", "poisson(2)", "poisson(0)", "poisson(y/2)"),
    offer(swarm, "logdist", "logdist(1/3)"),
    offer(swarm, "negbinomial", "negbinomial(2, 4/5)", "negbinomial(y, 1/2)"),
    offer(swarm, "categorical", "(0 : 2/3 + 2 : 1/3)", "(y : 1/4 + 1 : 3/4)"),
    offer(
      swarm,
      "iid",
      "iid(bernoulli(1/4), 2)",
      "iid(bernoulli(1/30), 20)",
      "iid(unif(0, 1), y)",
      "iid(bernoulli(1/2) + y, 2)",
      "iid(geometric(9/10), 6)",
      "iid([bernoulli(1/8) > y], 6)",
      "(iid(bernoulli(1/4) - 1, 6) + 6)",
      "(2 * iid(bernoulli(1/4) / 2, 6))",
    ),
    offer(swarm, "pgf", "sample_pgf((3 + s^2)/4, s)", "sample_pgf(2/(3 - s), s)", "sample_pgf(s/(2 - s), s)"),
    offer(swarm, "irrational-series", "sample_pgf(log(1 - s/2)/log(1/2), s)", "sample_pgf(3^(s - 1), s)"),
    offer(
      swarm,
      "indicator",
      "[y > 0]",
      `[not (${x} > 2)]`,
      `[${x} = 1 || y = 1]`,
      "[true]",
      "[y/(y + 1) > 1/2]",
      "[1/(y + 1)]",
    ),
    offer(swarm, "floor", "floor(y/2)", "floor(3/2)", "floor((y - 1)/2 + 1)", "(floor((y - 3)/2) + 2)"),
    offer(swarm, "remainder", "y % 2", `${x} % 2`, `${x} % (y + 1)`, "7 % 3", "(y - 2) % (y + 1)"),
    offer(swarm, "power", "y^2", "y^1", "2^y", "2^1", "-(-y)", "y^0", "(y - 1)^2", "(y - 1) * (y - 1)", "y * 2"),
    named("function", "fun toss := { nat i; { i := 0 } [1/2] { skip }; return i }", "toss(1)"),
    named("const", "const stride := 3/2 - 1/2", "stride"),
  );
}

function step(swarm: Swarm, name: string): string {
  return swarm.dice.oneOf(
    [4, () => `${name} := ${name} + ${amount(swarm)} - ${swarm.dice.between(1, 2)}`],
    [3, () => `${name} -= ${amount(swarm)}`],
    [2, () => `${name} -= 1`],
    [1, () => `{ ${name} -= 1 } [${swarm.dice.pick(["1/2", "3/4"])}] { ${name} += ${amount(swarm)} }`],
    offer(swarm, "floor", `${name} := floor(${name}/2)`, `${name} := ${name} % 3`, `${name} := unif(0, ${name})`),
  );
}

function wrapped(swarm: Swarm, core: string): string {
  const { dice } = swarm;
  const test = dice.pick(["y > 0", "x > 2", "not (x = 1)", "x = 1 || y < 2", "x * y < 3", "true"]);
  const onZ = dice.pick(["z -= 1", "z -= 1; y -= 1", "z -= 1; y += 1", "z := z - bernoulli(1/2)"]);
  return dice.oneOf(
    [5, () => core],
    [2, () => `if (${test}) { ${core} } else { ${step(swarm, dice.pick(["x", "y"]))} }`],
    [1, () => `${core}; ${step(swarm, "y")}`],
    offer(swarm, "loop", `loop(2) { ${core} }`, `loop(40) { x -= 1 }; ${core}`),
    offer(swarm, "query-block", `query { ${core} }`, `query { ${core}; observe(bernoulli(1/2) = 1) }`),
    [1.5, () => `z := ${dice.between(1, 2)}; while (z > 0) { ${onZ} }; ${core}`],
    [0.5, () => `${core}; while (bernoulli(1/3) = 1) { x -= 1 }`],
  );
}

/** A statement that bears on no guard, but calls a function that may not return. */
function hangingCall({ dice, definitions }: Swarm): string {
  const hang = dice.pick(["if (i = 1) { abort }", "{ abort } [1/3] { skip }", "while (i = 1) { skip }"]);
  definitions.push(`fun hang := { nat i; ${hang}; return 1 }`);
  return dice.pick([
    "z := hang(y)",
    "z := 2 * hang(1) + 1",
    "if (hang(y) = 0) { z := 1 }",
    "z := [y > 0 & hang(y) = 1]",
  ]);
}

/**
 * A round that seems to make progress, but undoes it or never ends, at least from some states. Its values stay
 * bounded, so that the chain shows the cycle.
 */
function stalling(swarm: Swarm): string {
  const { dice } = swarm;
  const restore = dice.pick(["x += 1", "x += 1", "x := 1 + x", "x := x * 1 + 1", "x := 3", "x += y", "x := x * 2"]);
  const drawn = dice.oneOf(
    [1, () => "2"],
    offer(swarm, "unif", "unif(0, 3)", "unif(0, 20)"),
    offer(swarm, "binomial", "binomial(20, 1/2)"),
    offer(swarm, "iid", "iid(bernoulli(1/2), 20)"),
  );
  const hanging = dice.pick([
    "z -= y",
    "if (z != 2) { z -= 1 }",
    "z := z * 1",
    "z := 3 - z",
    "{ z -= 1 } [0] { skip }",
  ]);
  return dice.oneOf(
    [3, () => `x -= 1; z := 1; while (z > 0) { z -= 1; ${restore} }`],
    [2, () => `x -= 1; z := ${dice.between(1, 2)}; while (z > 0) { ${hanging} }`],
    [2, () => `z := ${drawn}; x += 1; x -= z; if (z > ${dice.between(0, 1)}) { x := 2 } else { x := 1 }`],
    [2, () => `z := ${drawn}; if (z > 0) { x := x + z }; x := x - z`],
    [1, () => `x := ${dice.pick(["x - y", "x - x % 2", "floor((x + 1)/2)", "x - [x > 3]", "2 - x", "x * y % 5"])}`],
    [swarm.permits("function") && swarm.permits("abort") && 1, () => `x -= 1; ${hangingCall(swarm)}`],
    offer(swarm, "loop", `x -= 1; loop(1) { ${restore} }`, "x -= 20; loop(20) { x += 1 }"),
    offer(
      swarm,
      "query-block",
      `x -= 1; query { ${restore} }`,
      "query { { x -= 1; observe(false) } [1/2] { skip } }",
      "query { if (y = 1) { abort } }; x -= 1",
    ),
  );
}

/** One generation of a branching process. The mean number of children is at or near 1, and some cannot be 0. */
function branching(swarm: Swarm): string {
  const children = swarm.dice.oneOf(
    // Without a draw, `iid` would read the amount as a generating function.
    [1, () => `${amount(swarm)} + bernoulli(0)`],
    offer(swarm, "bernoulli", "2 * bernoulli(1/2)", "2 * bernoulli(3/5)", "3 * bernoulli(1/3)", "1 + bernoulli(0)"),
    offer(swarm, "unif", "unif(0, 2)", "unif(0, 3)", "unif(1, 1)"),
    offer(swarm, "geometric", "geometric(1/2)", "geometric(2/5)"),
  );
  return swarm.dice.oneOf(
    [5, () => `x := iid(${children}, x)`],
    offer(swarm, "binomial", "x := binomial(2 * x, 1/2)", "x := binomial(3 * x, 1/2)", "x := binomial(x, 1)"),
    offer(swarm, "poisson", "x := poisson(x)", "x := poisson(3 * x / 2)"),
  );
}

/** Over `x`, `y` and `z`, from any state. */
export function driftingLoop(swarm: Swarm): string {
  const { dice } = swarm;
  const either = (names: string[]) =>
    names.reduceRight((rest, name) => `if (${name} > 0) { ${step(swarm, name)} } else { ${rest} }`, "skip");
  return dice.oneOf(
    [
      8,
      () =>
        `while (${dice.pick(["x > 0", "x > 0", "x > y", "x > 0 & y < 5"])}) { ${wrapped(swarm, step(swarm, "x"))} }`,
    ],
    [1, () => `while (${dice.pick(["x > 0 || y > 0", "x + y > 0"])}) { ${either(["x", "y"])} }`],
    [swarm.permits("iid") && 4, () => `while (x > 0) { ${branching(swarm)} }`],
    [5, () => `while (x > 0) { ${stalling(swarm)} }`],
    [0.5, () => `while (x + y + z > 0) { ${either(["z", "y", "x"])} }`],
  );
}
