import { expect, it, onTestFinished } from "vitest";
import * as testing from "../../properties/testing.js";
import { COMMAND } from "../support/command.js";
import { nodeCommand } from "../support/processes.js";

const COIN = "rparam p; x += bernoulli(p); observe(x = 3)";
const START = { prior: "x^2", parameters: { p: "1/4" } };

it("gives the oracles a prior and values for parameters", () => {
  const { finals, violation } = testing.chain(COIN, START);
  expect([finals[0].state, finals[0].mass.toFraction(), violation.toFraction()]).toEqual([[3n], "1/4", "3/4"]);
  const sampled = testing.sample(COIN, { ...START, seed: 4, runs: 4000 });
  expect(sampled.violations / 4000).toBeCloseTo(0.75, 1);
  expect(testing.sample(COIN, { ...START, seed: 4, runs: 4000 })).toEqual(sampled);
});

it("tests an engine that a command starts", async () => {
  const engine = testing.commandEngine(nodeCommand(COMMAND, "serve"), { timeout: 100 });
  onTestFinished(() => engine.close());
  const [{ name, passed, skipped }] = await testing.assertLaws(engine, { runs: 5, laws: testing.laws.slice(0, 1) });
  expect([name, passed + skipped]).toEqual(["adequacy", 5]);
});
