/** Programs that grow in one direction, each with the answer to its query in closed form. */

export interface Family {
  readonly name: string;
  readonly usualSize: number;
  program(size: number): string;
  answer(size: number): string;
}

const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

export const FAMILIES: readonly Family[] = [
  {
    name: "variables: a bit through relays",
    usualSize: 30,
    program: (n) => `b0 := bernoulli(1/2)
      ${lines(n, (i) => `{ b${i + 1} := 1 - b${i} } [1/10] { b${i + 1} := b${i} }`)}
      observe(b${n} = 1)
      ?Pr[b0 = 1]`,
    answer: (n) => `(1 + (4/5)^${n})/2`,
  },
  {
    name: "variables: independent waits",
    usualSize: 10,
    program: (n) => `${lines(n, (i) => `w${i} := geometric(1/${i + 2}); observe(w${i} > 0)`)}
      ?Ex[${lines(n, (i) => `w${i} +`)} 0]`,
    answer: (n) => `${n} * (${n} + 3)/2`,
  },
  {
    name: "constants: a threshold",
    usualSize: 200,
    program: (n) => `x := geometric(1/100); observe(x >= ${n}); ?Ex[x]`,
    answer: (n) => `${n} + 99`,
  },
  {
    name: "constants: a modulus",
    usualSize: 12,
    program: (n) => `x := geometric(1/3); ?Pr[x % ${n} = 1]`,
    answer: (n) => `(2/9)/(1 - (2/3)^${n})`,
  },
  {
    name: "statements: a sum of coins",
    usualSize: 50,
    program: (n) => `${lines(n, () => "x += bernoulli(1/3)")}; observe(x > 0); ?Ex[x]`,
    answer: (n) => `(${n}/3)/(1 - (2/3)^${n})`,
  },
  {
    name: "statements: thinning",
    usualSize: 20,
    program: (n) => `${lines(n, () => "x := binomial(x, 1/2); x += poisson(1)")}; ?Ex[x]`,
    answer: (n) => `2 - 2/2^${n}`,
  },
  {
    name: "control states: timed stages",
    usualSize: 20,
    program: (n) => `while (stage < ${n}) { stage += bernoulli(1/3); time += 1 }; ?Ex[time]`,
    answer: (n) => `3 * ${n}`,
  },
  {
    name: "control states: gambler's ruin",
    usualSize: 30,
    program: (n) => `x := 1; while (x > 0 & x < ${n}) { { x += 1 } [2/3] { x -= 1 } }; ?Pr[x = 0]`,
    answer: (n) => `1 - (1/2)/(1 - 1/2^${n})`,
  },
];
