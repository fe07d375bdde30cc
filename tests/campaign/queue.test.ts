import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Queue } from "bullmq";
import { describe, expect, it, onTestFinished } from "vitest";
import { taskOf } from "../../properties/campaign/executors/queue-worker.js";
import { QUEUE_NAME, RedisAddress } from "../../properties/campaign/executors/redis.js";
import { LAWS } from "../../properties/laws/index.js";
import { VERSION } from "../../src/contract/version.js";
import { COMMAND, credip, scratchFolder } from "../support/command.js";
import { isRunning, nodeCommand, start, startCredip, until } from "../support/processes.js";
import { engineWith, filesIn, OWN_LAWS, SMALL, stalledEngine, substance } from "./support/harness.js";
import { freePort, REDIS, startRedis } from "./support/redis.js";

const CAMPAIGN = ["fuzz", "--seed", "5", "--runs", "60", "--law", "adequacy", "--json"];

describe.skipIf(!REDIS)("a campaign on a queue", () => {
  it("ends as an undisturbed one does, after a killed worker and a restarted Redis, and shows no password", async () => {
    const [cwd, port] = [scratchFolder(), await freePort()];
    const undisturbed = startCredip(
      [...CAMPAIGN, "--workers", "1", ...engineWith(...SMALL, "--fault", "abort")],
      scratchFolder(),
    );
    const redis = await startRedis(port, cwd);
    const campaign = startCredip([...CAMPAIGN, "--queue", redis.url], cwd);
    const startWorker = (folder: string, stall: string) =>
      startCredip(
        [
          "worker",
          "--queue",
          redis.url,
          "--workers",
          "1",
          "--timeout",
          "600",
          ...engineWith(...SMALL, "--fault", "abort", "--stall", stall),
        ],
        folder,
      );
    const killMidJob = async (stall: string) => {
      const folder = scratchFolder();
      const worker = startWorker(folder, stall);
      const engine = await stalledEngine(folder);
      const { stderr } = await worker.kill();
      await until(() => !isRunning(engine));
      return stderr;
    };

    const logs = [await killMidJob("20")];
    await redis.kill();
    await startRedis(port, cwd);
    logs.push(await killMidJob("20"));
    const survivor = startWorker(scratchFolder(), "0");
    const result = await campaign.ended;

    expect(result.status).toBe(1);
    expect(substance(result.json())).toEqual(substance((await undisturbed.ended).json()));
    const [{ replay }] = result.json().findings;
    expect(replay).toMatch(/ --engine .*--fault.*abort.* --timeout 600$/);
    const pasted = await start("sh", ["-c", replay.replace("credip", () => nodeCommand(COMMAND))], cwd).ended;
    expect(pasted.status).toBe(1);
    const stopped = await survivor.kill("SIGINT");
    expect(stopped).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Stopped after \d+ jobs/) });
    const reports = filesIn(cwd, "reports").map((file) => readFileSync(join(cwd, "reports", file), "utf8"));
    expect([...logs, ...reports, result.stdout, result.stderr, stopped.stderr].join()).not.toContain("sesame");
  });

  it("has a worker that outlives a restart of Redis, and then still refuses a job of another version", async () => {
    const [cwd, port] = [scratchFolder(), await freePort()];
    const redis = await startRedis(port, cwd);
    const worker = startCredip(["worker", "--queue", redis.url, "--workers", "1"], cwd);
    await until(() => worker.output.stderr.includes("working for"));
    await redis.kill();
    await startRedis(port, cwd);
    const queue = new Queue(QUEUE_NAME, { connection: new RedisAddress(redis.url).connection });
    onTestFinished(() => queue.close());
    const { id } = await queue.add("describe", { credip: "0.0.1", task: { kind: "describe" } });
    const reason = await until(async () => (await queue.getJob(id)).failedReason);
    expect(reason).toBe(`refused: the job is for credip 0.0.1, and the worker is credip ${VERSION}`);
  });

  it("checks the laws of a file that the campaign and the worker both name", async () => {
    const cwd = scratchFolder();
    const flags = ["--queue", (await startRedis(await freePort(), cwd)).url, "--law-file", OWN_LAWS];
    startCredip(["worker", "--workers", "1", ...flags], cwd);
    const result = await startCredip(["fuzz", "--runs", "8", "--law", "coins", "--json", "--seed", "1", ...flags], cwd)
      .ended;
    expect([result.status, result.json().laws]).toMatchObject([0, [{ name: "coins", passed: 8 }]]);
  });

  it("says that the password is wrong, without saying it", async () => {
    const cwd = scratchFolder();
    const { url } = await startRedis(await freePort(), cwd);
    const { status, stdout, stderr } = credip(["fuzz", "--queue", url.replace("42", "43")], { cwd });
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/^error: Cannot use the queue at redis:\/\/127.0.0.1:\d+: WRONGPASS[^\n]*\n$/);
    expect(stderr).not.toContain("sesame");
  });
});

describe("a job", () => {
  const engines = { engine: { protocol: 1, name: "mine" } };
  const task = { kind: "batch", plan: { seed: 1, laws: ["adequacy"] }, from: 0, to: 5, milliseconds: 100 };
  const job = { credip: VERSION, engines, task };

  it("is run if it is valid and for this engine", () => {
    expect(taskOf(job, engines, LAWS)).toEqual(task);
  });

  it.each([
    [{ ...job, engine: "echo hello" }, /not valid: engine must be removed/],
    [{ ...job, task: { ...task, from: -1 } }, /not valid/],
    [{ ...job, engines: { engine: { protocol: 1, name: "yours" } } }, /another engine/],
    [{ ...job, task: { ...task, plan: { seed: 1, laws: ["./laws.mjs"] } } }, /no --law-file with it/],
    ["text", /not valid/],
  ])("is refused otherwise (%#)", (data, reason) => {
    expect(taskOf(data, engines, LAWS)).toMatch(reason);
  });
});

it("does not repeat a URL that it cannot read", () => {
  expect(() => new RedisAddress("redis://:se#same@127.0.0.1:1")).toThrow(/^(?!.*same).*percent-encode/);
});
