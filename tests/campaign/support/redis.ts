import { createServer, type Server } from "node:net";
import { onTestFinished } from "vitest";
import { optionalProgram, start, until } from "../../support/processes.js";

export const REDIS = optionalProgram("redis-server");
const PASSWORD = "open sesame/42";

export function urlAt(port: number, origin = "redis://127.0.0.1"): string {
  return `${origin.replace("//", `//:${encodeURIComponent(PASSWORD)}@`)}:${port}`;
}

/** Its port on loopback. It is closed at the end of the test. */
export async function listen(server: Server): Promise<number> {
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return server.address().port;
}

export async function freePort(): Promise<number> {
  const server = createServer();
  const port = await listen(server);
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** It keeps nothing on disk, so a restart loses every job. */
export async function startRedis(port: number, cwd: string, ...settings: string[]) {
  const flags = ["--port", `${port}`, "--bind", "127.0.0.1", "--save", "", "--requirepass", PASSWORD];
  const redis = start(REDIS, [...flags, ...settings], cwd);
  await until(() => redis.output.stdout.includes("Ready to accept connections"));
  return { ...redis, port, url: urlAt(port) };
}
