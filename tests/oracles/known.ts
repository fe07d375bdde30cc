import { enclose, evaluatorOf } from "../../oracles/index.js";
import { parseExpression, parsePrior, parseProgram, parseQuery } from "../../src/language/index.js";

/** Unnormalized probabilities, worked out from the definitions. `finite` chains must be solved exactly. */
export interface Known {
  name: string;
  text: string;
  prior?: string;
  finite?: boolean;
  values: Record<string, string>;
}

const finite = (name: string, text: string, values: Known["values"], prior?: string) => ({
  name,
  text,
  values,
  prior,
  finite: true,
});
const infinite = (name: string, text: string, values: Known["values"], prior?: string) => ({
  name,
  text,
  values,
  prior,
});

export const KNOWN: Known[] = [
  finite("choice, observe and abort", "{ x := 1 } [1/3] { { abort } [1/4] { observe(false) } }", {
    "x = 1": "1/3",
    divergence: "1/6",
    violation: "1/2",
  }),
  finite("a negative value is cut off only when stored", "x := unif(0, 3); y := 1 - x + 1", {
    "y = 0": "1/2",
    "y = 2": "1/4",
  }),
  finite("remainders and floors of negative numbers", "x := unif(-2, 1) % 3; y := 5 + floor(-1/2)", {
    "x = 1 & y = 4": "1/2",
  }),
  finite("powers", "x := 0^0 + 8 * 2^(-2) + (-1)^3", { "x = 2": "1" }),
  finite("values past 2^53", "x := 2^53 + bernoulli(1/3); y := (x * x) % 2", { "x = 9007199254740993 & y = 1": "1/3" }),
  finite("each draw is fresh", "x := bernoulli(1/2) + bernoulli(1/2)", { "x = 1": "1/2" }),
  finite("short circuits", "x := bernoulli(1/4); if (x = 0 || 1 / x = bernoulli(1/2)) { y := 1 }", { "y = 1": "7/8" }),
  finite("a branch of probability 0 is not run", "{ x := 1 / x } [0] { x := 2 }", { "x = 2": "1" }),
  finite("draws as operands", "x := binomial(unif(0, 2), 1/2)", { "x = 0": "7/12", "x = 2": "1/12" }),
  finite("a drawn probability", "{ x := 1 } [unif(0, 1) / 2] { skip }", { "x = 1": "1/4" }),
  finite("categorical", "y := 2; x := y : 1/6 + unif(3, 4) : 1/2 + 2 : 1/3", { "x = 2": "1/2", "x = 4": "1/4" }),
  finite("iid of fractions", "n := 2; x := 2 * iid(unif(0, 1) / 2, n)", { "x = 1": "1/2" }),
  finite("iid of a shifted draw", "n := unif(0, 2); x := iid(binomial(2, 1/2) + n, n)", {
    "x = 0": "1/3",
    "x = 6": "1/8",
  }),
  finite("iid of nothing", "x := iid(bernoulli(1 / y), y - 1)", { "x = 0": "1" }),
  finite("degenerate draws", "x := geometric(1) + poisson(0) + binomial(3, 1)", { "x = 3": "1" }),
  finite("loop", "loop(3) { loop(2) { x += bernoulli(1/2) } }", { "x = 3": "5/16" }),
  finite("a cycle", "x := 2; while (x > 0 & x < 4) { { x += 1 } [1/3] { x -= 1 } }", { "x = 4": "1/5" }),
  finite("a trap", "x := unif(0, 2); while (x > 0) { if (x = 1) { x := unif(0, 2) } }", {
    "x = 0": "1/2",
    divergence: "1/2",
  }),
  finite("a call keeps correlation", "fun f := { nat a; nat b; return a - b }\nx := unif(0, 2); y := 3 + f(b := x)", {
    "x + y = 3": "1",
  }),
  finite("nested calls", "fun f := { nat a; nat b; b += 1; return a + b }\nx := f(f(1), f(bernoulli(1/3)))", {
    "x = 5": "1/3",
  }),
  finite(
    "a call can violate or diverge",
    "fun f := { nat a; observe(a > 0); if (a = 1) { abort } return a }\nx := f(unif(0, 3))",
    { violation: "1/4", divergence: "1/4" },
  ),
  finite("query normalizes each state", "x := bernoulli(1/2); query { y += unif(0, 3); observe(y <= x) }", {
    "y = 0": "3/4",
    violation: "0",
  }),
  finite("query keeps divergence", "query { x := unif(0, 2); observe(x > 0); while (x = 1) { skip } }", {
    "x = 2": "1/2",
    divergence: "1/2",
  }),
  finite("query that always violates", "x := bernoulli(1/3); query { y := unif(1, 2); observe(x * y > 0) }", {
    violation: "2/3",
  }),
  finite("hopeless query in a query", "query { x := unif(0, 2); query { observe(bernoulli(1/2) < x) } }", {
    "x = 1": "1/2",
    violation: "0",
  }),
  finite("query in an endless loop", "while (true) { query { observe(bernoulli(1/2) = 1) } }", { divergence: "1" }),
  finite("a polynomial in disguise", "x := sample_pgf((1 - z^3) / (3 - 3*z), z)", { "x = 2": "1/3" }),
  finite(
    "a sparse prior",
    "nat x; nat y; y += x",
    { "y = 4294967297": "1/2", divergence: "1/4" },
    "x^4294967296*y/2 + 1/4",
  ),
  infinite("geometric", "x := geometric(1/3); observe(x % 2 = 1)", { "x = 1": "2/9", violation: "3/5" }),
  infinite("a sum of geometrics", "x := iid(geometric(1/2) + 1, 3)", { "x = 5": "3/16" }),
  infinite("poisson", "n := poisson(3); k := binomial(n, 1/3)", { "k = 2": "exp(-1)/2" }),
  infinite("a sum of poissons", "x := iid(poisson(1/2), 4)", { "x = 1": "2*exp(-2)" }),
  infinite("negbinomial", "x := negbinomial(3, 2/3)", { "x = 0": "8/27", "x = 2": "16/81" }),
  infinite("negbinomial of a count that may be 0", "y := bernoulli(1/2); x := negbinomial(y, 1/2)", { "x = 0": "3/4" }),
  infinite("logdist", "x := logdist(3/4)", { "x = 0": "0", "x = 2": "9/(32*log(4))" }),
  infinite("a given irrational series", "x := sample_pgf(exp(z^2 - 1), z)", { "x = 4": "exp(-1)/2", "x % 2 = 1": "0" }),
  infinite("a counting loop", "while (bernoulli(2/3) = 1) { x += 1 }", { "x = 2": "4/27" }),
  infinite("a trap behind a geometric", "x := geometric(1/2); while (x % 2 = 1) { skip }", { divergence: "1/3" }),
  infinite("query of an infinite draw", "query { x := geometric(1/2); observe(x > 1) }", { "x = 2": "1/2" }),
  infinite("a joint prior", "nat x; nat y", { "x = 1 & y = 1": "1/32", divergence: "1/2" }, "1/(4 - x - y)"),
];

