import { readFileSync } from "node:fs";
import { join } from "node:path";
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { credip, scratchFolder } from "../support/command.js";

const RETRY = "while (x = 0) { { x := unif(1, 3) } [1/3] { skip } }\nobserve(x < 3)\n?Ex[x]";
const run = (command, input, ...words) => credip([command, "-", "--json", ...words], { input });

test("chain answers the file's queries and the flags' exactly", () => {
  const answer = run("chain", RETRY, "--query", "Var[x]", "--query", "Pr[x - 2]", "--top", "1").json();
  expect(answer).toMatchObject({
    status: "exact",
    violation: { exact: "1/3", decimal: "0.333333333333333333" },
    states: [{ state: { x: "1" }, value: { exact: "1/2" } }],
    queries: [
      { query: "Ex[x]", value: { exact: "3/2" } },
      { query: "Var[x]", value: { exact: "1/4" } },
      { distribution: { masses: [{ at: "-1", value: { exact: "1/2" } }], rest: { exact: "1/2" } } },
    ],
  });
});

test("chain gives bounds from an infinite prior", () => {
  const flags = [
    "--prior",
    "p/(1 - (1 - p)*x)",
    "--param",
    "p=1/2",
    "--query",
    "Pr[x = 1]",
    "--query",
    "Ex[1 - x]",
    "--no-normalize",
  ];
  const { status, queries } = run("chain", "nat x; rparam p; observe(x > 0)", ...flags).json();
  expect(status).toBe("bounds");
  expect(queries[0].value.lower).toBe("1/4");
  expect(new Fraction(queries[0].value.upper).valueOf()).toBeCloseTo(0.25, 12);
  const [lower, upper] = [new Fraction(queries[1].value.lower), new Fraction(queries[1].value.upper)];
  expect([lower.lte(-0.5), upper.gte(-0.5), upper.sub(lower).valueOf() < 1e-12]).toEqual([true, true, true]);
});

test("an undefined posterior is an answer", () => {
  const result = run("chain", "observe(x = 1)\n?Ex[x]");
  expect([result.status, result.json().status, result.json().queries]).toEqual([0, "undefined", [{ query: "Ex[x]" }]]);
});

test("chain exports a stochastic matrix in three formats", () => {
  const [json, dot, prism] = ["a.json", "a.dot", "a.prism"].map((name) => join(scratchFolder(), name));
  const program = "{ x := 1 } [1/3] { x := poisson(1) }; observe(x > 0)";
  expect(run("chain", program, "--export", json, "--export", dot, "--export", prism).status).toBe(0);
  const { configurations } = JSON.parse(readFileSync(json, "utf8"));
  expect(configurations[0]).toMatchObject({ kind: "running", next: "[1/3]", line: 1, values: ["0"] });
  expect(new Set(configurations.map(({ kind }) => kind))).toEqual(
    new Set(["running", "final", "violation", "unexplored"]),
  );
  for (const { kind, transitions } of configurations) {
    const sum = transitions.reduce((mass, { probability }) => mass.add(probability), new Fraction(0));
    expect(sum.toFraction()).toBe(kind === "running" ? "1" : "0");
  }
  expect(readFileSync(dot, "utf8")).toContain('0 -> 2 [label="1/3"];');
  expect(readFileSync(prism, "utf8")).toContain("[] s=0 -> 2/3 : (s'=1) + 1/3 : (s'=2);");
});

test("sample gives intervals that hold the true values, and repeats with its seed", () => {
  const words = ["--query", "Pr[x = 1]", "--runs", "3000", "--confidence", "0.9999", "--seed", "5"];
  const answer = run("sample", RETRY, ...words).json();
  const holds = ({ lower, upper }, p) => lower < p && p < upper && upper - lower < 0.1;
  expect([holds(answer.violation, 1 / 3), holds(answer.queries[1].value, 1 / 2)]).toEqual([true, true]);
  expect(answer.queries[0].moment.estimate).toBeCloseTo(1.5, 1);
  expect(run("sample", RETRY, ...words).json()).toEqual(answer);
});

test.each(["chain", "sample"])("%s refuses with the contract's exit codes", (command) => {
  const outcome = (text) => {
    const result = run(command, text);
    return [result.status, result.json().error.code, result.json().error.line];
  };
  expect(outcome("x := unif(0, 1)\nx := x / 2")).toEqual([2, "domain", 2]);
  expect(outcome("rparam p\nx := bernoulli(p)")).toEqual([3, "unsupported", 2]);
});

test("sample makes fewer runs by default when they never end", () => {
  expect(run("sample", "while (true) { x += 1 }").json()).toMatchObject({ runs: 1500, unfinished: 1500, accepted: 0 });
});
