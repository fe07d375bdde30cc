/**
 * Runs what the manual shows.
 * In a `console` block, each `$ command` (continued on `> ` lines) must print the lines below it, where `...` stands
 * for any text and a line of `...` for any lines. A command with no lines below it must succeed.
 * A block after "save this as `NAME`:" is saved so. A `sh` block is not run, but its flags must exist. A `pgcl` block
 * must parse. With `CREDIP_INSTALLED`, a folder in which the package is installed, pages get only that, as a user does.
 */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseProgram } from "../../src/language/index.js";
import { COMMAND, credip, ROOT, scratchFolder } from "../support/command.js";

const INSTALLED = process.env.CREDIP_INSTALLED;

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);

function blocksOf(page: string, language: string): string[] {
  return [...page.matchAll(/^```(\w*)\n(.*?)^```$/gms)]
    .filter((match) => match[1] === language)
    .map((match) => match[2]);
}

function callsOf(block: string) {
  return block
    .split(/^\$ /m)
    .slice(1)
    .map((entry) => {
      const [command] = /^.*\n(?:>(?: .*)?\n)*/.exec(entry);
      return { command: command.replace(/\n> ?/g, "\n"), expected: entry.slice(command.length).trimEnd() };
    });
}

function patternOf(expected: string): RegExp {
  const lines = expected.split("\n").map((line) => {
    if (line.trim() === "...") return "(?:.*\\n)*?";
    return `${line
      .trimEnd()
      .split("...")
      .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"))
      .join(".*")}\\n`;
  });
  return new RegExp(`^${lines.join("")}$`);
}

function emptyFolderWith(installation: string) {
  const cwd = scratchFolder();
  cpSync(installation, cwd, { recursive: true, verbatimSymlinks: true });
  const PATH = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
  return { cwd, env: { ...process.env, PATH: PATH.join(delimiter) } };
}

/** A folder like a fresh clone after `npm ci`, as far as the manual needs. */
function workplace() {
  const cwd = scratchFolder();
  for (const folder of ["examples", "corpus", "adapters"].filter((name) => existsSync(join(ROOT, name))))
    cpSync(join(ROOT, folder), join(cwd, folder), { recursive: true });
  const bin = join(cwd, "node_modules", ".bin");
  mkdirSync(bin, { recursive: true });
  symlinkSync(COMMAND, join(bin, "credip"));
  symlinkSync(ROOT, join(cwd, "node_modules", "credip"));
  return { cwd, env: { ...process.env, PATH: [bin, dirname(process.execPath), process.env.PATH].join(delimiter) } };
}

const helps = new Map<string, string>();
function helpOf(name: string): string {
  if (!helps.has(name)) helps.set(name, credip([name, "--help"]).stdout);
  return helps.get(name);
}

describe.each(PAGES)("%s", (name) => {
  const page = readFileSync(join(ROOT, name), "utf8");
  const calls = blocksOf(page, "console").flatMap(callsOf);

  // `scripts/try-package` runs the pages that start from an installation.
  if (calls.length > 0 && page.includes("[installed](") === (INSTALLED !== undefined)) {
    test("its commands print what it shows", () => {
      const place = INSTALLED ? emptyFolderWith(INSTALLED) : workplace();
      for (const [, file, text] of page.matchAll(/save this as\s+`(.+?)`:\s+```\w+\n(.*?)^```$/gims))
        writeFileSync(join(place.cwd, file), text);
      for (const { command, expected } of calls) {
        const script = `exec 2>&1\n${INSTALLED ? command : command.replaceAll("npx credip", "credip")}`;
        const { status, stdout } = spawnSync("sh", ["-c", script], {
          ...place,
          encoding: "utf8",
          input: "",
          timeout: 100_000,
        });
        const printed = `${stdout.replace(/ +$/gm, "").trimEnd()}\n`;
        if (expected === "") expect.soft(status, `${command}${printed}`).toBe(0);
        else if (!patternOf(expected).test(printed)) expect.soft(printed, command).toBe(`${expected}\n`);
      }
    });
  }

  test("its programs parse, its flags exist and its links lead somewhere", () => {
    for (const text of blocksOf(page, "pgcl")) expect(() => parseProgram(text), text).not.toThrow();
    const unrun = blocksOf(page, "sh").join("\n").replaceAll("\\\n", " ");
    for (const [call, command, rest] of unrun.matchAll(/^(?:\$ )?(?:npx )?credip (\w+)(.*)/gm)) {
      const known = helpOf(command).match(/--[\w-]+/g) ?? [];
      const flags = rest.replace(/'[^']*'|"[^"]*"|[#|&;].*/g, "").match(/--[\w-]+/g) ?? [];
      expect(known, call).toEqual(expect.arrayContaining(["--help", ...flags]));
    }
    const links = [...page.replace(/```.*?```|`[^`]*`/gs, "").matchAll(/\]\((?!\w+:)([^)#]+)/g)].map(
      (match) => match[1],
    );
    expect(links.filter((link) => !existsSync(join(ROOT, dirname(name), link)))).toEqual([]);
    const shipped = INSTALLED ? links.filter((link) => !/(reports|corpus|bench)\b/.test(link)) : [];
    expect(shipped.filter((link) => !existsSync(join(INSTALLED, "node_modules/credip", dirname(name), link)))).toEqual(
      [],
    );
  });
});

test("an expected output matches only itself, apart from its dots", () => {
  const pattern = patternOf("seed ...\n...\nx = (1)");
  expect(
    ["seed 7\nx = (1)\n", "seed 7\na\nb\nx = (1)\n", "seed 7\nx = 1\n", "seed 7\nx = (1)\nmore\n"].map((text) =>
      pattern.test(text),
    ),
  ).toEqual([true, true, false, false]);
});
