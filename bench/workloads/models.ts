/** Models of count data with any number of observations. Each has its answer by a plain sum of its own, in doubles. */
import seedrandom from "seedrandom";

export interface Model {
  readonly name: string;
  readonly usualSize: number;
  program(size: number): string;
  answer(size: number): number;
}

/** The same for every run. */
function countsWith(size: number, rateAt: (index: number, random: () => number) => number): number[] {
  const random = seedrandom("counts");
  return Array.from({ length: size }, (_, index) => {
    const least = Math.exp(-rateAt(index, random));
    let count = 0;
    for (let product = random(); product > least; product *= random()) count++;
    return count;
  });
}

const RATES = "first ~ geometric(0.1)\nsecond ~ geometric(0.1)";

/** Beyond these, the prior is below the precision of a double. */
const TENTHS = Array.from({ length: 350 }, (_, index) => index);

const logPrior = (tenths: number): number => tenths * Math.log(0.9);

/** Without the factorial, which is the same for all rates. */
const logPoisson = (count: number, rate: number): number => (count === 0 ? 0 : count * Math.log(rate)) - rate;

function logSum(logs: readonly number[]): number {
  const top = logs.reduce((most, log) => Math.max(most, log));
  return top + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - top), 0));
}

function meanOf(values: readonly number[], logs: readonly number[]): number {
  const total = logSum(logs);
  return values.reduce((sum, value, index) => sum + value * Math.exp(logs[index] - total), 0);
}

/** The mean of `first`, from the logarithm of the data's likelihood, given each count's under the two rates. */
function meanOfFirst(counts: readonly number[], logLikelihood: (first: number[], second: number[]) => number): number {
  const chances = TENTHS.map((tenths) => counts.map((count) => Math.exp(logPoisson(count, tenths / 10))));
  const logs = TENTHS.map((first) =>
    TENTHS.map((second) => logPrior(first + second) + logLikelihood(chances[first], chances[second])),
  );
  return meanOf(TENTHS, logs.map(logSum));
}

const changing = (size: number): number[] => countsWith(size, (index) => (index < 0.4 * size ? 3 : 1.3));
const mixed = (size: number): number[] => countsWith(size, (_, random) => (random() < 0.5 ? 0.8 : 3.2));
const sticky = (size: number): number[] => countsWith(size, (index) => (index % 10 < 5 ? 0.8 : 3.2));
const sighted = (size: number): number[] => countsWith(size, () => 16);

const ANIMALS = Array.from({ length: 250 }, (_, index) => index);
const LOG_FACTORIALS = ANIMALS.map((n) => ANIMALS.slice(1, n + 1).reduce((sum, k) => sum + Math.log(k), 0));

const poisson = (count: number, rate: number): number => Math.exp(logPoisson(count, rate) - LOG_FACTORIALS[count]);

const binomial = (k: number, n: number, p: number): number =>
  k > n ? 0 : Math.exp(LOG_FACTORIALS[n] - LOG_FACTORIALS[k] - LOG_FACTORIALS[n - k]) * p ** k * (1 - p) ** (n - k);

export const MODELS: readonly Model[] = [
  {
    name: "change point",
    usualSize: 80,
    program: (size) => `const counts := [${changing(size)}]
      ${RATES}
      change ~ unif(0, len(counts) - 1)
      for i in 0..len(counts) - 1 {
        if (i < change) { observe(counts[i] ~ poisson(first/10)) } else { observe(counts[i] ~ poisson(second/10)) }
      }
      ?Ex[change]`,
    answer(size) {
      const counts = changing(size);
      const logEvidence = (part: readonly number[]): number => {
        const sum = part.reduce((total, count) => total + count, 0);
        return logSum(TENTHS.map((t) => logPrior(t) + logPoisson(sum, t / 10) - ((part.length - 1) * t) / 10));
      };
      const places = counts.map((_, index) => index);
      return meanOf(
        places,
        places.map((at) => logEvidence(counts.slice(0, at)) + logEvidence(counts.slice(at))),
      );
    },
  },
  {
    name: "mixture",
    usualSize: 100,
    program: (size) => `const counts := [${mixed(size)}]
      ${RATES}
      for count in counts { { observe(count ~ poisson(first/10)) } [1/2] { observe(count ~ poisson(second/10)) } }
      ?Ex[first]`,
    answer: (size) =>
      meanOfFirst(mixed(size), (first, second) => first.reduce((sum, own, at) => sum + Math.log(own + second[at]), 0)),
  },
  {
    name: "hidden Markov model",
    usualSize: 30,
    program: (size) => `const counts := [${sticky(size)}]
      ${RATES}
      for count in counts {
        if (state = 0) { observe(count ~ poisson(first/10)); state ~ bernoulli(0.2) }
        else { observe(count ~ poisson(second/10)); state ~ bernoulli(0.8) }
      }
      ?Ex[first]`,
    answer: (size) =>
      meanOfFirst(sticky(size), (first, second) => {
        let [share, log] = [1, 0];
        for (const [at, own] of first.entries()) {
          const [inFirst, inSecond] = [share * own, (1 - share) * second[at]];
          if (inFirst + inSecond === 0) return -1e9;
          share = (0.8 * inFirst + 0.2 * inSecond) / (inFirst + inSecond);
          log += Math.log(inFirst + inSecond);
        }
        return log;
      }),
  },
  {
    name: "survey",
    usualSize: 10,
    program: (size) => `const counts := [${sighted(size)}]
      animals ~ poisson(80)
      for count in counts {
        animals := binomial(animals, 1/4) + poisson(60)
        observe(count ~ binomial(animals, 1/5))
      }
      ?Ex[animals]`,
    answer(size) {
      const thinning = ANIMALS.map((left) => ANIMALS.map((n) => binomial(left, n, 1 / 4)));
      const arrivals = ANIMALS.map((n) => poisson(n, 60));
      let masses = ANIMALS.map((n) => poisson(n, 80));
      for (const count of sighted(size)) {
        const left = thinning.map((row) => row.reduce((sum, chance, n) => sum + chance * masses[n], 0));
        const next = ANIMALS.map(
          (n) =>
            binomial(count, n, 1 / 5) * left.slice(0, n + 1).reduce((sum, own, k) => sum + own * arrivals[n - k], 0),
        );
        const total = next.reduce((sum, mass) => sum + mass);
        masses = next.map((mass) => mass / total);
      }
      return masses.reduce((sum, mass, n) => sum + n * mass, 0);
    },
  },
];
