/** The lines of the engine protocol, version 1, validated. Fields that the protocol does not name are ignored. */

import { type } from "arktype";
import type { InferAnswer, VerdictAnswer } from "../../src/contract/answers.js";
import { treeDefinitions } from "../cases/tree-definitions.js";
import type { EngineDescription, Refusal, Translated } from "./engine.js";
import { excerpt, isRefusal, refusal } from "./refusals.js";

export const Description = type({
  protocol: "1",
  name: "string",
  "features?": "string[]",
  "omits?": "string[]",
  "input?": "'text' | 'tree'",
  "tolerance?": "0 <= number < 1",
});

const TwoPrograms = type(["string", "string"]);

const DescribeRequest = type({ command: "'describe'" });
const InferRequest = type({
  command: "'infer'",
  program: "string",
  "prior?": "string",
  "queries?": "string[]",
  "normalize?": "boolean",
  "posterior?": "boolean",
  "precision?": "number > 0",
  "unroll?": "number.integer >= 0",
  "numeric?": "boolean",
});
const CheckRequest = type({ command: "'check'", programs: TwoPrograms });
const EquivRequest = type({ command: "'equiv'", programs: TwoPrograms, "normalized?": "boolean" });

export function requestsWithTrees() {
  const { InferTree, PairTree } = treeDefinitions();
  return {
    DescribeRequest,
    InferRequest: InferRequest.merge({ "tree?": InferTree }),
    CheckRequest: CheckRequest.merge({ "tree?": PairTree }),
    EquivRequest: EquivRequest.merge({ "tree?": PairTree }),
  };
}

const Request = type.or(DescribeRequest, InferRequest, CheckRequest, EquivRequest);
export type Request = typeof Request.infer;

/** Text counts. Anything else is ignored, since an older engine may have a field of its own by that name. */
const OptionalText = type("unknown");

const ErrorAnswer = type({
  error: { code: "string", "message?": "string", "cause?": OptionalText },
  "native?": OptionalText,
});

export const ValueMessage = type({ exact: "string", "decimal?": "string" }).or({ lower: "string", upper: "string" });
/** A floating-point engine's value. It counts only with a `tolerance`. */
export const DecimalValue = type({ decimal: "string | number" });

const Solutions = type({
  "[string]": type("string").or({ root_of: "string", lower: "string", upper: "string" }),
}).array();
const OutputMessage = type({ "posterior?": "string", violation: ValueMessage });

const InferenceMessage = type({
  status: "'exact' | 'bounds' | 'undefined' | 'assumes-termination'",
  "posterior?": "string",
  violation: ValueMessage,
  divergence: ValueMessage,
  "queries?": type({
    query: "string",
    "value?": ValueMessage,
    "distribution?": { masses: type({ at: "string", value: ValueMessage }).array(), rest: ValueMessage },
    "solutions?": Solutions,
    "native?": OptionalText,
  }).array(),
  "loops?": "unknown",
  "assumptions?": "unknown",
  "native?": OptionalText,
});

const Assumptions = type("string[]");

const Loops = type({
  method: "'invariant' | 'finite-control' | 'countdown' | 'one-counter' | 'unrolled' | 'unreached'",
}).array();

const Verdict = type({
  verdict: "'equivalent' | 'inductive' | 'conditional' | 'different' | 'unknown'",
  "then?": "'equivalent' | 'inductive'",
  "solutions?": Solutions,
  "termination?": "'proved' | 'refuted' | 'unknown'",
  "scope?": "'priors' | 'states'",
  "assumptions?": Assumptions,
  "counterexample?": {
    state: { "[string]": "number.integer >= 0" },
    "left?": "unknown",
    "right?": "unknown",
    "against?": "'unfolding' | 'loop'",
  },
  "native?": OptionalText,
});

export const ANSWERS = { Description, InferAnswer: InferenceMessage, VerdictAnswer: Verdict, ErrorAnswer };

/** In many languages an absent field is easiest to write as `null`. */
function withoutNull(_key: string, value: unknown): unknown {
  return value === null ? undefined : value;
}

/** A floating-point engine gives only `decimal`, which then stands for the value. */
function withDecimalAsExact(key: string, value: unknown): unknown {
  if (!DecimalValue.allows(value) || "lower" in value) return withoutNull(key, value);
  const decimal = String(value.decimal);
  return { exact: decimal, ...value, decimal };
}

const nativeIn = ({ native }: { native?: unknown }): Translated => (typeof native === "string" ? { native } : {});

function refusalIn(answer: typeof ErrorAnswer.infer): Refusal {
  const { code, message = "", cause } = answer.error;
  const error = { code, message: excerpt(message, 2000), ...(typeof cause === "string" && { cause: excerpt(cause) }) };
  return { error, ...nativeIn(answer) };
}

function read<Message>(line: string, schema: (data: unknown) => Message | type.errors, revive = withoutNull) {
  let data: unknown;
  try {
    data = JSON.parse(line, revive);
  } catch {
    return refusal("malformed", `not a line of JSON: ${excerpt(line)}`);
  }
  if (ErrorAnswer.allows(data)) return refusalIn(data);
  const message = schema(data);
  if (!(message instanceof type.errors)) return message as Message;
  const lacksTolerance = revive === withoutNull && /"decimal"/.test(line) && !/"exact"\s*:/.test(line);
  const advice = lacksTolerance ? ". Values with only a `decimal` need a `tolerance` in the answer to `describe`" : "";
  return refusal("malformed", `${excerpt(message.summary)}, in ${excerpt(line)}${advice}`);
}

export function readRequest(line: string): Request | Refusal {
  const plain = read<Request>(line, Request);
  const request = "tree" in plain ? read<Request>(line, type.or(...Object.values(requestsWithTrees()))) : plain;
  return isRefusal(request) ? refusal("syntax", `not a request: ${request.error.message}`) : request;
}

export function readDescription(line: string): EngineDescription | Refusal {
  const answer = read<typeof Description.infer>(line, Description);
  if (isRefusal(answer)) return answer;
  const { protocol, name, features, omits, input, tolerance } = answer;
  return {
    protocol,
    name,
    ...(features && { features }),
    ...(omits && { omits }),
    ...(input && { input }),
    ...(tolerance !== undefined && { tolerance }),
  };
}

export function readInference(line: string, floating: boolean): InferAnswer | Refusal {
  const answer = read<typeof InferenceMessage.infer>(
    line,
    InferenceMessage,
    floating ? withDecimalAsExact : withoutNull,
  );
  if (isRefusal(answer)) return answer;
  const { status, posterior, violation, divergence, queries = [], loops, assumptions } = answer;
  return {
    status,
    posterior,
    violation,
    divergence,
    queries,
    loops: Loops.allows(loops) ? loops : undefined,
    assumptions: Assumptions.allows(assumptions) ? assumptions : undefined,
    ...nativeIn(answer),
  };
}

export function readVerdict(line: string, floating: boolean): VerdictAnswer | Refusal {
  const answer = read<typeof Verdict.infer>(line, Verdict, floating ? withDecimalAsExact : withoutNull);
  if (isRefusal(answer)) return answer;
  const { counterexample, ...verdict } = answer;
  if (!counterexample) return verdict;
  return {
    ...verdict,
    counterexample: { ...counterexample, left: output(counterexample.left), right: output(counterexample.right) },
  };
}

/** The protocol leaves open how a side's output is written. One in another form than ours claims nothing. */
function output(side: unknown): typeof OutputMessage.infer {
  return OutputMessage.allows(side) ? side : { violation: { lower: "0", upper: "1" } };
}
