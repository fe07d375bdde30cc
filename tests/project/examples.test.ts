/** `examples/NAME.txt` is what `credip infer examples/NAME.pgcl` prints. `npx vitest run -u` renews it. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { evaluatorOf } from "../../oracles/index.js";
import { check, infer } from "../../src/index.js";
import { parseExpression } from "../../src/language/index.js";
import { credip, ROOT } from "../support/command.js";

const FOLDER = join(ROOT, "examples");
const read = (name) => readFileSync(join(FOLDER, `${name}.pgcl`), "utf8");
const withQueries = readdirSync(FOLDER)
  .filter((file) => file.endsWith(".pgcl"))
  .map((file) => file.slice(0, -".pgcl".length))
  .filter((name) => /^[?!]/m.test(read(name)));

test.each(withQueries)("%s prints its expected output", async (name) => {
  const { status, stdout, stderr } = credip(["infer", `examples/${name}.pgcl`]);
  expect([status, stderr]).toEqual([0, ""]);
  await expect(stdout).toMatchFileSnapshot(join(FOLDER, `${name}.txt`));
});

/** The mean after four steps, summed over the starts that matter to a double. */
function collatzMean() {
  const step = (n) => (n % 2 === 0 ? n / 2 : 3 * n + 1);
  return Array.from({ length: 400 }, (_, k) => 0.25 * 0.75 ** k * step(step(step(step(k + 1))))).reduce(
    (a, b) => a + b,
  );
}

const weekend = 2 * Math.exp(-1.5) * 1.5 ** 2;

test.each([
  ["odd-heads", 0, 5 / 3],
  ["switchboard", 0, weekend / (weekend + 5 * Math.exp(-4) * 4 ** 2)],
  ["collatz", 1, collatzMean()],
  ["random-walk", 0, 1 / 2 + 1 / 8 + 2 / 32 + 5 / 128 + 14 / 512],
])("%s agrees with a calculation of its own", (name, index, expected) => {
  expect(Number(infer(read(name)).queries[index].value.decimal)).toBeCloseTo(expected, 11);
});

test("mixture agrees with a calculation of its own", () => {
  const counts = JSON.parse(/\[[^\]]*\]/.exec(read("mixture"))[0]);
  const poisson = (count, fifths) => (fifths / 5) ** count * Math.exp(-fifths / 5);
  let [total, sum] = [0, 0];
  for (let hasty = 1; hasty < 150; hasty++) {
    for (let careful = 0; careful < Math.min(hasty, 40); careful++) {
      const mass = counts.reduce(
        (own, count) => own * (poisson(count, careful) + poisson(count, hasty)),
        0.9 ** (careful + hasty),
      );
      [total, sum] = [total + mass, sum + (mass * careful) / 5];
    }
  }
  expect(Number(/in \[([^,]*)/.exec(readFileSync(join(FOLDER, "mixture.txt"), "utf8"))[1])).toBeCloseTo(
    sum / total,
    10,
  );
});

test.each([
  ["invariant", { verdict: "equivalent" }],
  ["wrong", { verdict: "different", counterexample: { state: { packets: 1, losses: 0 } } }],
  ["template", { verdict: "conditional", solutions: [{ p: "3/4" }] }],
])("retries.%s gets its verdict", (name, expected) => {
  expect(check(read("retries"), read(`retries.${name}`))).toMatchObject(expected);
});

test("the interval of one-over-pi is narrow, and holds 1/pi", () => {
  const { lower, upper } = infer(read("one-over-pi")).queries[0].value;
  const [least, most] = [lower, upper].map((end) => evaluatorOf(parseExpression(end), [])([]));
  const reciprocal = new Fraction(318309886183790671537767526745n, 10n ** 30n);
  expect([least.lt(reciprocal), most.gt(reciprocal), most.sub(least).lte(1n, 10n ** 12n)]).toEqual([true, true, true]);
});
