/** Genfer behind the protocol. It unrolls a `while` loop and bounds the rest, so a loop gets intervals. */

import { isConstant, number, wholeNumber } from "../../properties/cases/nodes.js";
import { type Expression, findLoop } from "../../src/language/index.js";
import {
  type Adapter,
  type Answer,
  type Asked,
  COMMON_FEATURES,
  crash,
  limit,
  type Question,
  type Result,
  requireFewQueries,
  type Settings,
  unsupported,
} from "../shared/adapter.js";
import { run, runOnFile } from "../shared/processes.js";
import { difference, Output, point, product, type Range, valueOfRange } from "./output.js";
import { flatFor, translate } from "./translate.js";

/** A tolerance covers cancellation: Genfer gets an else-branch by subtracting. Bounds need only cover their decimals. */
const SETTINGS: Readonly<Record<string, { flags: readonly string[]; tolerance?: number }>> = {
  float: { flags: [], tolerance: 1e-6 },
  rational: { flags: ["--rational"] },
  bounds: { flags: ["--bounds"], tolerance: 1e-14 },
  "big-float": { flags: ["--big-float"], tolerance: 1e-6 },
  precise: { flags: ["--precision", "128"], tolerance: 1e-12 },
  symbolic: { flags: ["--symbolic"], tolerance: 1e-6 },
};

export const MODES = Object.keys(SETTINGS);

const FILE = "program.sgcl";
/** Dividing by less would let rounding pass the tolerance. */
const LEAST_EVIDENCE = 1e-6;
/** The work doubles with each branch of each round, so Genfer's default of 8 rounds mostly times out. */
const UNROLL = ["--unroll", "3"];
const FARTHEST_MASS = 50n;

export function open({ mode, path = "genfer" }: Settings): Adapter {
  const [, version] = /^genfer (\S+)/.exec(run(path, ["--version"]).stdout) ?? [];
  if (!version) throw new Error(`\`${path}\` is not Genfer`);
  const { flags, tolerance } = SETTINGS[mode];
  return {
    name: `Genfer ${version}, ${mode}`,
    features: [
      ...COMMON_FEATURES,
      "while",
      "geometric",
      "negbinomial",
      "distribution",
      ...(tolerance ? ["poisson"] : []),
    ],
    tolerance,
    infer: (question) =>
      new Inference(question, (own, text) => genfer(path, [...flags, ...own], text), tolerance !== undefined).answer(),
  };
}

function genfer(path: string, flags: readonly string[], text: string): Output {
  const native = `# ${["genfer", ...flags, FILE].join(" ")}\n${text}`;
  const { stdout, stderr, failure } = runOnFile(path, flags, FILE, text);
  if (!failure) return new Output(stdout, native);
  if (/memory allocation of/.test(stderr)) limit("Genfer runs out of memory");
  const [, place, message = stderr.trim() || failure] = /panicked at (\S+?):\d+:\n(.*)/.exec(stderr) ?? [];
  // That is a stated limit only where a variable can be infinite.
  if (/infinite support/.test(message) && /Geometric|Poisson|NegBinomial|while/.test(text)) unsupported(message);
  return crash(message, place?.replace(/^.*\/(?=[^/]+\/src\/)/, ""), native);
}

class Inference {
  private readonly flat;
  private readonly hasLoop: boolean;

  constructor(
    private readonly question: Question,
    private readonly genfer: (flags: readonly string[], text: string) => Output,
    private readonly isFloating: boolean,
  ) {
    this.flat = flatFor(question.program);
    this.hasLoop = findLoop(this.flat.body) !== undefined;
  }

  answer(): Answer {
    const { program, queries, normalize } = this.question;
    requireFewQueries(queries);
    const [first] = program.variables;
    const whole = this.ask(first ? { kind: "variable", name: first.name } : number(0), "--no-probs");
    const mass = whole.read("Z");
    const missing = difference(point(1), mass);
    // Of a loop, Genfer bounds only the mass that ends. It does not tell violating from diverging.
    const either = { ...missing, lower: point(0).lower };
    const [violation, divergence] = (this.hasLoop ? [either, either] : [missing, point(0)]).map((own) =>
      this.value(own),
    );
    const ends = { violation, divergence, native: whole.native };
    if (mass.upper?.equals(0) && !this.hasLoop) return { ...ends, status: "undefined", results: [] };
    const divides = normalize || queries.some(({ kind }) => kind === "expectation" || kind === "variance");
    if (divides && (mass.lower.equals(0) || (this.isFloating && mass.lower.lt(LEAST_EVIDENCE))))
      limit("too little mass to divide by");
    const results = queries.map((query) => this.result(query));
    const isExact = [violation, ...results.flatMap(({ value }) => value ?? [])].every((value) => "exact" in value);
    return { ...ends, status: isExact ? "exact" : "bounds", results };
  }

  private ask(returned: Expression, ...flags: string[]): Output {
    return this.genfer([...(this.hasLoop ? UNROLL : []), ...flags], translate(this.flat, returned));
  }

  private value = (range: Range) => valueOfRange(range, this.isFloating);

  private result({ kind, expression }: Asked): Result {
    if (kind === "distribution") return this.distribution(this.ask(expression));
    if (kind === "probability") {
      const [returned, at] = asMass(expression);
      const output = this.ask(returned, "--limit", `${at + 1n}`);
      return { value: this.value(this.massAt(output, at)), native: output.native };
    }
    const output = this.ask(expression, "--no-probs");
    const moment = (label: string) =>
      this.chosen(product(output.read(label), output.read("Z")), () => output.read(label));
    const isGenfers = !this.hasLoop && (this.question.normalize || output.read("Z").lower.equals(1));
    const variance = () =>
      isGenfers ? output.read("V") : difference(moment("μ'_2"), product(moment("E"), moment("E")));
    return { value: this.value(kind === "variance" ? variance() : moment("E")), native: output.native };
  }

  private distribution(output: Output): Result {
    const masses = [];
    for (let at = 0n; output.find(`p(${at})`); at++)
      masses.push({ at: `${at}`, value: this.value(this.massAt(output, at)) });
    const label = (this.question.normalize && output.find("p(n) / Z")) || output.find("p(n)") || point(0);
    const rest = this.value({ lower: point(0).lower, upper: this.hasLoop ? point(1).upper : label.upper });
    return { distribution: { masses, rest }, native: output.native };
  }

  /** Genfer lists no masses where their total is 0, and only one column where it is 1. */
  private massAt(output: Output, at: bigint): Range {
    if (output.read("Z").upper?.equals(0)) return point(0);
    const mass = output.read(`p(${at})`);
    return this.chosen(mass, () => output.find(`p(${at}) / Z`) ?? mass);
  }

  /** Genfer normalizes divergence away too, so for a loop its quotient is only an upper bound. */
  private chosen(unnormalized: Range, normalized: () => Range): Range {
    if (!this.question.normalize) return unnormalized;
    return this.hasLoop ? { lower: unnormalized.lower, upper: normalized().upper } : normalized();
  }
}

/** The probability of a condition, as the mass of one value of an expression. */
function asMass(condition: Expression): [Expression, bigint] {
  if (condition.kind !== "binary" || condition.operator !== "=" || condition.left.kind !== "variable")
    return [condition, 1n];
  const at = isConstant(condition.right) ? wholeNumber(condition.right) : undefined;
  return at !== undefined && at <= FARTHEST_MASS ? [condition.left, at] : [condition, 1n];
}
