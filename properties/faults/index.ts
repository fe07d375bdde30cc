import { ALGEBRA_FAULTS } from "./algebra.js";
import { CHECKER_FAULTS } from "./checker.js";
import { EDGE_FAULTS } from "./edges.js";
import { EXPRESSION_FAULTS } from "./expressions.js";
import type { Fault } from "./fault.js";
import { FINITE_FAULTS } from "./finite.js";
import { HIDDEN_FAULTS } from "./hidden.js";
import { LARGE_FAULTS } from "./large.js";
import { LOOP_FAULTS } from "./loops.js";
import { MOMENT_FAULTS } from "./moments.js";
import { NUMERIC_FAULTS } from "./numeric.js";
import { QUERY_FAULTS } from "./queries.js";
import { SHORTHAND_FAULTS } from "./shorthands.js";
import { SLICING_FAULTS } from "./slicing.js";
import { STATEMENT_FAULTS } from "./statements.js";

export const FAULTS: readonly Fault[] = [
  ...STATEMENT_FAULTS,
  ...EXPRESSION_FAULTS,
  ...ALGEBRA_FAULTS,
  ...QUERY_FAULTS,
  ...CHECKER_FAULTS,
  ...LOOP_FAULTS,
  ...HIDDEN_FAULTS,
  ...LARGE_FAULTS,
  ...EDGE_FAULTS,
  ...MOMENT_FAULTS,
  ...NUMERIC_FAULTS,
  ...SLICING_FAULTS,
  ...FINITE_FAULTS,
  ...SHORTHAND_FAULTS,
];
