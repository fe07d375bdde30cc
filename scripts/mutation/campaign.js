/**
 * The only test that a mutant meets: a campaign. It runs once without a mutant, and records for each case the answers
 * and the mutants that it reaches. A mutant is then asked those cases again, and the laws judge each one that changed.
 */

import { appendFileSync, readFileSync } from "node:fs";
import { Checker } from "../../properties/campaign/checking/checker.js";
import { isWrongAnswer } from "../../properties/campaign/triage/groups.js";
import { builtInEngine } from "../../properties/engines/built-in.js";
import { LAWS } from "../../properties/laws/index.js";

const COMMANDS = ["infer", "check", "equiv"];
const stryker = globalThis.__stryker__;
const task = JSON.parse(process.argv[2]);
const plan = { seed: task.seed, laws: LAWS.map(({ name }) => name) };
const engine = builtInEngine();

const failureAt = async (checker, index) =>
  (await checker.run({ kind: "batch", plan, from: index, to: index + 1, milliseconds: Infinity })).failure;

async function record({ file, first, step, runs }) {
  let exchanges = [];
  const recorded = (command) => async (request) => {
    const answer = await engine[command](request);
    exchanges.push({ command, request, answer: JSON.stringify(answer) });
    return answer;
  };
  const recorder = Object.fromEntries(COMMANDS.map((command) => [command, recorded(command)]));
  const checker = await Checker.open(LAWS, { ...recorder, describe: () => engine.describe() });
  // The instrumented code keeps hold of this object.
  stryker.mutantCoverage ??= { static: {}, perTest: {} };
  const { static: loaded, perTest } = stryker.mutantCoverage;
  const failures = [];
  const atLoad = Object.keys(loaded);
  for (let index = first; index < runs; index += step) {
    exchanges = [];
    stryker.currentTestId = "case";
    perTest.case = {};
    const failure = await failureAt(checker, index);
    if (failure) {
      failures.push(`Case ${index} fails ${failure.law} without a mutant, and is left out.`);
      continue;
    }
    const reached = [...atLoad, ...Object.keys(perTest.case)];
    appendFileSync(file, `${index} ,${reached},\t${JSON.stringify(exchanges)}\n`);
  }
  return failures;
}

/** Kept as bytes, since most lines are never read. */
function* linesIn(bytes) {
  for (let start = 0; start < bytes.length; ) {
    const [tab, end] = [bytes.indexOf(9, start), bytes.indexOf(10, start)];
    yield { head: bytes.toString("utf8", start, tab), body: bytes.subarray(tab + 1, end) };
    start = end + 1;
  }
}

async function firstChange(exchanges) {
  for (const { command, request, answer: before } of exchanges) {
    const after = JSON.stringify(await engine[command](request).catch(String));
    if (after !== before) return { command, request, before, after };
  }
  return undefined;
}

/** A crash kills a mutant too, but does not show that it is harmful. So the search goes on to a wrong answer. */
async function test({ files, id, seconds, earlier }) {
  const cases = files
    .flatMap((file) => [...linesIn(readFileSync(file))].filter(({ head }) => head.includes(`,${id},`)))
    .map(({ head, body }) => ({ index: Number.parseInt(head, 10), body }))
    .sort((a, b) => a.index - b.index);
  const checker = await Checker.open(LAWS, engine);
  const result = { reaching: cases.length, tried: 0, changed: 0, ...earlier };
  for (const { index, body } of cases.slice(result.tried)) {
    if (performance.now() > 1000 * seconds) break;
    result.tried++;
    const change = await firstChange(JSON.parse(body));
    if (!change) continue;
    result.changed++;
    result.example ??= change;
    const failure = await failureAt(checker, index);
    if (!failure) continue;
    const kill = { case: index, law: failure.law, symptom: failure.symptom };
    if (isWrongAnswer(failure)) return { ...result, killedBy: kill, harmful: true };
    result.killedBy ??= kill;
  }
  return result;
}

console.log(JSON.stringify(await (task.id === undefined ? record(task) : test(task))));
