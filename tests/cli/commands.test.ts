import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { COMMANDS } from "../../cli/commands.js";
import { COMMAND, credip, ROOT, scratchFolder } from "../support/command.js";

const ODD = "# Würfel\nt := geometric(1/2)\nobserve(t % 2 = 1)\n?Ex[t]\n";
const infer = (input, ...flags) => credip(["infer", "-", ...flags], { input });
const shell = (script) => spawnSync("sh", ["-c", script, "sh", process.execPath, COMMAND], { encoding: "utf8" });

test("--version is the package's", () => {
  expect(credip(["--version"]).stdout.trim()).toBe(
    JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version,
  );
});

test.each(COMMANDS.map(({ name }) => name))("the help of %s has an example, and the manual lists it", (name) => {
  const { status, stdout } = credip([name, "--help"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`Examples?:\\n.*credip ${name}`));
  expect(readFileSync(join(ROOT, "docs/commands.md"), "utf8")).toContain(`| \`${name}`);
});

test("every flag of infer reaches the engine", () => {
  const flags = [
    "--prior",
    "1/2 + y/2",
    "--param",
    "p=1/3",
    "--query",
    "Pr[x = 1]",
    "--query",
    "Ex[y]",
    "--no-normalize",
    "--posterior",
    "--trace",
  ];
  const answer = infer("rparam p; nat x; nat y; x := bernoulli(p); observe(y = 1)", ...flags, "--json").json();
  expect(answer.queries.map(({ value }) => value.exact)).toEqual(["1/6", "1/2"]);
  expect(answer.posterior).toContain("y");
  expect(answer.trace).toHaveLength(2);
  expect(infer("while (bernoulli(1/2)) { x++ }", "--unroll", "2", "--json").json().status).toBe("bounds");
});

