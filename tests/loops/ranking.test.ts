import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { unfoldChain } from "../../oracles/index.js";
import { startMeter } from "../../src/algebra/control/meter.js";
import { resetSymbols } from "../../src/algebra/polynomials/symbols.js";
import { parseProgram } from "../../src/language/index.js";
import { DEFAULT_LIMITS } from "../../src/language/limits.js";
import { hasRankingFunction } from "../../src/loops/ranking/termination.js";

function isProved(text) {
  resetSymbols();
  startMeter(DEFAULT_LIMITS);
  const { program } = parseProgram(text);
  return hasRankingFunction(program.body[0], program.variables);
}

test.each([
  "while (n > 0 & m > 0) { { n-- } [1/2] { m-- } }",
  "while (x > 0 || y > 0) { { x-- } [1/2] { y-- } }",
  "while (x > 0 || y > 0) { if (y > 0) { y-- } else { x--; y := x * x + geometric(1/2) } }",
  "while (i < n || j < m) { if (i < n) { i++ } else { j++ } }",
  "while (i < n) { i++; c += unif(1, 6) }",
  "while (i < n) { i += geometric(1/2) }",
  "while (i < n) { i += poisson(1/3) }",
  "while (i < n) { { i += poisson(3) } [1/2] { n++ } }",
  "while (x < y) { x += unif(1, 2) }",
  "while (x < y) { x += unif(0, 100); y += 49 }",
  "while (x != y) { if (x < y) { x++ } else { y++ } }",
  "while (x != y & x > 0 & y > 0) { if (x > y) { x -= y } else { y -= x } }",
  "while (x > 0) { { x-- } [1/2] { x++ } }",
  "while (x > 0) { { x -= 3 } [1/2] { x += 3 } }",
  "while (x > 0) { { x -= 2 } [3/5] { x += 3 } }",
  "while (x > 5) { x += unif(-4, 4) }",
  "while (x > 0) { x := x - 1 + poisson(1) }",
  "while (x > 0) { x := x - 1 + geometric(1/2) }",
  "while (x > 0) { x := x - 2 + geometric(1/3) }",
  "while (x > 0) { x := x - 1 + sample_pgf((1 + z^2) / 2, z) }",
  "while (x > 0) { x -= geometric(1/2) }",
  "while (x > 0) { x -= poisson(1) }",
  "while (x > 0) { x := binomial(x, 1/2) }",
  "while (x > 0) { x := iid(poisson(1/2), x) }",
  "while (x > 0) { x := iid(poisson(1), x) }",
  "while (x > 0) { x := iid(2 * bernoulli(1/2), x) }",
  "while (x > 0) { x := binomial(2 * x, 1/2) }",
  "while (x > 0) { x := poisson(x) }",
  "while (x > 0) { x := unif(0, x) }",
  "while (x > 0) { x := floor(x / 2) }",
  "while (y > 0) { t := x % y; x := y; y := t }",
  "while (x > 1) { if (x % 2 = 0) { x := x / 2 } else { x-- } }",
  "while (x > 0) { { x := 0 } [1/100] { x := x * x + 7 } }",
  "while (x != y) { { x := y } [1/2] { x++ } }",
  "while (x + y > 0) { { if (x > 0) { x--; y += 2 } else { y-- } } [1/2] { if (y > 0) { y--; x += bernoulli(1/3) } else { x-- } } }",
  "while (x > 0) { y := x; while (y > 0) { y--; c++ }; x-- }",
  "while (x > 0) { x--; while (x > 5 & bernoulli(1/2) = 1) { x-- } }",
  "while (x > 0) { loop(1000) { x-- } }",
  "while (x > 0) { x--; loop(40) { { c++ } [1/2] { d++ } } }",
  "while (true) { x++; observe(bernoulli(1/2) = 1) }",
  "while (x > 0) { if (x = 0) { abort }; x-- }",
  "while (geometric(1/2) > 0) { x++ }",
  "nat x [0, 9]; while (x > 0) { if (x < 10) { x-- } }",
  "fun less := { nat a; return a - bernoulli(1/2) }; while (x > 0) { x := less(x) }",
  "rparam p; while (x > 0) { { x-- } [p] { c++ } }",
  "rparam p; while (x > 0) { x := binomial(x, p) }",
  "rparam p; while (x > 0) { { { x-- } [1/2] { x++ } } [p] { skip } }",
])("ends: %s", (text) => expect(isProved(text)).toBe(true));

