/** What a user of the command waits for. */

import { peakOf, runNode, timeProcess } from "../measuring/processes.js";
import { chosen, failure, type Settings } from "../measuring/settings.js";
import { figure, table, withSpread } from "../measuring/table.js";
import { jobsIn, wordsOf } from "../workloads/jobs.js";
import { judgeOf } from "../workloads/judge.js";

export function wholeProcess(settings: Settings): void {
  const row = table("Whole process", ["Program", "ms", "Times `node -e 0`", "Peak MB"]);
  for (const job of chosen(jobsIn(settings.programs), settings)) {
    try {
      const words = [settings.command, ...wordsOf(job)];
      const first = runNode(words, { probed: true });
      const answer = JSON.parse(first.output);
      if (answer.error) throw new Error(answer.error.message);
      judgeOf(job)(answer);
      const { time, ratio } = timeProcess(words, settings.repetitions);
      row(job.name, withSpread(time), withSpread(ratio), figure(peakOf(first)));
    } catch (error) {
      row(job.name, failure(error));
    }
  }
}
