import { describe, expect, test } from "vitest";
import { Checker } from "../../properties/campaign/checking/checker.js";
import { shortfallOf } from "../../properties/campaign/reports/sufficiency.js";
import { builtInEngine } from "../../properties/engines/built-in.js";
import { misanswers } from "../../properties/faults/fault.js";
import { LAWS } from "../../properties/laws/index.js";
import * as lazy from "./lazy-engines.js";
import { caseOf, lawNamed, outcomeOf } from "./support.js";

const { alwaysSays, faulty, onlyVerdicts } = lazy;

/** What a campaign of this law alone comes to. */
async function resultOf(law, engine, runs) {
  const checker = await Checker.open([lawNamed(law)], engine);
  const { tally, failure } = await checker.run({
    kind: "batch",
    plan: { seed: 1, laws: [law] },
    from: 0,
    to: runs,
    milliseconds: Infinity,
  });
  if (failure) return "finding";
  return shortfallOf({ laws: Object.values(tally.laws), commands: tally.commands }) ? "too little" : "green";
}

const AT_ZERO = { verdict: "different", counterexample: { state: {} } };

/** For each law, the laziest wrong engines that it must not let through. */
const LAZIEST = {
  adequacy: {
    idle: lazy.idle,
    "always undefined": lazy.alwaysUndefined,
    sloppy: lazy.sloppy,
    "assumes anything": lazy.assumesAnything,
  },
  sampling: { idle: lazy.idle, "moves wide mass": faulty("wide-mass-moved") },
  queries: {
    "always undefined": lazy.alwaysUndefined,
    "infinite means": lazy.infiniteMeans,
    "hides a mean": faulty("wide-violation-hides-mean"),
  },
  mass: { idle: lazy.idle, "always undefined": lazy.alwaysUndefined, sloppy: lazy.sloppy },
  linearity: { "always undefined": lazy.alwaysUndefined, sloppy: lazy.sloppy },
  "pass-through": { idle: lazy.idle, "always undefined": lazy.alwaysUndefined },
  bounds: { idle: lazy.idle, "infinite means": lazy.infiniteMeans },
  moments: { idle: lazy.idle, "always undefined": lazy.alwaysUndefined },
  runs: { idle: lazy.idle, "always undefined": lazy.alwaysUndefined },
  numeric: { idle: lazy.idle, "always undefined": lazy.alwaysUndefined },
  reduction: { idle: lazy.idle, "always undefined": lazy.alwaysUndefined },
  parameters: { idle: lazy.idle, "always undefined": lazy.alwaysUndefined },
  optimum: { unbeatable: lazy.unbeatable, "always undefined": lazy.alwaysUndefined },
  unrolling: { idle: lazy.idle },
  unfolding: { idle: lazy.idle, "always undefined": lazy.alwaysUndefined },
  "solved-loops": { idle: lazy.idle, sloppy: lazy.sloppy },
  termination: {
    "always proved": onlyVerdicts(alwaysSays({ verdict: "inductive", termination: "proved" })),
    "always refuted": alwaysSays({ verdict: "inductive", termination: "refuted" }),
  },
  "second-order": { "always different": alwaysSays({ verdict: "different" }), "always at zero": alwaysSays(AT_ZERO) },
  "equivalence-is-sound": {
    "always equivalent": alwaysSays({ verdict: "equivalent" }),
    "always different": alwaysSays({ verdict: "different" }),
    "always at zero": alwaysSays(AT_ZERO),
  },
  "equivalence-is-complete": { "compares text": lazy.comparesText },
  "counterexamples-are-real": {
    "always at zero": alwaysSays(AT_ZERO),
    "always equivalent": alwaysSays({ verdict: "equivalent" }),
  },
  invariants: {
    "always inductive": alwaysSays({ verdict: "inductive" }),
    "always different": alwaysSays({ verdict: "different" }),
  },
  "park-induction": {
    "always inductive": onlyVerdicts(alwaysSays({ verdict: "inductive" })),
    "never the least": alwaysSays({ verdict: "different", counterexample: { state: {}, against: "loop" } }),
  },
  annotations: {
    "refuses every invariant": lazy.refusesInvariants,
    "the same without `check`": lazy.onlyInference(lazy.refusesInvariants),
  },
  synthesis: {
    "always different": alwaysSays({ verdict: "different" }),
    "always equivalent": alwaysSays({ verdict: "equivalent" }),
  },
  "round-trip": { idle: lazy.idle, "always undefined": lazy.alwaysUndefined },
  assumptions: { idle: lazy.idle, "assumes the impossible": lazy.assumesTheImpossible },
  refusal: { "assumes all valid": lazy.assumesValid, crashes: lazy.refusing(1, "crash"), "gives up": lazy.refusing(1) },
};

