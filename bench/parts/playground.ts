/** What a first visitor of the playground fetches and waits for, in Chromium. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Browser } from "playwright-core";
import { failure, type Settings } from "../measuring/settings.js";
import { summarize } from "../measuring/statistics.js";
import { figure, table, withSpread } from "../measuring/table.js";

const TARGETS = { milliseconds: 1000, kilobytes: 500 };
/** Of the opening example. */
const MEAN = "1.66666666666666667";

/** Notes when each part is first in the page, counted from the start of the navigation. */
const STOPWATCH = `
  globalThis.times = {};
  new MutationObserver(() => {
    for (const [name, selector] of [["answer", ".answer math"], ["plot", ".bar.sampler"]])
      if (!(name in times) && document.querySelector(selector)) times[name] = performance.now();
  }).observe(document, { childList: true, subtree: true });`;

interface Visit {
  readonly answer: number;
  readonly plot: number;
  readonly paths: readonly string[];
}

export async function playground({ command, repetitions }: Settings): Promise<void> {
  const executablePath = ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
  const row = table("Playground, with an empty cache", ["Measure", "Result", "Target"]);
  if (executablePath === undefined) return row("Nothing", "Chromium is not installed");
  const { chromium } = await import("playwright-core");
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-background-networking"] });
  const server = spawn(process.execPath, [command, "playground", "--port", "0", "--json"]);
  try {
    const { url, error } = JSON.parse(String(await once(server.stdout, "data")));
    if (error) throw new Error(error.message);
    const visits: Visit[] = [];
    for (let round = 0; round < repetitions; round++) visits.push(await visit(browser, url));
    const sizes = await Promise.all(visits[0].paths.map(compressedSize));
    const kilobytes = sizes.reduce((sum, size) => sum + size) / 1000;
    const answer = summarize(visits.map((own) => own.answer));
    const against = (value: number, target: number) => (value < target ? `< ${target}` : failure(`not < ${target}`));
    row("First answer, ms", withSpread(answer), against(answer.median, TARGETS.milliseconds));
    row("Plot with both oracles, ms", withSpread(summarize(visits.map((own) => own.plot))));
    row("First load, kB with gzip", figure(kilobytes), against(kilobytes, TARGETS.kilobytes));
  } finally {
    server.kill();
    await browser.close();
  }
}

async function visit(browser: Browser, url: string): Promise<Visit> {
  const context = await browser.newContext();
  const paths = new Set<string>();
  context.on("request", (request) => paths.add(request.url()));
  await context.addInitScript(STOPWATCH);
  const page = await context.newPage();
  await page.goto(url);
  await page.locator(".bar.sampler").first().waitFor();
  if (!(await page.locator(".answer").innerText()).includes(MEAN)) throw new Error("the page shows a wrong mean");
  const times = await page.evaluate<Omit<Visit, "paths">>("times");
  await context.close();
  return { ...times, paths: [...paths] };
}

async function compressedSize(url: string): Promise<number> {
  const { headers } = await fetch(url, { method: "HEAD", headers: { "Accept-Encoding": "gzip" } });
  return Number(headers.get("Content-Length"));
}
