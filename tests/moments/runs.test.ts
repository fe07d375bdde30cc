import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { reachBounds, refuteReach, refuteTicks, ticksBounds } from "../../oracles/index.js";
import { equiv, infer } from "../../src/index.js";
import { parseProgram } from "../../src/language/index.js";
import { exact, refusal } from "../support/answers.js";
import { credip, scratchFolder } from "../support/command.js";

const RUIN = "x := 1; while (0 < x & x < 4) { tick(1); { x += 1 } [1/2] { x -= 1 } }";

const KNOWN = [
  [RUIN, "Reach[x = 3]", "1/3"],
  [RUIN, "Ticks", "3"],
  ["nat x; { x := 1 } [1/4] { x := 2 }", "Reach[x = 0]", "1"],
  ["{ x := 1; x := 0; abort } [1/4] { skip }", "Reach[x = 1]", "1/4"],
  ["{ x := 1; x := 0; observe(bernoulli(1/2) = 1) } [1/2] { skip }", "Reach[x = 1]", "1/3"],
  ["query { x := 1; x := bernoulli(1/5) }", "Reach[x = 1]", "1/5"],
  ["fun f := { nat x; x := 1; return 0 } x := f()", "Reach[x = 1]", "0"],
  ["fun f := { tick(2); return 1 } x := f() + f(); tick(x)", "Ticks", "6"],
  ["{ tick(8); abort } [1/2] { tick(2) }", "Ticks", "1"],
  ["x := unif(1, 3); tick(x); observe(x > 1)", "Ticks", "5/2"],
  ["x := unif(0, 3); tick(x - 2)", "Ticks", "1/4"],
  ["query { x := unif(1, 3); tick(x); observe(x > 1) }", "Ticks", "5/2"],
];

describe.each(KNOWN)("%s has %s = %s", (text, query, value) => {
  const { program } = parseProgram(`${text} ?${query}`);
  const [{ kind, expression }] = program.queries;

  test("by the engine", () => expect(exact(text, query)).toBe(value));

  test("by the chain", () => {
    const { lower, upper } =
      kind === "reach" ? reachBounds(program, expression, {}, true) : ticksBounds(program, {}, true);
    expect([lower.toFraction(), upper.toFraction()]).toEqual([value, value]);
  });

  test("by the sampler, which refutes a value that is far off", () => {
    const truth = value.split("/").reduce((above, below) => above / below) * 1;
    const options = { seed: 1, normalized: true };
    const refuted = (lower, upper = lower) =>
      kind === "reach"
        ? refuteReach(program, expression, { lower, upper }, options)
        : refuteTicks(program, { lower, upper }, options);
    expect(refuted(truth)).toBeUndefined();
    expect(refuted(truth > 0 ? truth / 20 : 1 / 2)).toBeDefined();
  });
});

test("both take parameters", () => {
  const text = "rparam p; while (bernoulli(p) = 0) { tick(1); x += 1 }";
  expect([exact(text, "Ticks"), exact(text, "Reach[x = 1]")]).toEqual(["(1 - p)/p", "1 - p"]);
});

test("a cost is evaluated for `Ticks` alone", () => {
  expect(exact("x := 1; tick(x / 2)", "Ex[x]")).toBe("1");
  expect(refusal(() => infer("x := 1; tick(x / 2) ?Ticks")).code).toBe("domain");
  expect(refusal(() => infer("fun f := { return 1 } tick(f()) ?Ticks")).code).toBe("type");
  expect(equiv("nat x; tick(3)", "nat x; skip").verdict).toBe("equivalent");
});

test("the PRISM export has a label, rewards and properties, and long fractions as decimals", () => {
  const [model, properties] = ["a.prism", "a.props"].map((name) => join(scratchFolder(), name));
  const input = "x := bernoulli(1/3000000001); tick(2 * x); x := 0 ?Reach[x = 1] ?Ticks";
  expect(credip(["chain", "-", "--export", model, "--export", properties], { input }).status).toBe(0);
  expect(readFileSync(model, "utf8")).toMatch(
    /1e-0\/3000000001e-0 :.*\(seen1'=true\).*label "reach1" = seen1;.*rewards "ticks".* : 2;/s,
  );
  expect(readFileSync(properties, "utf8")).toContain(
    'P=? [ F "reach1" & ("final" | "divergence") ] / (1 - "violation_mass")',
  );
});