export function load({ text, prior }: { text: string; prior?: string }) {
  const { program } = parseProgram(text);
  return { program, prior: prior === undefined ? undefined : parsePrior(prior, program) };
}

export function eventsOf(known: Known) {
  const { program } = load(known);
  return Object.entries(known.values).map(([label, value]) => {
    const truth = enclose(parseExpression(value), { bits: 200 });
    if (label === "violation" || label === "divergence") return { label, truth, event: label } as const;
    const query = parseQuery(`Pr[${label}]`, program);
    const valueIn = evaluatorOf(
      query.expression,
      program.variables.map(({ name }) => name),
    );
    return { label, truth, event: (state) => valueIn(state).n !== 0n };
  });
}

/** Each is wrong in its second line, in a state of positive probability. */
export const DOMAIN_ERRORS = [
  "x := unif(0, 3)\nx := x / 2",
  "x := bernoulli(1/2)\ny := 1 / x",
  "x := bernoulli(1/2)\ny := 5 % x",
  "x := bernoulli(1/2)\ny := x^(-1)",
  "x := unif(1, 2)\ny := 4^(1 / x)",
  "x := unif(1, 2)\n{ skip } [x] { skip }",
  "x := bernoulli(1/2)\ny := geometric(x)",
  "x := bernoulli(1/2)\ny := logdist(x)",
  "x := bernoulli(1/2)\ny := negbinomial(2, x)",
  "x := bernoulli(1/2)\ny := poisson(x - 1)",
  "x := bernoulli(1/2)\ny := unif(1, x)",
  "x := unif(1, 2)\ny := iid(bernoulli(1/2), x / 2)",
  "x := bernoulli(1/2)\ny := 1 : x/2 + 2 : 1/2",
  "nat x [0, 2]\nx := unif(0, 3)",
  "fun f := { bool a; return a }\nx := f(unif(0, 2))",
  "x := 1\nx := sample_pgf(z / 2, z)",
  "x := 1\nx := sample_pgf(2 * z - 1, z)",
  "x := 1\nx := sample_pgf(1 / z, z)",
];
