import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { Queue } from "bullmq";
import { describe, expect, it, onTestFinished } from "vitest";
import { QueueExecutor } from "../../properties/campaign/executors/queue.js";
import { workOnQueue } from "../../properties/campaign/executors/queue-worker.js";
import { QUEUE_NAME, RedisAddress } from "../../properties/campaign/executors/redis.js";
import { scratchFolder } from "../support/command.js";
import { optionalProgram, startCredip, until } from "../support/processes.js";
import { freePort, listen, REDIS, startRedis, urlAt } from "./support/redis.js";

const OPENSSL = optionalProgram("openssl");
const ENGINES = { engine: { protocol: 1, name: "mine" } };
const DESCRIBE = { kind: "describe" } as const;

async function redisWith(...settings: string[]) {
  return startRedis(await freePort(), scratchFolder(), ...settings);
}

async function clientOf(url: string) {
  const queue = new Queue(QUEUE_NAME, { connection: new RedisAddress(url).connection, skipMetasUpdate: true });
  onTestFinished(() => queue.close());
  return queue.client;
}

async function campaignAt(url: string, patience = 100) {
  const notes: string[] = [];
  const note = (message) => notes.push(message);
  const executor = await QueueExecutor.connect(1, { address: new RedisAddress(url), patience, note });
  onTestFinished(() => executor.close());
  return { executor, notes };
}

function workerAt(url: string, { patience = 100, run = async () => ENGINES } = {}) {
  const stop = new AbortController();
  const notes: string[] = [];
  const jobs = workOnQueue({
    address: new RedisAddress(url),
    patience,
    executor: { concurrency: 1, run },
    engines: ENGINES,
    laws: [],
    flags: { timeout: 1, maxWork: 1 },
    signal: stop.signal,
    note: (message) => notes.push(message),
  }).catch((error) => error.message);
  const end = () => {
    stop.abort();
    return jobs;
  };
  onTestFinished(end);
  return { jobs, notes, end };
}

function forward(socket: Socket, port: number): void {
  const server = connect(port, "127.0.0.1");
  socket.pipe(server).pipe(socket);
  for (const side of [socket, server]) side.on("error", () => {});
}

/** Stands before a Redis, as a load balancer does. Setting `greet` changes what it does with a connection. */
async function proxyOf(port: number) {
  const sockets: Socket[] = [];
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  const mute = () => {
    for (const socket of sockets) socket.unpipe().resume();
  };
  const proxy = { greet: (socket) => forward(socket, port), cut, mute };
  const server = createServer((socket) => {
    sockets.push(socket.on("error", () => {}));
    proxy.greet(socket);
  });
  onTestFinished(cut);
  return Object.assign(proxy, { url: urlAt(await listen(server)) });
}

