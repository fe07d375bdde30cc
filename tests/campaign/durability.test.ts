import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parseReport } from "../../properties/campaign/reports/report.js";
import { readCorpus } from "../../properties/campaign/store/corpus.js";
import { LAWS } from "../../properties/laws/index.js";
import { COMMAND, credip, scratchFolder } from "../support/command.js";
import { isRunning, start, startCredip, until } from "../support/processes.js";
import { checkpointed, engineWith, filesIn, readJson, SMALL, stalledEngine, substance } from "./support/harness.js";

const FLAGS = ["--seed", "7", "--runs", "60", "--law", "adequacy", "--timeout", "600", "--json"];
const FAULTS = [...SMALL, "--fault", "abort", "--fault", "geometric"];
const campaign = (workers: number, ...engine: string[]) => [
  ...["fuzz", ...FLAGS, "--workers", `${workers}`],
  ...engineWith(...FAULTS, ...engine),
];

let reference: { report: ReturnType<typeof substance>; corpus: string[] };

function undisturbed() {
  if (!reference) {
    const cwd = scratchFolder();
    reference = { report: substance(credip(campaign(1), { cwd }).json()), corpus: filesIn(cwd, "corpus") };
    expect(reference.corpus.length).toBeGreaterThan(1);
  }
  return reference;
}

/** A campaign that stands still while it shrinks its second finding, and has stored its first. */
async function stalledCampaign(cwd: string) {
  const running = startCredip(campaign(1, "--stall-at-entry", "2"), cwd);
  const engine = await stalledEngine(cwd);
  await until(() => checkpointed(cwd) > 0);
  return { ...running, engine };
}

describe("a campaign", () => {
  it("gives the same for any number of workers, also while another shares its corpus", async () => {
    const cwd = scratchFolder();
    const results = await Promise.all([2, 3].map((workers) => startCredip(campaign(workers), cwd).ended));
    for (const result of results) expect(substance(result.json())).toEqual(undisturbed().report);
    expect(filesIn(cwd, "corpus", /./)).toEqual(undisturbed().corpus);
  });

  it("leaves a whole corpus and no engine after kill -9, and resumes to the same end", async () => {
    const cwd = scratchFolder();
    const { kill, engine } = await stalledCampaign(cwd);
    await kill();
    await until(() => !isRunning(engine));
    const { entries, damaged } = readCorpus([join(cwd, "corpus")], LAWS);
    expect([entries.length > 0, damaged]).toEqual([true, []]);

    const position = checkpointed(cwd);
    expect(credip(["fuzz", "--resume"], { cwd }).stderr).toContain("Give the same --engine");
    const resumed = credip(["fuzz", "--resume", "--json", ...engineWith(...FAULTS)], { cwd });
    expect(resumed.stderr).toBe(`Resuming seed 7 after ${position} cases.\n`);
    expect(substance(resumed.json())).toEqual(undisturbed().report);
    expect(filesIn(cwd, "corpus")).toEqual(undisturbed().corpus);
    expect(checkpointed(cwd)).toBe(0);
  });

  it("writes the report so far on Ctrl-C, with the finding that it was still shrinking", async () => {
    const cwd = scratchFolder();
    const { kill, engine } = await stalledCampaign(cwd);
    const { status, stdout, stderr } = await kill("SIGINT");
    await until(() => !isRunning(engine));
    const report = parseReport(stdout);
    expect([status, report.complete]).toEqual([1, false]);
    expect(readJson(cwd, "reports", filesIn(cwd, "reports", /json$/)[0])).toEqual(report);
    const { file, programs } = report.findings.find(({ shrunk }) => !shrunk);
    expect(readJson(cwd, file).programs).toEqual(programs);
    expect(stderr).toContain("Resume: credip fuzz --resume reports/campaign-");
  });

  it("prints its findings in full when no file can grow", async () => {
    const cwd = scratchFolder();
    const limited = ["-c", `trap '' XFSZ; ulimit -f 0; exec "$@"`, "sh", process.execPath, COMMAND, ...campaign(1)];
    const { status, stderr, json } = await start("/bin/sh", limited, cwd).ended;
    expect(status).toBe(1);
    expect(json().laws).toEqual(undisturbed().report.laws);
    expect(stderr).toContain("error: cannot write to the corpus corpus: the file would be larger than allowed");
    expect(stderr).toContain("error: cannot write the report to reports");
    for (const { programs, expected } of undisturbed().report.findings) {
      expect(stderr).toContain(JSON.stringify(programs[0]));
      expect(json().findings).toContainEqual(expect.objectContaining({ programs, expected }));
    }
    expect([...filesIn(cwd, "corpus", /./), ...filesIn(cwd, "reports", /./)]).toEqual([]);
  });

  it("does not pass when its report cannot be written", () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "reports"), "");
    const { status, stderr } = credip(["fuzz", "--seed", "1", "--runs", "3", "--workers", "1"], { cwd });
    expect(status).toBe(2);
    expect(stderr).toContain("cannot write the report to reports: a file stands where a folder is needed");
  });
});

describe("shards", () => {
  it("add up to the whole campaign, and only when each is there once", async () => {
    const cwd = scratchFolder();
    await Promise.all(
      [1, 2].map((k) => startCredip([...campaign(1), "--shard", `${k}/2`, "--reports", `part${k}`], cwd).ended),
    );
    const merged = credip(["merge", "part1", "part2", "--json"], { cwd });
    expect(merged.status).toBe(1);
    expect({ ...substance(merged.json()), findings: [] }).toEqual({ ...undisturbed().report, findings: [] });
    for (const word of ["abort", "geometric"]) expect(JSON.stringify(merged.json().findings)).toContain(word);
    expect(merged.json().repeat).toMatch(/^credip fuzz --seed 7 --runs 60 --law adequacy --engine/);
    expect(credip(["merge", "part1"], { cwd }).stderr).toContain("shard 2/2 is missing");
    expect(credip(["merge", "part1", "part1", "part2"], { cwd }).stderr).toContain("hard 1 is in both");
  });
});
