/** In-process times, beside a peer's in the same run and the published ones. */
import type { Engine } from "../../properties/engines/engine.js";
import { ProtocolEngine } from "../../properties/engines/protocol.js";
import { isRefusal, messageOf } from "../../properties/engines/refusals.js";
import { chosen, failure, type Settings } from "../measuring/settings.js";
import { geometricMean, type Summary, summarize, warmTime } from "../measuring/statistics.js";
import { figure, table, withSpread } from "../measuring/table.js";
import { ask, type Job, jobsIn, solve } from "../workloads/jobs.js";
import { type Judge, judgeOf } from "../workloads/judge.js";
import { publishedTimes } from "../workloads/published.js";

/** A peer is asked again only while that stays short. */
const PEER_MILLISECONDS = 3000;

/** The time, or why there is none. Starting the peer is not counted. */
async function timePeer(peer: Engine, job: Job, judge: Judge, repetitions: number): Promise<Summary | string> {
  const times: number[] = [];
  while (times.length < repetitions && times.reduce((sum, time) => sum + time, 0) < PEER_MILLISECONDS) {
    await peer.describe();
    const start = performance.now();
    const answer = await ask(peer, job);
    times.push(performance.now() - start);
    if (isRefusal(answer)) return answer.error.code;
    try {
      judge(answer);
    } catch (error) {
      return messageOf(error);
    }
  }
  return summarize(times);
}

/** The runtime needs seconds to compile the engine, which would otherwise count against the first programs. */
function warmUp(jobs: readonly Job[], seconds: number): void {
  for (const job of jobs) {
    try {
      warmTime(() => solve(job), seconds);
    } catch {
      // The failure is reported in the job's row.
    }
  }
}

function conclusion(other: string, ratios: readonly number[]): string {
  const [mean, least] = [figure(geometricMean(ratios)), figure(Math.min(...ratios))];
  const wins = ratios.filter((ratio) => ratio > 1).length;
  return `- Against ${other}: ${mean} times as fast (geometric mean), faster on ${wins} of ${ratios.length}, least ratio ${least}.`;
}

export async function warm(settings: Settings): Promise<void> {
  const jobs = chosen(jobsIn(settings.programs), settings);
  const peer = settings.engine === undefined ? undefined : new ProtocolEngine(settings.engine, settings);
  const peerName = (await peer?.describe())?.name;
  const hasPublished = jobs.some(({ name }) => publishedTimes(name));
  const row = table("Warm, in one process", [
    ...["Program", "ms", "Checked to"],
    ...(peer ? ["Peer, ms", "Peer / ours"] : []),
    ...(hasPublished ? ["GiNaC / ours", "Genfer / ours"] : []),
  ]);
  const ratios = { peer: [] as number[], ginac: [] as number[], genfer: [] as number[] };
  warmUp(jobs, settings.seconds);
  for (const job of jobs) {
    try {
      const judge = judgeOf(job);
      const gap = judge(solve(job));
      const ours = warmTime(() => solve(job), settings.seconds);
      const ratio = (other: keyof typeof ratios, milliseconds?: number): string => {
        if (milliseconds !== undefined) ratios[other].push(milliseconds / ours.median);
        return figure(milliseconds && milliseconds / ours.median);
      };
      const cells = [job.name, withSpread(ours), gap === 0 ? "exact" : gap.toPrecision(1)];
      const theirs = peer && (await timePeer(peer, job, judge, settings.repetitions));
      if (theirs)
        cells.push(...(typeof theirs === "string" ? [theirs, ""] : [withSpread(theirs), ratio("peer", theirs.median)]));
      const { ginac, genfer } = publishedTimes(job.name) ?? {};
      row(...cells, ratio("ginac", ginac && ginac * 1000), ratio("genfer", genfer && genfer * 1000));
    } catch (error) {
      row(job.name, failure(error));
    }
  }
  await peer?.close();
  const others = [
    [`${peerName}, in this run`, ratios.peer],
    ["Prodigy with GiNaC, as published (another machine)", ratios.ginac],
    ["Genfer, as published (another machine)", ratios.genfer],
  ] as const;
  const lines = others.filter(([, list]) => list.length > 0).map(([other, list]) => conclusion(other, list));
  if (lines.length > 0) console.log(`\n${lines.join("\n")}`);
}