describe.each(LAWS.map(({ name }) => name))("the law %s", (law) => {
  test("passes nothing of an engine that says nothing", async () => {
    expect(await resultOf(law, lazy.vague, 12)).toBe("too little");
  });

  test.each(Object.keys(LAZIEST[law]))("does not let through: %s", async (name) => {
    expect(
      await resultOf(law, LAZIEST[law][name], name === "infinite means" || name === "assumes anything" ? 400 : 40),
    ).not.toBe("green");
  });
});

test.each(["adequacy", "sampling", "mass", "unfolding"])("exact totals alone are no evidence for %s", async (law) => {
  expect(await resultOf(law, lazy.exactOnTotals, 40)).toBe("too little");
});

const thorough = (program, inputs = {}) => caseOf(program, { budget: "20000", ...inputs });
const WALK = "nat x; nat y; nat c; while (c = 0) { x += 1; y += x; c := bernoulli(1/3) }";
const pairAfter = (draw) =>
  caseOf(
    [0, 1].map((y) => `nat x; nat y; x := ${draw}; y := ${y}`),
    { command: "equiv" },
  );

test.each([
  ["wide-mass-moved", "adequacy", caseOf("x := unif(1, 100)")],
  ["wide-mass-moved-unseen", "adequacy", caseOf("x := unif(1, 100)")],
  ["wide-mass-moved-unseen", "adequacy", caseOf("x := unif(1, 1000)")],
  ["wide-mass-moved", "sampling", caseOf("x := unif(1, 100)")],
  ["far-value-moved", "adequacy", caseOf("x := geometric(1/20)")],
  ["far-value-moved-unseen", "adequacy", caseOf("x := geometric(1/20)")],
  ["far-value-moved", "adequacy", thorough("x := geometric(1/3)")],
  ["unsolved-mean-high", "queries", caseOf(WALK, { queries: "Ex[y]" })],
  ["wide-violation-hides-mean", "queries", caseOf("x := unif(1, 6)", { queries: "Ex[x]" })],
  ["wide-pair-equivalent", "equivalence-is-sound", pairAfter("unif(1, 1000)")],
  ["wide-pair-equivalent", "equivalence-is-sound", pairAfter("unif(1, 1000000)")],
])("%s fails %s, but the real engine does not: %j", async (fault, law, testCase) => {
  expect(await outcomeOf(law, testCase, faulty(fault))).toMatchObject({ kind: "fail" });
  expect((await outcomeOf(law, testCase, builtInEngine())).kind).not.toBe("fail");
});

test("an engine without residues is asked for each state instead", async () => {
  const context = {
    engine: faulty("wide-mass-moved-unseen"),
    tolerance: 0,
    features: new Set(["unif", "large-constant"]),
  };
  const { actual } = await lawNamed("adequacy").check(caseOf("x := unif(1, 100)"), context);
  expect(actual).toMatch(/^Pr\[x = \d+\]/);
});

test("a pass says whether it was exact", async () => {
  const blurring = misanswers((answer) => ({
    ...answer,
    violation: { lower: "0", upper: "1/1000" },
    posterior: undefined,
    queries: answer.queries.map(({ query, value }) => ({
      query,
      value: { lower: value.exact, upper: `${value.exact} + 1/1000` },
    })),
  }));
  const evidenceOf = async (program, engine) => (await outcomeOf("adequacy", caseOf(program), engine)).evidence;
  expect(await evidenceOf("x := bernoulli(1/3)", builtInEngine())).toBe("exact");
  expect(await evidenceOf("x := geometric(1/3)", builtInEngine())).toBe("interval");
  expect(await evidenceOf("x := bernoulli(1/3)", blurring(builtInEngine()))).toBe("interval");
});

test("the chain judges Park induction for an engine that has only `check`", async () => {
  expect(await resultOf("park-induction", onlyVerdicts(builtInEngine()), 15)).toBe("green");
});
