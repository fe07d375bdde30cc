/** A law file with a false law and a true one. */
import { defineFamily, defineLaw, families } from "credip/testing";

console.log("a law may print");

const neverDiverges = defineLaw({
  name: "never-diverges",
  statement: "No program diverges.",
  families: [families.programs],
  check: async ({ infer, expectEqual }) => expectEqual("divergence", 0, (await infer()).divergence),
});

const coins = defineLaw({
  name: "coins",
  statement: "The engine's mean is the chain's.",
  families: [defineFamily({ name: "coins", build: ({ between }) => `x := binomial(${between(1, 5)}, 1/3)` })],
  async check({ infer, byChain, expectEqual }) {
    expectEqual("Ex[x]", byChain("Ex[x]"), (await infer({ queries: ["Ex[x]"] })).queries[0]);
  },
});

export default [neverDiverges, coins];
