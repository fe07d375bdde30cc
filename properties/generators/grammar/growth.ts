/** Programs whose posterior has no closed form, but whose moments are of interest: what steers them, and what grows. */

import type { Dice } from "./dice.js";
import type { Swarm } from "./scope.js";

export interface Steering {
  readonly shape: string;
  /** It sets `x` and `y`. */
  readonly start: string;
  readonly guard: string;
  readonly step: string;
}

const chance = (dice: Dice) => dice.pick(["1/2", "1/3", "2/3", "1/4", "3/5"]);

/** Its tail falls fast, so that a short chain sees most of it. */
export function lightDraw(swarm: Swarm): string {
  const { dice } = swarm;
  return dice.oneOf(
    [3, () => `geometric(${dice.pick(["1/2", "2/3", "3/4"])})`],
    [swarm.permits("poisson") && 2, () => `poisson(${dice.pick(["1/2", "1", "3/2"])})`],
    [swarm.permits("logdist") && 0.3, () => "logdist(1/3)"],
    [swarm.permits("negbinomial") && 0.3, () => "negbinomial(2, 3/4)"],
  );
}

const origin = (swarm: Swarm) =>
  swarm.dice.oneOf([3, () => `${swarm.dice.between(1, 4)}`], [1, () => "unif(0, 3)"], [2, () => lightDraw(swarm)]);

/** `x < y + offset`, in one of its spellings. */
function below(dice: Dice, offset: number): string {
  return dice.pick([
    `x < y + ${offset}`,
    `x + 1 <= y + ${offset}`,
    `y + ${offset} - x > 0`,
    `not (x - ${offset} >= y)`,
    `2 * x < 2 * y + ${2 * offset}`,
    `x / 2 < (y + ${offset}) / 2`,
  ]);
}

const move = (dice: Dice, name: string, isRising = false) => {
  const [rise, fall] = [dice.between(1, 2), dice.between(1, 2)];
  const up = isRising ? dice.pick(["3/4", "4/5"]) : dice.pick(rise > fall ? ["1/8", "1/5"] : ["1/5", "1/4", "1/3"]);
  return `{ ${name} += ${rise} } [${up}] { ${name} -= ${fall} }`;
};

type Maker = (swarm: Swarm) => Omit<Steering, "shape">;

const offspring = (dice: Dice, isRising: boolean) =>
  dice.pick(
    isRising
      ? ["unif(0, 3)", "3 * bernoulli(2/3)", "poisson(2)"]
      : ["2 * bernoulli(1/4)", "poisson(1/2)", "geometric(3/4)"],
  );

const STEERINGS: Readonly<Record<string, readonly [weight: number, Maker]>> = {
  coin: [
    5,
    ({ dice }) => ({ start: "skip", guard: `bernoulli(${dice.pick(["1/2", "1/3", "1/4", "1/5"])})`, step: "skip" }),
  ],
  streak: [
    2,
    ({ dice }) => ({ start: "skip", guard: `x < ${dice.between(1, 2)}`, step: "{ x += 1 } [4/5] { x := 0 }" }),
  ],
  countdown: [
    2,
    (swarm) => ({
      start: `x := ${origin(swarm)}`,
      guard: swarm.dice.pick(["x > 0", "x > 1", "x > 0 & y < 2"]),
      step: swarm.dice.pick([
        "x -= 1",
        "x -= unif(0, 2)",
        `x -= ${lightDraw(swarm)}`,
        "{ x -= 1 } [2/3] { y += 1 }",
        "x := floor(x / 2)",
      ]),
    }),
  ],
  walk: [3, (swarm) => ({ start: `x := ${origin(swarm)}`, guard: "x > 0", step: move(swarm.dice, "x") })],
  "two-walks": [
    2,
    (swarm) => {
      const { dice } = swarm;
      const step = (name: string) => (dice.chance(0.6) ? `${name} -= 1` : `{ ${name} += 1 } [1/8] { ${name} -= 1 }`);
      return {
        start: `x := ${origin(swarm)}; y := ${origin(swarm)}`,
        guard: `x > 0 ${dice.pick(["&", "||"])} y > 0`,
        step: `{ ${step("x")} } [${chance(dice)}] { ${step("y")} }`,
      };
    },
  ],
  chase: [
    2,
    (swarm) => ({
      start: `y := ${origin(swarm)}`,
      guard: below(swarm.dice, swarm.dice.between(0, 2)),
      step: swarm.dice.pick([
        "x += bernoulli(2/3)",
        "x += unif(0, 2)",
        "{ x += 2 } [3/4] { y += 1 }",
        `x += ${lightDraw(swarm)}`,
      ]),
    }),
  ],
  barrier: [
    1.5,
    (swarm) => ({
      start: `x := ${swarm.dice.between(1, 2)}; y := ${swarm.dice.pick(["5", "30", "2 + geometric(3/4)"])}`,
      guard: "0 < x & x < y",
      step: `{ x += 1 } [${swarm.dice.pick(["1/2", "1/3", "2/3"])}] { x -= 1 }`,
    }),
  ],
  thinning: [
    1.5,
    (swarm) => ({
      start: `x := ${origin(swarm)}`,
      guard: `x > ${swarm.dice.between(0, 1)}`,
      step: `x := ${swarm.dice.pick(["binomial(x, 1/2)", "unif(0, x)", "poisson(x / 3)", "binomial(x + 1, 1/4)"])}`,
    }),
  ],
  branching: [
    1.5,
    ({ dice }) => ({
      start: `x := ${dice.between(1, 2)}`,
      guard: "x > 0",
      step: `x := iid(${offspring(dice, false)}, x)`,
    }),
  ],
  escape: [
    1.5,
    ({ dice }) => ({
      start: `x := ${dice.between(1, 2)}`,
      guard: "x > 0",
      step: dice.chance(0.4) ? `x := iid(${offspring(dice, true)}, x)` : move(dice, "x", true),
    }),
  ],
  urn: [1, () => ({ start: "x := 1; y := 1", guard: "bernoulli(1/2)", step: "{ x += 1 } [x / (x + y)] { y += 1 }" })],
};

