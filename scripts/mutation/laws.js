/** The only test that a mutant meets: a campaign that stops at its first failure, unshrunk. */
import { Checker } from "../../properties/campaign/checking/checker.js";
import { builtInEngine } from "../../properties/engines/built-in.js";
import { LAWS } from "../../properties/laws/index.js";

const [seed, runs] = process.argv.slice(2).map(Number);
const plan = { seed, laws: LAWS.map(({ name }) => name) };
const checker = await Checker.open(LAWS, builtInEngine());
const { failure } = await checker.run({
  kind: "batch",
  plan,
  from: 0,
  to: runs,
  milliseconds: Number.MAX_SAFE_INTEGER,
});
if (failure) {
  console.log(`${failure.law} fails on case ${failure.index}: ${failure.symptom}`);
  process.exitCode = 1;
}