describe.skipIf(!REDIS)("a server", () => {
  it.skipIf(!OPENSSL)("that is found by its name in TLS gets that name", async () => {
    const [{ port }, folder] = [await redisWith(), scratchFolder()];
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost";
    execFileSync(OPENSSL, `${request} -keyout key -out cert`.split(" "), { cwd: folder, stdio: "ignore" });
    const [key, cert] = ["key", "cert"].map((name) => readFileSync(join(folder, name)));
    const front = createTlsServer({ key, cert }, (socket) =>
      socket.servername === "localhost" ? forward(socket, port) : socket.destroy(),
    );
    const address = new RedisAddress(urlAt(await listen(front), "rediss://localhost"));
    await expect(address.reach(100, expect.fail)).rejects.toThrow(/self.signed certificate/);
    address.connection.tls.ca = cert;
    await address.reach(100, expect.fail);
    expect(["127.0.0.1", "[::1]"].map((host) => new RedisAddress(`rediss://${host}`).connection.tls)).toEqual([{}, {}]);
  });

  it.each([
    ["closes the connection", (socket) => socket.resume().end(), /it closed the connection. Is it Redis\?/],
    ["resets the connection", (socket) => socket.resetAndDestroy(), /it closed the connection/],
    ["says nothing", () => {}, /no answer within 0.3 s/],
  ])("that %s is refused at the start", async (_, greet, reason) => {
    const proxy = Object.assign(await proxyOf((await redisWith()).port), { greet });
    const patience = `${reason}`.includes("no answer") ? 0.3 : 100;
    await expect(campaignAt(proxy.url, patience)).rejects.toThrow(reason);
    expect(await workerAt(proxy.url, { patience }).jobs).toMatch(reason);
  });

  it("that lacks the database, or is a replica, is refused at the start", async () => {
    const primary = await redisWith();
    await expect(campaignAt(`${primary.url}/99`)).rejects.toThrow(/cannot use .*DB index is out of range/);
    const replica = await redisWith("--replicaof", "127.0.0.1", `${primary.port}`);
    await expect(campaignAt(replica.url)).rejects.toThrow(/cannot use .*it is a replica/);
  });

  it("that starts to close every connection is given up by both ends", async () => {
    const proxy = await proxyOf((await redisWith()).port);
    const { executor } = await campaignAt(proxy.url, 1);
    const worker = workerAt(proxy.url, { patience: 1 });
    expect(await executor.run(DESCRIBE)).toEqual(ENGINES);
    proxy.greet = (socket) => socket.resume().end();
    proxy.cut();
    await expect(executor.run(DESCRIBE)).rejects.toThrow(/^gave up after 1 s on the queue at redis:\/\/127/);
    expect(await worker.jobs).toMatch(/^gave up after 1 s/);
    expect(worker.notes).toEqual([...new Set(worker.notes)]);
  });

  it("that falls silent on an open connection is called anew", async () => {
    const { port, url } = await redisWith();
    const proxy = await proxyOf(port);
    const { executor, notes } = await campaignAt(proxy.url, 8);
    workerAt(url);
    await executor.run(DESCRIBE);
    proxy.mute();
    expect(await executor.run(DESCRIBE)).toEqual(ENGINES);
    expect(notes[0]).toMatch(/no answer within 1 s; trying again$/);
  });

  it("that is full is given up", async () => {
    const { executor } = await campaignAt((await redisWith("--maxmemory", "1")).url, 1);
    await expect(executor.run(DESCRIBE)).rejects.toThrow(/^gave up .*OOM/);
  });
});

describe.skipIf(!REDIS)("a Redis that may evict keys", () => {
  it.each([
    ["the list of waiting jobs", /:wait$/, false],
    ["the data of a waiting job", /-\w{12}$/, false],
    ["the list of running jobs", /:active$/, true],
    ["the data of a running job", /-\w{12}$/, true],
  ])("is warned of, and can lose %s", async (_, pattern, isRunning) => {
    const { url } = await redisWith("--maxmemory-policy", "allkeys-lru");
    const [client, { executor, notes }] = [await clientOf(url), await campaignAt(url)];
    const evict = async () =>
      client.del(await until(async () => (await client.keys("*")).find((key) => pattern.test(key))));
    const result = executor.run(DESCRIBE);
    if (!isRunning) await evict();
    let runs = 0;
    const run = async () => {
      if (isRunning && runs++ === 0) await evict();
      return ENGINES;
    };
    workerAt(url, { run });
    expect(await result).toEqual(ENGINES);
    expect(notes).toEqual([
      expect.stringMatching(/^warning: .*maxmemory-policy is allkeys-lru.*noeviction/),
      expect.stringMatching(/it has lost a job; adding it again$/),
    ]);
  });
});

describe.skipIf(!REDIS)("the jobs of a campaign", () => {
  it("stay while it lives, and expire with all else once it is killed", async () => {
    const { url } = await redisWith();
    const client = await clientOf(url);
    const campaign = startCredip(["fuzz", "--queue", url, "--queue-timeout", "2"], scratchFolder());
    const job = await until(async () => (await client.keys("*-*-*"))[0]);
    const expiry = await until(async () => Math.max(0, await client.pexpiretime(job)));
    await until(async () => (await client.pexpiretime(job)) > expiry);
    await campaign.kill();
    await until(async () => (await client.dbsize()) === 0);
  });

  it("are not run once they have expired, and a worker keeps nothing of them", async () => {
    const { url } = await redisWith();
    const client = await clientOf(url);
    await client.lpush(`bull:${QUEUE_NAME}:wait`, "expired");
    const worker = workerAt(url, { patience: 1 });
    await until(async () => (await client.keys("*")).every((key) => key.endsWith(":stalled-check")));
    expect([await worker.end(), worker.notes.join()]).toEqual([0, expect.not.stringContaining("refused")]);
  });
});
