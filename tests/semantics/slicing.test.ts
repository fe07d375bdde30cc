/** Only what is asked is computed, in an order of the engine's own. */
import { expect, test } from "vitest";
import { infer } from "../../src/index.js";
import { decimal, exact, refusal } from "../support/answers.js";

const limits = { states: 5000 };
const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
const noisyCopy = (node: string, parent: string): string =>
  `if (${parent} = 1) { ${node} := bernoulli(3/4) } else { { ${node} := 1 } [1/4] { ${node} := 0 } }`;

/** Too entangled for any order. */
const TANGLE = [
  ...range(30).map((i) => `a${i} := bernoulli(1/3)`),
  ...range(200).map((i) => `b${i} := bernoulli((a${i % 30} + a${(i + 1 + Math.floor(i / 30) * 4) % 30})/2)`),
].join("\n");

test("a query needs only its ancestors", () => {
  expect(exact(TANGLE, "Pr[b0 = 1]", { limits })).toBe("1/3");
  expect(exact(`${TANGLE}\nobserve(b0 = 1)`, "Pr[a0 = 1]", { limits })).toBe("2/3");
});

test("a node that nothing reads keeps its divergence, its errors and its assumptions", () => {
  const ask = (statement: string) => infer(`rparam p\n${TANGLE}\n${statement}`, { queries: ["Pr[b0 = 1]"], limits });
  expect(ask("if (b9 = 1) { abort }").divergence).toMatchObject({ exact: "1/3" });
  expect(ask("while (b9 = 1) { skip }").divergence).toMatchObject({ exact: "1/3" });
  expect(refusal(() => ask("c := bernoulli(b8 + b9)"))).toMatchObject({ code: "domain" });
  expect(refusal(() => ask("loop(1/2) { c := 1 }"))).toHaveProperty("code");
  expect(ask("c := bernoulli(2*p)").assumptions?.join()).toContain("2*p");
});

test("a function that observes is kept", () => {
  const program = "fun seen := { nat v; observe(v = 1); return 0 }; x := bernoulli(1/3); y := seen(x)";
  expect(exact(program, "Ex[x]")).toBe("1");
});

/** Written level by level, with the evidence last. */
const treeOf = (size: number, first = ""): string =>
  [
    "v0 := bernoulli(1/3)",
    ...range(size - 1).map((i) => noisyCopy(`v${i + 1}`, `v${i >> 1}`)),
    first,
    ...range((size + 1) / 2).map((i) => `observe(v${size - 1 - i} = 1)`),
  ].join("\n");

test("a tree with evidence at its leaves is run branch by branch", () => {
  let likelihoods = [0, 1];
  for (let level = 0; level < 6; level++) {
    const [low, high] = likelihoods;
    likelihoods = [(0.75 * low + 0.25 * high) ** 2, (0.25 * low + 0.75 * high) ** 2];
  }
  const expected = likelihoods[1] / (likelihoods[1] + 2 * likelihoods[0]);
  expect(decimal(treeOf(127), "Pr[v0 = 1]", { limits })).toBeCloseTo(expected, 12);
});

test("evidence stays on its side of what may diverge or fail", () => {
  const answer = infer(treeOf(31, "if (v0 = 1) { abort }"), { queries: ["Pr[v0 = 1]"], normalize: false });
  expect(answer.divergence).toMatchObject({ exact: "1/3" });
  const guarded = `${treeOf(31)}\nc := bernoulli(1/v30)`;
  expect(exact(guarded, "Pr[c = 1]")).toBe("1");
  expect(refusal(() => exact(treeOf(31, "c := bernoulli(1/v30)"), "Pr[v0 = 1]"))).toMatchObject({ code: "domain" });
});
