import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { reportJunit } from "../../properties/campaign/reports/junit.js";
import { commandLine, parseReport } from "../../properties/campaign/reports/report.js";
import { reportText } from "../../properties/campaign/reports/text.js";
import { credip, ROOT, scratchFolder } from "../support/command.js";
import { optionalProgram, start } from "../support/processes.js";
import { engineWith, filesIn } from "./support/harness.js";

const CHROMIUM = optionalProgram("chromium", "chromium-browser", "google-chrome");
const FIXTURE = readFileSync(join(ROOT, "tests/fixtures/report-format-1.json"), "utf8");
const MARKUP = `</pre><script>document.title = "ran"</script><b id="injected">&amp; ]]> "quoted"`;

function reportWithMessage(actual: string) {
  const report = parseReport(FIXTURE);
  report.findings[0].actual = actual;
  return report;
}

describe("a report", () => {
  it("of format 1 is still read, and a newer one is refused as such", () => {
    expect(parseReport(FIXTURE)).toEqual(JSON.parse(FIXTURE));
    expect(() => parseReport('{"format": 2}')).toThrow(/newer format 2/);
  });

  it("passes no control character to a terminal", () => {
    expect(reportText(reportWithMessage("\u001b[2Jgone"))).toContain("\\u001b[2Jgone");
  });

  it("has commands that a shell reads back word for word", async () => {
    const words = ["replay", "a b.json", "--engine", `echo 'it''s' "$HOME" \\`];
    const { stdout } = await start("/bin/sh", ["-c", `credip() { printf '%s\\n' "$@"; }; ${commandLine(words)}`]).ended;
    expect(stdout.trimEnd().split("\n")).toEqual(words);
  });
});

describe.skipIf(!CHROMIUM)("in a browser", () => {
  let browser: Awaited<ReturnType<typeof chromium.launch>>;
  beforeAll(async () => {
    const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
    browser = await chromium.launch({ executablePath: CHROMIUM, args });
  });
  afterAll(() => browser?.close());

  it("the page shows laws, findings and plots, fetches nothing, and keeps markup as text", async () => {
    const cwd = scratchFolder();
    const program = `# ${MARKUP}\n{ abort } [1/4] { x := unif(1, 3) }`;
    const engine = engineWith("--fault", "abort", "--crash", "x := unif(1, 3) }\n\n", "--message", MARKUP);
    const flags = ["--law", "adequacy", "--shrinks", "0", "--workers", "1", "--json", ...engine];
    const report = credip(["verify", "-", ...flags], { cwd, input: program }).json();
    const crashed = credip(["verify", "-", ...flags, "--reports", "crashed"], { cwd, input: `${program}\n\n` });
    expect(crashed.status).toBe(1);

    const page = await browser.newPage();
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    const open = async (folder: string) => {
      await page.goto(pathToFileURL(join(cwd, folder, filesIn(cwd, folder, /html$/)[0])).href);
      expect(await page.locator("script, #injected").count()).toBe(0);
      expect(await page.title()).toBe("credip: 1 finding in 1 case");
      expect(await page.locator(".finding .program").innerText()).toBe(program);
    };
    await open("reports");
    expect(await page.locator("table").innerText()).toContain(report.laws[0].theorem);
    expect(await page.locator(".finding .command").innerText()).toBe(report.findings[0].replay);
    const widthOf = async (side: string) =>
      (await page.locator(`.comparison rect.${side}`).first().boundingBox()).width;
    expect(await widthOf("engine")).toBeGreaterThan(100);
    expect(await widthOf("chain")).toBeGreaterThan(100);
    await open("crashed");
    expect(await page.locator(".finding dd").last().innerText()).toContain(MARKUP);
    expect(requests).toHaveLength(2);
  });

  it("the JUnit report is well-formed, whatever an engine says", async () => {
    const report = reportWithMessage(`${MARKUP}\u0000\ud800`);
    const parsed = await (await browser.newPage()).evaluate((xml) => {
      const root = new DOMParser().parseFromString(xml, "application/xml");
      const count = (selector: string) => root.querySelectorAll(selector).length;
      const text = root.querySelector("failure")?.textContent;
      return { errors: count("parsererror"), tests: count("testcase"), failures: count("failure"), text };
    }, reportJunit(report));
    expect(parsed).toEqual({
      errors: 0,
      tests: report.laws.length,
      failures: report.laws.filter(({ failed }) => failed > 0).length,
      text: expect.stringContaining(`${MARKUP}\\u0000\\ud800`),
    });
  });
});