describe("files as people save them", () => {
  test.each([
    ["UTF-8 with a mark and CRLF", Buffer.from(`\ufeff${ODD.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", Buffer.from(`\ufeff${ODD}`, "utf16le")],
    ["Windows-1252 with CR", Buffer.from(ODD.replaceAll("\n", "\r"), "latin1")],
  ])("%s, in a path with spaces", (_, bytes) => {
    const path = join(scratchFolder(), "my program.pgcl");
    writeFileSync(path, bytes);
    expect(credip(["infer", path, "--json"]).json().queries[0].value.exact).toBe("5/3");
  });

  test.each([
    ["empty", " \n"],
    ["binary", Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0])],
    ["no such file", undefined],
  ])("%s is named as the cause", (cause, content) => {
    const path = join(scratchFolder(), "a.pgcl");
    if (content !== undefined) writeFileSync(path, content);
    expect(credip(["infer", path])).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
  });

  test("a folder is named as the cause", () => {
    expect(credip(["infer", "examples", "--json"]).json().error).toMatchObject({
      file: "examples",
      message: expect.stringContaining("folder"),
    });
  });

  test("endless input is refused", () => {
    expect(shell('yes skip | "$1" "$2" infer - --max-size 1000')).toMatchObject({
      status: 3,
      stderr: expect.stringContaining("--max-size"),
    });
  });
});

describe("errors", () => {
  test("show the line, with a caret that follows its tabs", () => {
    expect(infer("nat x\r\n\tx = 1\r\n").stderr).toBe(
      "syntax error: `=` compares. To assign, write `x := …`.\n --> <stdin>:2:4\n2 | \tx = 1\n  | \t  ^\n",
    );
  });

  test("in a flag show the flag's text", () => {
    expect(infer("total := 1", "--query", "Ex[total]", "--query", "Ex[totl]").stderr).toContain(
      "1 | Ex[totl]\n  |    ^",
    );
  });

  test("show a part of a long line, and none of its control characters", () => {
    const { stderr } = infer(`${"skip ".repeat(5000)} /* \u001b[2J */ x = 1`);
    expect(stderr.length).toBeLessThan(400);
    expect(stderr).not.toContain("\u001b");
  });

  test.each([
    [["infr", "a.pgcl"], "`infer`"],
    [["infer", "-", "--qeury", "Ex[x]"], "--query"],
    [["infer"], "file"],
    [["infer", "-", "--unroll", "many"], "whole number"],
    [["infer", "-", "--param", "p"], "name=value"],
    [["infer", "-", "--plot", "a.pgcl"], ".svg"],
    [["equiv", "-", "-"], "Only one"],
  ])("%j is a wrong call", (words, mention) => {
    const result = credip([...words, "--json"], { input: "skip" });
    expect(result.status).toBe(2);
    expect(result.json().error).toEqual({ code: "usage", message: expect.stringContaining(mention) });
  });

  test("name a swapped loop and invariant", () => {
    const result = credip(["check", "examples/retries.invariant.pgcl", "examples/retries.pgcl"]);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(/swap|order|first/i) });
  });

  test("of an invariant carry the counterexample", () => {
    const result = credip(["infer", "examples/retries.pgcl", "--invariant", "examples/retries.wrong.pgcl", "--json"]);
    expect(result.status).toBe(1);
    expect(result.json().error).toMatchObject({
      code: "invariant",
      counterexample: { state: { packets: 1, losses: 0 } },
    });
  });

  test("stay clean when a raised limit is more than the stack holds", () => {
    const result = infer(`x := ${"(".repeat(1e5)}1${")".repeat(1e5)}`, "--max-nesting", "1e9", "--json");
    expect([result.status, result.json().error.code, result.stderr]).toEqual([3, "limit", ""]);
  });
});

describe("output", () => {
  test("into a closed pipe ends quietly", () => {
    const { stdout, stderr } = shell('echo "x := unif(0, 20000)" | "$1" "$2" infer - --trace | head -c 4');
    expect([stdout, stderr]).toEqual(["line", ""]);
  });

  test("is whole in a pipe that does not wait for its reader", () => {
    // Node's stream makes the pipe non-blocking.
    const call = '"$1" --import data:text/javascript,process.stdout "$2" infer - --json';
    const { stdout } = shell(
      `echo "x := unif(0, 900)${"; ?Pr[x]".repeat(4)}" | ${call} | (read -r line; echo "$line")`,
    );
    expect([stdout.length > 2 ** 17, JSON.parse(stdout).status]).toEqual([true, "exact"]);
  });

  test("that cannot be written is an error", () => {
    const { status, stderr } = shell('echo "x := 1" | "$1" "$2" infer - 1<"$2"');
    expect([status, stderr]).toEqual([2, expect.stringContaining("Cannot write to standard output")]);
  });

  test("has colour only on a terminal, and not under NO_COLOR", () => {
    const pretend = "process.stdout.isTTY=true;(await(import('node:fs'))).Stats.prototype.isCharacterDevice=()=>true";
    const asTerminal = { NODE_OPTIONS: `--import data:text/javascript,${pretend}`, TERM: "xterm" };
    const isColoured = (env) => credip(["infer", "-"], { input: ODD, env }).stdout.includes("\u001b[");
    expect(
      [{ NO_COLOR: "" }, { ...asTerminal, NO_COLOR: "" }, { ...asTerminal, NO_COLOR: "1" }].map(isColoured),
    ).toEqual([false, true, false]);
  });

  test("in LaTeX", () => {
    expect(infer(ODD, "--latex").stdout).toContain("Ex[t] = \\frac{5}{3} \\approx 1.666");
    expect(infer(ODD, "--latex", "--json").json().latex["5/3"]).toBe("\\frac{5}{3}");
  });

  test.each([
    ["x := geometric(1/2); !Plot[x, 3]", "Mass not drawn: 1/8"],
    ["x := unif(1, 3); y := unif(1, x)", "x = 2, y = 1: 1/6"],
    ["x := unif(1, 2); y := 1; z := 2; ?Pr[x + y]", "x + y = 3: 1/2"],
  ])("as a picture of %j", (program, content) => {
    const path = join(scratchFolder(), "picture.svg");
    expect(infer(program, "--plot", path).status).toBe(0);
    expect(readFileSync(path, "utf8")).toContain(content);
  });

  test("is no picture where the posterior is undefined", () => {
    const path = join(scratchFolder(), "picture.svg");
    expect(infer("x := 1; observe(false)", "--plot", path)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("nothing to draw"),
    });
    expect(existsSync(path)).toBe(false);
  });
});

test("infer loads no package from outside the bundle", () => {
  const hook =
    "export const resolve = (name, context, next) => { if (/^[a-z][^:]*$/.test(name)) throw new Error(name); return next(name, context); }";
  const preload = `import { register } from "node:module"; register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});`;
  const env = { NODE_OPTIONS: `--import data:text/javascript,${encodeURIComponent(preload)}` };
  expect(credip(["infer", "-"], { input: ODD, env }).stdout).toContain("5/3");
  expect(credip(["fuzz", "--help"], { env }).status).not.toBe(0);
});

test.each(["engine.v8", "numeric.v8"])("V8 takes the compiled code in %s", (code) => {
  const script = `new vm.Script(fs.readFileSync("engine.js", "latin1"), { cachedData: fs.readFileSync("${code}") })`;
  const options = { cwd: join(ROOT, "dist"), encoding: "utf8" };
  expect(spawnSync(process.execPath, ["-p", `${script}.cachedDataRejected`], options).stdout).toContain("false");
});

test("a long run says nothing of V8's settings", () => {
  const { stdout, stderr } = infer(`${"x += bernoulli(1/3)\n".repeat(3)}${"#".repeat(20_000)}\n?Ex[x]`);
  expect([stdout.trim(), stderr]).toEqual([expect.stringContaining("Ex[x] = 1"), ""]);
});
