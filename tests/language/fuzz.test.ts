/** Any text gets an answer or a clean error. For a long run: `CREDIP_FUZZ_RUNS=100000 CREDIP_FUZZ_SEED=2`. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { check, equiv, infer } from "../../src/index.js";
import { CredipError, decodeSource, parseProgram, printProgram, withoutPositions } from "../../src/language/index.js";
import { KEYWORDS } from "../../src/language/tokens.js";
import { ROOT } from "../support/command.js";

const RUNS = { numRuns: Number(process.env.CREDIP_FUZZ_RUNS ?? 250), seed: Number(process.env.CREDIP_FUZZ_SEED ?? 1) };
const NO_TIMEOUT = 0;
const limits = { work: 50_000, states: 2000, bits: 10_000 };

const example = (name) => readFileSync(join(ROOT, "examples", name), "utf8").replace(/#.*/g, "");
const PROGRAMS = readdirSync(join(ROOT, "examples"))
  .filter((name) => name.endsWith(".pgcl"))
  .map(example);
const SUBJECT = "nat x; nat y; rparam p; x += binomial(y, 1/3); { observe(x % 2 = 0) } [p] { skip }";
const PRIORS = [
  "x^3*y/2",
  "1/(2 - y)",
  "exp(2*(x - 1))",
  "(1 - sqrt(1 - x^2))/x",
  "log(1 - x/2)/log(1/2)",
  "1 - p + p*y",
];
const QUERIES = [
  "Pr[x = 1 & y < 3]",
  "Ex[x*y - 2]",
  "Var[x/2 + y]",
  "Pr[x % 3]",
  "Opt[x = 1, p, MAX]",
  "!Plot[x, y, 4]",
];

/** A word is most often replaced by one of its own group, since that keeps the text a program. */
const GROUPS = [
  [
    "0",
    "1",
    "2",
    "3",
    "0.5",
    "1e3",
    "(-1)",
    "(1/0)",
    "(10^20)",
    "9007199254740993",
    "true",
    "geometric(1/2)",
    "x",
    "p",
  ],
  ["+", "-", "*", "/", "%", "^", "=", "!=", "<", ">", "<=", "&", "||"],
  ["bernoulli", "geometric", "poisson", "logdist", "floor", "exp", "log", "sqrt"],
  ["unif", "binomial", "iid", "sample_pgf"],
  ["if", "while", "loop"],
  [":=", "+=", "-="],
  ["Pr", "Ex", "Var"],
];
const word = fc.constantFrom(...GROUPS.flat(), ...KEYWORDS, ..."(){}[],;:?!#\n\r≔−∞", "/*", "__proto__", "y");
const arbitraryText = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.array(word).map((words) => words.join(" ")),
);

function mutated(texts) {
  const edit = fc.tuple(fc.nat(), fc.nat(), word, fc.integer({ min: 0, max: 11 }));
  return fc
    .tuple(fc.constantFrom(...texts), fc.array(fc.noBias(edit), { minLength: 1, maxLength: 3 }))
    .map(([text, edits]) => {
      const words = text.match(/[\w.]+|[:+\-<>!]=|\S/g);
      for (const [place, pick, other, kind] of edits) {
        const index = place % words.length;
        const group =
          GROUPS.find((members) => members.includes(words[index])) ?? (/^\d/.test(words[index]) ? GROUPS[0] : []);
        if (kind === 0) words[index] = "";
        else if (kind === 1) words.splice(index, 0, other);
        else if (kind === 2) words[index] = words[pick % words.length];
        else if (group.length > 0) words[index] = group[pick % group.length];
      }
      return words.join(" ");
    });
}

/** Runs `act` on generated inputs. Both answers and refusals must occur, or the inputs test little. */
function expectClean(inputs, act) {
  const seen = new Set();
  const isClean = (input) => {
    try {
      expect(JSON.stringify(act(input))).not.toMatch(/NaN|null|\[object/);
      seen.add("answer");
    } catch (error) {
      if (!(error instanceof CredipError)) throw error;
      if (error.at !== undefined) expect(Math.min(error.at.line, error.at.column)).toBeGreaterThanOrEqual(1);
      seen.add("refusal");
    }
  };
  fc.assert(fc.property(inputs, isClean), RUNS);
  expect([...seen].sort()).toEqual(["answer", "refusal"]);
}

const textsLike = (texts) => fc.oneof({ arbitrary: mutated(texts), weight: 4 }, arbitraryText);

test(
  "bytes",
  () => expectClean(fc.uint8Array(), (bytes) => printProgram(parseProgram(decodeSource(bytes)).program)),
  NO_TIMEOUT,
);

test(
  "what parses is printed as the same tree",
  () => {
    expectClean(textsLike(PROGRAMS), (text) => {
      const { program } = parseProgram(text);
      expect(withoutPositions(parseProgram(printProgram(program)).program)).toEqual(withoutPositions(program));
      return text.length;
    });
  },
  NO_TIMEOUT,
);

test("programs", () => expectClean(textsLike(PROGRAMS), (text) => infer(text, { limits })), NO_TIMEOUT);

test("priors", () => expectClean(textsLike(PRIORS), (prior) => infer(SUBJECT, { prior, limits })), NO_TIMEOUT);

test(
  "queries",
  () => {
    expectClean(textsLike(QUERIES), (query) => infer(SUBJECT, { prior: "1/(2 - y)", queries: [query], limits }));
  },
  NO_TIMEOUT,
);

test(
  "invariants, and pairs of programs",
  () => {
    const invariants = ["retries.invariant.pgcl", "retries.template.pgcl"].map(example);
    expectClean(mutated(invariants), (text) => [
      check(example("retries.pgcl"), text, { limits }),
      equiv(invariants[0], text, { limits, normalized: true }),
    ]);
  },
  NO_TIMEOUT,
);
