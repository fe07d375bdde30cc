/** The public API. Every name here is a promise to later releases. */

export { check, equiv } from "./api/check-and-equiv.js";
export { infer } from "./api/infer.js";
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
} from "./contract/answers.js";
export { CredipError, type ErrorCode } from "./language/errors.js";
export type { Limits } from "./language/limits.js";
