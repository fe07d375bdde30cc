/** The public API. Every name here is a promise to later releases. */
export type {
  CommonOptions,
  Counterexample,
  DistributionAnswer,
  EquivOptions,
  ExactValue,
  InferAnswer,
  InferOptions,
  IntervalValue,
  QueryAnswer,
  Solution,
  Source,
  Value,
  VerdictAnswer,
} from "./answers.js";
export { infer } from "./infer.js";
export { CredipError, type ErrorCode } from "./language/errors.js";
export type { Limits } from "./language/limits.js";
export { check, equiv } from "./verdicts.js";
