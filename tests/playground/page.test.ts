/** One build, one server and one tab serve all tests, since each costs more than a test does. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { PLAIN } from "../../cli/render/values.js";
import { renderVerdict } from "../../cli/render/verdict.js";
import { bundlePlayground } from "../../scripts/bundle-playground.js";
import { check } from "../../src/index.js";
import { COMMAND, credip, ROOT, scratchFolder } from "../support/command.js";
import { optionalProgram } from "../support/processes.js";

const CHROMIUM = optionalProgram("chromium", "chromium-browser", "google-chrome");
const BUILT = join(ROOT, "dist", "playground");
const EXAMPLES = join(ROOT, "examples");
const example = (file) => readFileSync(join(EXAMPLES, file), "utf8");

let server: ChildProcess;
let url: string;
beforeAll(async () => {
  await bundlePlayground();
  server = spawn(process.execPath, [COMMAND, "playground", "--port", "0", "--json"]);
  ({ url } = JSON.parse(String(await once(server.stdout, "data"))));
});
afterAll(() => void server?.kill());

describe("the command", () => {
  /** Unlike `fetch`, it sends the path as it is. */
  async function ask(path, options = {}) {
    const [response] = await once(request(url, { path, ...options }).end(), "response");
    return { status: response.statusCode, headers: response.headers, body: Buffer.concat(await response.toArray()) };
  }

  test("serves the page's own files on the loopback address, and no others", async () => {
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    for (const name of readdirSync(BUILT))
      expect((await ask(`/${name}`)).body.equals(readFileSync(join(BUILT, name))), name).toBe(true);
    const others = ["/../credip.js", "/%2e%2e/credip.js", "/..%2fcredip.js", "/package.json", "//", "/%", "/__proto__"];
    for (const path of [...others, encodeURI(join(ROOT, "package.json"))])
      expect((await ask(path)).status, path).toBe(404);
    expect((await ask("/", { method: "PUT" })).status).toBe(405);
    const { headers } = await ask("/?from=slides");
    expect((await ask("/", { headers: { "If-None-Match": headers.etag } })).status).toBe(304);
  });

  test("says so if the port is taken", () => {
    const { status, stderr } = credip(["playground", "--port", new URL(url).port]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("it is in use")]);
  });

  test("writes the files, also over an earlier playground, but not over another site", () => {
    const folder = join(scratchFolder(), "site");
    const write = () => credip(["playground", "--out", folder, "--json"]).json();
    expect([write().files, write().files, readdirSync(folder)]).toEqual(Array(3).fill(readdirSync(BUILT)));
    writeFileSync(join(folder, "index.html"), "mine");
    expect([write().error.code, readFileSync(join(folder, "index.html"), "utf8")]).toEqual(["file", "mine"]);
  });
});