export function steering(swarm: Swarm): Steering {
  const options = Object.entries(STEERINGS).map(
    ([shape, [weight, make]]) => [weight, () => ({ shape, ...make(swarm) })] as const,
  );
  return swarm.dice.oneOf(...options);
}

/** A statement that changes `u` or `v`. With `isTame`, they grow no faster than a polynomial in the rounds. */
export function growth(swarm: Swarm, isTame: boolean, depth = 1): string {
  const { dice } = swarm;
  const [own, other] = dice.chance(0.7) ? ["u", "v"] : ["v", "u"];
  const source = own === "u" || !isTame ? dice.pick([other, "x", "y"]) : "x";
  const part = () => growth(swarm, isTame, depth - 1);
  const test = () =>
    dice.pick([`x = ${dice.between(0, 2)}`, "x % 2 = 0", `${own} < ${dice.between(1, 4)}`, `${own} % 3 != 2`, "x > y"]);
  return dice.oneOf(
    [4, () => `${own} += ${dice.pick(["1", "1", "2", "bernoulli(1/2)", "unif(1, 3)", lightDraw(swarm)])}`],
    [3, () => `${own} += ${source}`],
    [1, () => `${own} += ${dice.pick([`x * ${source}`, `${source} % 3`, `floor(${source} / 2)`, `[${source} > 1]`])}`],
    [
      1.5,
      () =>
        `${own} += ${dice.pick([`binomial(${source}, 1/2)`, `unif(0, ${source})`, `poisson(${source} / 2)`, `iid(unif(0, 2), ${source})`])}`,
    ],
    [0.5, () => `${own} := ${own} + 1 : 1/2 + ${source} : 1/2`],
    [0.7, () => `${own} ${dice.pick([":= 0", "-= 1", `:= ${source}`, `:= binomial(${own}, 1/2) + 1`])}`],
    [!isTame && 3, () => `${own} := ${dice.between(2, 3)} * ${own} + ${dice.pick(["1", "1", source])}`],
    [
      !isTame && 0.7,
      () =>
        `${own} := ${dice.pick([`${own} * ${other} + 1`, `${own} * unif(0, 2) + 1`, `iid(unif(0, 3), ${own} + 1)`])}`,
    ],
    [depth > 0 && 1.5, () => `{ ${part()} } [${chance(dice)}] { ${dice.chance(0.5) ? "skip" : part()} }`],
    [depth > 0 && 1, () => `if (${test()}) { ${part()} } else { ${dice.chance(0.5) ? "skip" : part()} }`],
    [depth > 0 && 0.4, () => `while (bernoulli(1/4)) { ${part()} }`],
    [depth > 0 && swarm.has("query-block") && 0.5, () => `query { ${part()}; ${mishap(swarm, "observe(false)")} }`],
  );
}

const mishap = ({ dice }: Swarm, statement: string) => `{ ${statement} } [${dice.pick(["1/10", "1/4"])}] { skip }`;

/** Something that ends a run early. */
export function interruption(swarm: Swarm): string {
  const { dice } = swarm;
  return dice.oneOf(
    [2, () => mishap(swarm, "observe(false)")],
    [2, () => `observe(${dice.pick(["u != 2", "x != 3", "u + v < 9", "u * v != 2", "v % 3 != 1"])})`],
    [1, () => mishap(swarm, "abort")],
  );
}

export function moment(swarm: Swarm, names: readonly string[]): string {
  const { dice } = swarm;
  const [first, second] = [dice.chance(0.6) ? names[0] : dice.pick(names), dice.pick(names)];
  const quantity = dice.oneOf(
    [8, () => first],
    [2, () => `${first} + 2 * ${second}`],
    [1.5, () => `${first} * ${second}`],
    [1.5, () => `${first} - 3 * ${second}`],
    [1, () => `(${first} - 2)^2`],
    [
      1,
      () =>
        dice.pick([
          `${first} * [${second} > 1]`,
          `${first} / (${second} + 1)`,
          `floor(${first} / 3)`,
          `-${first} * (${second} % 2)`,
        ]),
    ],
  );
  return `${swarm.permits("Var") && dice.chance(0.3) ? "Var" : "Ex"}[${quantity}]`;
}
