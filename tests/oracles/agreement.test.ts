import fc from "fast-check";
import { expect, test } from "vitest";
import { approximate, refuteBySampling, stateKey, unfoldChain } from "../../oracles/index.js";
import { parseCase, readCase, readValues } from "../../properties/cases/subject.js";
import { spelledPrograms } from "../../properties/generators/families/programs.js";

test("the sampler agrees with the chain on generated programs", () => {
  let informative = 0;
  for (const testCase of fc.sample(spelledPrograms.arbitrary(), { seed: 1, numRuns: 400, unbiased: true })) {
    const { programs, prior } = parseCase(testCase, readValues(readCase(testCase).settings));
    const chain = unfoldChain(programs[0], { prior });
    const claim = (label, event, mass) => ({
      label,
      event,
      lower: approximate(mass),
      upper: approximate(mass.add(chain.unexplored)),
    });
    const claims = [
      claim("violation", "violation", chain.violation),
      claim("divergence", "divergence", chain.divergence),
      ...chain.finals
        .slice(0, 5)
        .map(({ state, mass }) => claim(stateKey(state), (final) => stateKey(final) === stateKey(state), mass)),
    ];
    expect(
      refuteBySampling(programs[0], claims, { prior, seed: "test", steps: 100 }),
      testCase.programs[0],
    ).toBeUndefined();
    if (approximate(chain.unexplored) < 0.01) informative++;
  }
  expect(informative).toBeGreaterThan(320);
}, 30_000);