describe.skipIf(!CHROMIUM)("in a browser", () => {
  let browser: Browser;
  let page: Page;
  const [requests, faults] = [[], []];
  beforeAll(async () => {
    const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
    browser = await chromium.launch({ executablePath: CHROMIUM, args });
    page = await browser.newPage({ reducedMotion: "reduce" });
    page.setDefaultTimeout(100_000);
    page.context().on("request", (own) => requests.push(own.url()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await page.goto(url);
  });
  afterAll(() => browser?.close());
  afterEach(() => {
    expect(faults.splice(0)).toEqual([]);
    expect(requests.filter((own) => !own.startsWith(url))).toEqual([]);
  });

  const eventually = (read) => expect.poll(read, { timeout: 100_000, interval: 100 });
  const texts = (selector) => page.locator(selector).allTextContents();
  const settled = (card) => `[aria-label="${card}"][data-phase=done]`;
  const printed = (card = "Answer") => eventually(async () => (await texts(`${settled(card)} .as-text pre`))[0]);
  const button = (name) => page.locator(`button:text-is("${name}")`);
  const press = (name) => button(name).dispatchEvent("click");
  const open = (fields) => {
    const pairs = Object.entries(fields).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
    return page.evaluate((hash) => location.replace(hash), `#${pairs.join("&")}`);
  };
  const heights = (series) =>
    page.locator(`.bar.${series}`).evaluateAll((bars) => bars.map((bar) => bar.height.baseVal.value));
  const sticksOut = () => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

  test("Infer opens answered, in mathematics, with three opinions in its plot", async () => {
    await page.waitForSelector(settled("Engine and oracles"));
    expect(await texts(".answer mfrac > *")).toEqual(["3heads", "4−heads2", "5", "3", "2", "3"]);
    expect(await texts(".answer .remarks li")).toEqual(["Loop in line 6: solved exactly (finite control)."]);
    const [engine, chain, sampler] = await Promise.all(["engine", "chain", "sampler"].map(heights));
    expect(engine[0] / engine[1]).toBeCloseTo(4, 3);
    expect(chain[1] / engine[1]).toBeCloseTo(1, 3);
    expect(sampler[0] / engine[0]).toBeCloseTo(1, 1);
    expect(await texts(".opinions tbody tr:first-child td")).toEqual([
      "1.66667",
      "[1.66666, 1.66667]",
      expect.stringMatching(/^1\.6\d* \(standard error/),
    ]);
    const fetched = new Set(requests.map((own) => own.slice(url.length)));
    expect(readdirSync(BUILT).filter((name) => name.endsWith(".js") && !fetched.has(name))).toEqual(["harness.js"]);
  });

  test("each example gives the answer of the command line", async () => {
    // tests/project/examples.test.ts holds the command to these files.
    const names = await texts(".source option");
    const recorded = readdirSync(EXAMPLES).filter((file) => file.endsWith(".txt"));
    expect(names.map((name) => `${name}.txt`)).toEqual(expect.arrayContaining(recorded));
    for (const name of names) {
      await page.locator(".source select").selectOption(name);
      const isRecorded = existsSync(join(EXAMPLES, `${name}.txt`));
      const expected = isRecorded ? example(`${name}.txt`) : credip(["infer", `examples/${name}.pgcl`]).stdout;
      await printed().toBe(expected.trimEnd());
    }
  });

  test("a slider moves the plot, and the address then opens the same scene", async () => {
    await open({ program: "rparam p\nx := bernoulli(p)\n?Pr[x = 1]" });
    await printed().toContain("Pr[x = 1] = p");
    await page.locator('input[type=range][aria-label="p"]').fill("0.8");
    await eventually(() => page.url()).toContain("param.p=0.8");
    await page.reload();
    await page.waitForSelector(settled("Engine and oracles"));
    const [low, high] = await heights("engine");
    expect(high / low).toBeCloseTo(4, 3);
    expect(await texts(".cm-line")).toEqual(["rparam p", "x := bernoulli(p)", "?Pr[x = 1]"]);
  });

  test("a parameter that decides a state is answered at its slider's value", async () => {
    await open({ "param.n": "6", program: "nparam n; x := binomial(n, 1/2); ?Ex[x]" });
    await eventually(() => texts(".opinions tbody tr:first-child td:nth-child(-n + 3)")).toEqual(["3", "3"]);
    expect(await texts(".refusal, .mark")).toEqual([]);
  });

  test.each([
    ["no variable", "abort", "divergence = 1", 0],
    ["an undefined posterior", "x := 1; observe(false); ?Ex[x]", "Ex[x] is undefined", 3],
  ])("a program with %s is answered, and has no bars", async (_, program, line, notes) => {
    await open({ program });
    await printed().toContain(line);
    await page.waitForSelector(settled("Engine and oracles"));
    expect([await heights("engine"), (await texts(".plot .key")).length]).toEqual([[], notes]);
  });

  test("errors and warnings stand in place as one types", async () => {
    await page.locator(".cm-content").fill("x := 1\nx = 2");
    await eventually(() => texts(".cm-lintRange-error")).toEqual(["="]);
    expect((await texts(".refusal"))[0]).toMatch(/^Syntax error in line 2, column 3.*:=/);
    expect(await texts(".answer")).toEqual([]);
    await page.locator(".cm-content").fill("x := 1\ny := z");
    await eventually(() => texts(".mark")).toEqual([expect.stringMatching(/^Line 2 z is read but never assigned/)]);
    await printed().toContain("posterior = x");
  });

  test("a long run can be stopped, and an edit cancels one", async () => {
    const slow = "loop(1000000) { x := (3*x + unif(0, 99)) % 9973 }; ?Ex[x]";
    await open({ program: slow });
    await press("Stop");
    await eventually(() => texts("[aria-label=Answer] .activity")).toEqual(["Stopped.Run again"]);
    await press("Run again");
    await button("Stop").waitFor();
    const ended = Promise.any(page.workers().map((worker) => once(worker, "close")));
    await page.locator(".cm-content").fill("x := 7; ?Ex[x]");
    await printed().toContain("Ex[x] = 7");
    await ended;
  });

  test("markup in names, comments and messages stays text", async () => {
    const markup = `</pre></script><img id=injected src=x onerror="document.title = 'ran'">&amp;`;
    const program = `# ${markup}\nrparam __proto__\nscript := bernoulli(__proto__); img := 1\n?Pr[script<img&img>script]`;
    await open({ plot: markup, "param.__proto__": "1/4", program });
    await eventually(() => texts(".opinions tbody tr:first-child > :nth-child(-n + 2)")).toEqual([
      "Pr[script < img & img > script]",
      "0.75",
    ]);
    expect((await texts(".cm-line"))[0]).toBe(`# ${markup}`);
    await open({ view: "chain", program: `${program.split("\n?")[0]}\nobserve(script<img)` });
    await eventually(() => texts(".configuration .next")).toContain("observe(script < img)");
    await open({ "param.__proto__": markup, prior: markup, program });
    await eventually(() => texts(".refusal")).toEqual(Array(2).fill(expect.stringContaining("<")));
    expect([await page.locator("#injected").count(), await page.title()]).toEqual([0, "credip playground"]);
  });

  test("Chain draws the first configurations, at the width of a phone too", async () => {
    await page.setViewportSize({ width: 340, height: 700 });
    await open({ view: "chain", program: "x := bernoulli(1/3); observe(x = 1)" });
    await eventually(() => texts(".configuration > title")).toEqual([
      "bernoulli(1/3) with x=0",
      "observe(x = 1) with x=0",
      "violation",
      "observe(x = 1) with x=1",
      "final with x=1",
    ]);
    expect(await texts(".probability")).toEqual(["2/3", "1/3"]);
    expect(await sticksOut()).toBe(false);
  });

  test("Check is reached by keyboard, and gives the verdicts of the command line", async () => {
    await page.locator("#tab-chain").press("ArrowLeft");
    await page.waitForSelector(settled("Verdict"));
    const names = await texts(".toolbar label:last-child option");
    const shown = {};
    for (const name of names) {
      await page.locator(".toolbar label:last-child select").selectOption(name);
      const answer = check(example(`${name.split(".")[0]}.pgcl`), example(`${name}.pgcl`));
      await printed("Verdict").toBe(stripVTControlCharacters(renderVerdict(answer, PLAIN).join("\n")));
      expect(await texts("[aria-label=Verdict] .verdict b")).toEqual([answer.verdict]);
      shown[name] = await texts(".solutions mfrac > *, .counterexample code");
    }
    expect(shown).toMatchObject({ "retries.template": ["3", "4"], "retries.wrong": ["packets = 1, losses = 0"] });
    await open({
      view: "check",
      relation: "normalized",
      left: "x := unif(1, 8); observe(x < 7)",
      right: "x := unif(1, 6)",
    });
    await printed("Verdict").toMatch(/^equivalent.*\nThe posteriors also agree/);
    await open({ view: "check", relation: "equiv", left: "x := 1", right: "\nx := :=" });
    await eventually(() => texts(".source:last-child .mark b")).toEqual(["Line 2"]);
    expect(await sticksOut()).toBe(false);
  });

  test("Hunt finds and shrinks a fault, which replays and opens in the editor", async () => {
    await open({ view: "hunt", fault: "geometric-convention" });
    await button("Start the hunt").click();
    await page.waitForSelector(settled("Finding"));
    const [cases, , , failed] = (await texts(".counts dd")).map(Number);
    expect(Math.min(cases, failed)).toBeGreaterThan(0);
    expect(await sticksOut()).toBe(false);

    const [download] = await Promise.all([page.waitForEvent("download"), press("Download the corpus entry")]);
    const cwd = scratchFolder();
    await download.saveAs(join(cwd, download.suggestedFilename()));
    const { law, programs } = JSON.parse(readFileSync(join(cwd, download.suggestedFilename()), "utf8"));
    expect(programs[0]).toContain("geometric");
    expect(await texts(".finding .listing")).toEqual(programs.map((program) => program.trimEnd()));
    const replay = credip(["replay", download.suggestedFilename(), "--workers", "1", "--json"], { cwd });
    expect([replay.status, replay.json().laws.find(({ name }) => name === law).passed]).toEqual([0, 1]);

    await press("Open in the editor");
    await eventually(async () => (await texts(".cm-line")).join("\n")).toContain(programs[0].trimEnd());
  });
});