test.each([
  "while (x > 0) { x := iid(1 + bernoulli(0), x) }",
  "while (x > 0) { x := iid(2 * bernoulli(3/5), x) }",
  "while (x > 0) { x := binomial(x, 1) }",
  "while (x = 1) { skip }",
  "while (x > 0) { { x-- } [49/100] { x++ } }",
  "while (x > 0) { { x -= 2 } [1/2] { x += 3 } }",
  "while (x > 0) { if (x != 1200) { x-- } }",
  "while (x != 5) { x++ }",
  "while (x != y) { x++ }",
  "while (x > 0) { x--; if (x = 77) { abort } }",
  "while (x > 0) { { x := 0 } [99/100] { abort } }",
  "while (x > 0) { x--; while (y = 1) { skip } }",
  "while (x > 0) { x--; while (y > 0) { y--; x++ }; y := 1 }",
  "while (x > 0) { x := x - 1 + poisson(11/10) }",
  "while (x > 0) { x := iid(poisson(2), x) }",
  "while (x > 0) { x := binomial(x, 1) }",
  "while (x > 0) { x -= poisson(0) }",
  "while (x > 0) { x -= geometric(1) }",
  "while (x > 0) { x := unif(1, x) }",
  "while (x > 0) { x -= y }",
  "while (x > 0) { { x := 0 } [1/2^c] { c++ } }",
  "while (x > 0) { { x := 0 } [1/(c + 2)^2] { c++ } }",
  "while (x > 0) { y := geometric(2/3); x--; if (y < 5) { x += 2 - y } }",
  "while (x > 0) { y := geometric(2/3); x := x - 1 + y * y * y }",
  "while (x > 0) { x--; query { y := bernoulli(1/9); observe(y = 1); x += 2 * y } }",
  "while (x < y) { x++; y++ }",
  "while (x < y) { x := 2 * x }",
  "while (x > 0 || y > 0) { t := x; x := y; y := t }",
  "while (x > 0 || y > 0) { if (x > 0) { x--; y++ } else { y--; x++ } }",
  "while (x + y + z > 0) { { x-- } [1/3] { x++ }; y := 0; z := 0 }",
  "while (x < 10) { x := (x + 1) % 10 }",
  "fun stuck := { nat a; while (a = 3) { skip }; return 1 }; while (x > 0) { x--; c := iid(stuck(x), 2^y) }",
  "rparam p; while (x > 0) { { x-- } [p] { x++ } }",
  "rparam p; while (x > 0) { { x-- } [p - p] { skip } }",
  "rparam p; while (x > 0) { x := x - 1 + poisson(p) }",
])("may not end: %s", (text) => expect(isProved(text)).toBe(false));

/** Loops over three variables. */
function randomLoop(random) {
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const name = () => pick("x", "x", "y", "z");
  const small = () => pick(0, 1, 1, 2, 3);
  const term = () =>
    pick(
      small,
      small,
      name,
      () => `unif(0, ${pick(2, 12, name())})`,
      () => pick("geometric(1/2)", "poisson(1)", "bernoulli(1/3)"),
      () => pick(`binomial(${name()}, 1/2)`, `${name()} % 3`, `floor(${name()} / 2)`, `${name()} * ${name()}`),
    )();
  const atom = () => `${name()} ${pick("<", ">", ">", "=", "!=", "<=", ">=")} ${pick(small(), small(), name())}`;
  const guard = () => pick(atom(), atom(), `${atom()} & ${atom()}`, `${atom()} || ${atom()}`);
  const assign = () => `${name()} ${pick("-=", "-=", "+=", ":=")} ${term()}`;
  const block = (depth) => Array.from({ length: pick(1, 1, 2) }, () => statement(depth)).join("; ");
  const statement = (depth) => {
    const kind = depth === 0 ? "assign" : pick("assign", "assign", "choice", "choice", "if", "if", "observe", "while");
    if (kind === "choice") return `{ ${block(depth - 1)} } [${pick("1/2", "1/3")}] { ${block(depth - 1)} }`;
    if (kind === "if") return `if (${guard()}) { ${block(depth - 1)} } else { ${block(depth - 1)} }`;
    if (kind === "while") return `while (${guard()}) { ${block(depth - 1)} }`;
    return kind === "observe" ? `observe(${guard()})` : assign();
  };
  return `nat x; nat y; nat z; while (${pick("x > 0", guard())}) { ${block(2)} }`;
}

test("the chain shows no divergence in a random loop that is proved to end", () => {
  const random = seedrandom("ranking");
  const proved = Array.from({ length: 250 }, () => randomLoop(random)).filter(isProved);
  expect(proved.length).toBeGreaterThan(40);
  for (const text of proved) {
    const { program } = parseProgram(text);
    for (let i = 0; i < 8; i++) {
      const state = [0, 0, 0].map(() => BigInt(Math.floor(random() * 6)));
      expect(unfoldChain(program, { state, budget: 300 }).divergence.toString(), `${text} from ${state}`).toBe("0");
    }
  }
});
