import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { credip, ROOT, scratchFolder } from "../support/command.js";
import { nodeCommand, optionalProgram } from "../support/processes.js";

const PYTHON = optionalProgram("python3");

const STARTERS = [
  { file: "engine.py", isRunnable: PYTHON, save: (text) => ["e.py", text], command: `'${PYTHON}' e.py` },
  {
    file: "engine.ts",
    isRunnable: true,
    save: (text) => ["e.mjs", transformSync(text, { loader: "ts" }).code],
    command: nodeCommand("e.mjs"),
  },
];

describe.each(STARTERS.filter(({ isRunnable }) => isRunnable))("$file", ({ file, save, command }) => {
  const source = readFileSync(join(ROOT, "adapters/starter", file), "utf8");
  const fuzz = (text, ...flags) => {
    const cwd = scratchFolder();
    const [name, runnable] = save(text);
    writeFileSync(join(cwd, name), runnable);
    return credip(["fuzz", "--seed", "3", "--workers", "1", "--engine", command, "--json", ...flags], { cwd });
  };

  it("is short, and passes a campaign", () => {
    const { status, json } = fuzz(source, "--runs", "200");
    expect(source.split("\n").length).toBeLessThan(100);
    expect(status).toBe(0);
    expect(json().laws.find(({ name }) => name === "adequacy").passed).toBeGreaterThan(150);
  });

  it("is caught if it forgets to normalize", () => {
    const { status, json } = fuzz(
      source.replace(/request\["normalize"\]|normalize \?/, (old) => (old.endsWith("?") ? "false ?" : "False")),
      "--runs",
      "60",
    );
    expect(status).toBe(1);
    expect(json().findings[0]).toMatchObject({ symptom: "wrong value", features: expect.arrayContaining(["observe"]) });
  });
});
