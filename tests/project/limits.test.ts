/** Work that is too large ends in an answer or a `limit` error, within a heap of 1 GB. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../src/language/index.js";
import { credip, ROOT } from "../support/command.js";

const env = { NODE_OPTIONS: "--max-old-space-size=900" };
const infer = (input, ...flags) => credip(["infer", "-", "--json", ...flags], { input, env }).json();

test.each([
  ["x := 10^10^10", "--max-bits"],
  ["x := bernoulli(1/10^10^10)", "--max-bits"],
  ["loop(10^12) { x := (2*x + bernoulli(1/3)) % 5 }", "--max-"],
  ["x := 2; loop(100) { x := x*x }", "--max-bits"],
  ["x := binomial(10^9, 1/3)", "--max-"],
])("%s is refused", (program, flag) => {
  expect(infer(program).error).toMatchObject({ code: "limit", message: expect.stringContaining(flag) });
});

test("an expression that is huge once its calls are inlined counts as work", () => {
  const least = "min(x, iid(bernoulli(1/3)/2 - bernoulli(1/2), bernoulli(1/2) + 1), y, unif(-2, 1), 3)";
  const program = `x ~ poisson(1); y ~ poisson(x); z ~ floor(6*min(x + z, ${least}, x, x, y)); observe(x < y); ?Ex[z]`;
  const answer = infer(program, "--max-work", "50000");
  expect(answer.error?.code ?? answer.status).toMatch(/limit|bounds/);
});

test("a wide unif is answered without its states", () => {
  expect(infer("x := unif(0, 10^15); ?Ex[x]").queries[0].value.exact).toBe("500000000000000");
});

test.each([
  ["size", "x := 1; x := 2", "10"],
  ["nesting", "x := ((((1))))", "3"],
  ["bits", "x := bernoulli(1/3^100)", "64"],
  ["states", "x := unif(0, 99); y := unif(0, 99); z := x*y % 7; ?Ex[z*x*y]", "20"],
  ["work", "loop(50) { x += unif(0, 3); observe(x % 5 != 4) }", "100"],
])("--max-%s moves its limit", (name, program, low) => {
  expect(infer(program, `--max-${name}`, low).error).toMatchObject({
    code: "limit",
    message: expect.stringContaining(`--max-${name}`),
  });
  expect(infer(program).status).toBe("exact");
});

test.each([
  [
    "else if",
    `x := unif(0, 3)\n${Array.from({ length: 490 }, (_, i) => `if (x = ${i}) { y := ${2 * i} } else `).join("")}{ }`,
    "3",
  ],
  ["choices", `${"{ y := 1 } [1/2] {".repeat(490)} y := 1 ${"}".repeat(490)}`, "1"],
  ["operators", `x := bernoulli(1/2); y := ${"x + (".repeat(490)}0${")".repeat(490)}`, "245"],
  [
    "calls",
    `${Array.from({ length: 240 }, (_, i) => `fun f${i} := { return f${i + 1}() + 1 }`).join("\n")} fun f240 := { return 0 } y := f0()`,
    "240",
  ],
  ["terms", `x := bernoulli(1/2); y := ${"x + ".repeat(10_000)}0`, "5000"],
])("the engine answers at the nesting limit: %s", (_, program, mean) => {
  expect(infer(program, "--query", "Ex[y]").queries[0].value.exact).toBe(mean);
});

test.each(Object.entries(DEFAULT_LIMITS))("the manual states the limit on %s", (name, value) => {
  const row = `| \`--max-${name}\` | ${value.toLocaleString("en-US")} |`;
  expect(readFileSync(join(ROOT, "docs/limits.md"), "utf8")).toContain(row);
});
