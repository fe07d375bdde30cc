import { expect, test } from "vitest";
import {
  approximate,
  clopperPearson,
  countWhere,
  refuteBySampling,
  sampleProgram,
  stateKey,
  unfoldChain,
} from "../../oracles/index.js";
import { DOMAIN_ERRORS, eventsOf, KNOWN, load } from "./known.js";

function sample(text, options = {}) {
  return sampleProgram(load({ text }).program, { seed: "test", runs: 2000, ...options });
}

const claimOf = (label, event, p, normalized = false) => ({ label, event, lower: p, upper: p, normalized });

test.each(KNOWN)("$name: frequencies fit the known values and the chain", (known) => {
  const { program, prior } = load(known);
  const chain = unfoldChain(program, { prior });
  const claims = [
    ...eventsOf(known).map(({ label, event, truth }) => claimOf(label, event, approximate(truth.lower))),
    ...chain.finals.slice(0, 10).map(({ state, mass }) => ({
      ...claimOf(stateKey(state), (final) => stateKey(final) === stateKey(state), approximate(mass)),
      upper: approximate(mass.add(chain.unexplored)),
    })),
  ];
  expect(refuteBySampling(program, claims, { prior, seed: "test", runs: 4000, steps: 100 })).toBeUndefined();
  const { unfinished } = sampleProgram(program, { prior, seed: "test", runs: 200 });
  if (!/trap|query/.test(known.name)) expect(unfinished).toBe(0);
});

test.each(DOMAIN_ERRORS)("refuses %j with its position", (text) => {
  expect(() => sample(text)).toThrow(
    expect.objectContaining({ code: "domain", at: expect.objectContaining({ line: 2 }) }),
  );
});

test("the seed decides the sample", () => {
  const text = "x := geometric(1/2)";
  expect(sample(text)).toEqual(sample(text));
  expect(sample(text, { seed: "other" })).not.toEqual(sample(text));
});

test.each(["x := geometric(1/10^30)", "x := unif(0, 10^30)"])("the low bits of %s are random", (text) => {
  const result = sample(text);
  expect(countWhere(result, ([x]) => x % 2n === 1n) / 2000).toBeCloseTo(0.5, 1);
  expect(countWhere(result, ([x]) => x > 10n ** 28n)).toBeGreaterThan(1900);
});

test("an unfinished run is neither accepted nor rejected", () => {
  const text = "x := bernoulli(1/2); while (x = 1) { y += 1 }";
  const { finals, violations, divergences, unfinished } = sample(text);
  expect([violations, divergences, finals[0].count + unfinished]).toEqual([0, 0, 2000]);
  const refute = (p) =>
    refuteBySampling(load({ text }).program, [claimOf("v", "violation", p)], { seed: "test", steps: 10 });
  expect([refute(0), refute(0.5)]).toEqual([undefined, undefined]);
  expect(refute(0.7)).toBeDefined();
});

test("a wrong claim is refuted by fresh runs, and a right one is not", () => {
  const { program } = load({ text: "x := unif(0, 3); observe(x > 0)" });
  const isOne = ([x]) => x === 1n;
  const claims = [claimOf("right", isOne, 1 / 3, true), claimOf("wrong", isOne, 1 / 4, true)];
  const refutation = refuteBySampling(program, claims, { seed: "test", runs: 2000 });
  expect(refutation).toMatchObject({ claim: { label: "wrong" }, runs: 50_000 });
  expect(refutation.lower).toBeGreaterThan(1 / 4);
  expect(refutation.upper).toBeGreaterThan(1 / 3);
});

test("Clopper-Pearson bounds solve their defining equations", () => {
  expect(clopperPearson(0, 10, 0.05)).toEqual({ lower: 0, upper: expect.closeTo(1 - 0.025 ** (1 / 10), 10) });
  expect(clopperPearson(1000, 1000, 1e-15).lower).toBeCloseTo(5e-16 ** (1 / 1000), 10);
  expect(clopperPearson(1, 40, 0.1).lower).toBeCloseTo(1 - 0.95 ** (1 / 40), 10);
  expect(clopperPearson(5, 10, 0.05)).toEqual({
    lower: expect.closeTo(0.187086, 6),
    upper: expect.closeTo(0.812914, 6),
  });
  expect(clopperPearson(0, 0, 0.05)).toEqual({ lower: 0, upper: 1 });
});
