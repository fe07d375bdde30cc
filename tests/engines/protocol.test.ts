import { fileURLToPath } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { ProtocolEngine } from "../../properties/engines/protocol.js";
import { isRunning, nodeCommand, until } from "../support/processes.js";

const SCRIPT = fileURLToPath(new URL("scripted-engine.js", import.meta.url));

function open(command = nodeCommand(SCRIPT)) {
  const options = { timeout: 60, work: 1234 };
  const engine = new ProtocolEngine(command, options);
  onTestFinished(() => engine.close());
  const act = (program: string, ...queries: string[]) => engine.infer({ program, queries, normalize: true });
  const number = async (program: string) => Number((await act(program)).posterior);
  return { engine, options, act, number };
}

describe("an engine over the protocol", () => {
  it("is started once, is told the work limit, and may write much to standard error", async () => {
    const { engine, number } = open();
    expect(await engine.describe()).toEqual({ protocol: 1, name: "scripted" });
    const [first, work, chatter, second] = await Promise.all(["pid", "work", "chatter", "pid"].map(number));
    expect([work, chatter, second]).toEqual([1234, 1, first]);
  });

  it.each([
    [["crash"], "crash", /exited with code 7: division by zero/],
    [["say", "Traceback"], "malformed", /not a line of JSON: Traceback/],
    [["say", '{"status": "exact"}'], "malformed", /violation/],
    [["endless"], "malformed", /a line of more than/],
  ])("reports %j as a %s, and is started again", async (words, code, message) => {
    const { act, number } = open();
    const before = await number("pid");
    expect(await act(...words)).toEqual({ error: { code, message: expect.stringMatching(message) } });
    expect(await number("pid")).toBeGreaterThan(0);
    await until(() => !isRunning(before));
  });

  it("does not take a surplus line for the next answer", async () => {
    const { act } = open();
    await act("twice");
    expect((await act("pid")).error).toEqual({ code: "malformed", message: "a line that answers no request: surplus" });
  });

  it("ends an engine that hangs, with its children, and starts it again", async () => {
    const { act, number, options } = open();
    const pids = [await number("pid"), await number("grandchild")];
    options.timeout = 0.05;
    expect((await act("hang")).error.code).toBe("timeout");
    options.timeout = 60;
    await until(() => !pids.some(isRunning));
    expect(await number("pid")).toBeGreaterThan(0);
  });

  it("sees a crash while a child still holds the pipes, and ends that child", async () => {
    const { act, number } = open();
    const grandchild = await number("grandchild");
    expect((await act("crash")).error.code).toBe("crash");
    await until(() => !isRunning(grandchild));
  });

  it("leaves no process behind when it is closed", async () => {
    const { engine, number } = open();
    const pids = [await number("pid"), await number("grandchild")];
    expect(pids.map(isRunning)).toEqual([true, true]);
    await engine.close();
    await until(() => !pids.some(isRunning));
  });

  it.each([
    ["credip-no-such-command", /did not start.*code 127/],
    [nodeCommand(SCRIPT, '{"protocol": 2, "name": "future"}'), /protocol must be 1/],
  ])("explains why %s does not start", async (command, message) => {
    await expect(open(command).engine.describe()).rejects.toThrow(message);
  });
});
