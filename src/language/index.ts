export { CredipError, type ErrorCode, type ErrorReport } from "./errors.js";
export { DEFAULT_LIMITS, type Limits, limitError } from "./limits.js";
export { type ParseOptions, parseExpression, parsePrior, parseProgram, parseQuery, parseTogether } from "./parse.js";
export { printProgram, printQuery, printStatement } from "./print.js";
export { printExpression } from "./print-expression.js";
export { decodeSource, type Source } from "./source.js";
export { type PrintOptions, SUGARS, type Sugar } from "./sugar.js";
export type * from "./tree.js";
export * from "./walk.js";
