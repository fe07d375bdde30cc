/** Rules out candidates that an honest engine may refuse, even where no run reaches the offending place. */

import { type ChainResult, evaluatorOf, unfoldChain } from "../../oracles/index.js";
import type { Query } from "../../src/language/index.js";
import {
  type Block,
  CredipError,
  childrenOf,
  type Expression,
  hasDraw,
  isCondition,
  type Program,
} from "../../src/language/index.js";
import type { Case } from "../cases/case.js";
import { shortChainOf } from "../cases/chain.js";
import { choice, isConstant, nodesIn, nodesOf, observe, soleLoop, statementsOf } from "../cases/nodes.js";
import { domainErrorIn } from "../cases/refused.js";
import { readConcrete, type Subject } from "../cases/subject.js";

/** A short chain of other statements in the program's scope, or `undefined` after a domain error. */
export function glance(
  program: Program,
  body: Block,
  prior?: Expression,
  budget = 10,
): ChainResult | "unknown" | undefined {
  try {
    return unfoldChain({ ...program, body }, { prior, budget });
  } catch (error) {
    if (error instanceof CredipError) return error.code === "domain" ? undefined : "unknown";
    throw error;
  }
}

export function hasValidConstants(program: Program, queries: readonly Query[] = []): boolean {
  const isClosed = (node: Expression) =>
    node.kind === "pgf" || (node.kind !== "call" && childrenOf(node).every(isConstant));
  const queried = [...program.queries, ...queries].flatMap((query) =>
    "expression" in query ? nodesIn(query.expression) : [],
  );
  const nodes = [...nodesOf(program), ...queried].filter((node) => childrenOf(node).length > 0 && isClosed(node));
  const choices = statementsOf(program).flatMap((s) =>
    s.kind === "choice" && isConstant(s.probability) ? choice([], s.probability, []) : [],
  );
  return [...nodes.map(observe), ...choices].every((statement) => glance(program, [statement]));
}

function hasMass(program: Program, prior: Expression): boolean {
  const chain = glance(program, [], prior);
  return chain === "unknown" || (chain !== undefined && !chain.divergence.equals(1));
}

/** An edit can leave a tree whose text rightly means something else. */
function meansItsText({ programs, queries }: Subject): boolean {
  const [{ variables, queries: inFile }] = programs;
  const hasRightKind = (query: Query) =>
    (query.kind !== "probability" && query.kind !== "distribution") ||
    isCondition(query.expression, variables) === (query.kind === "probability");
  return (
    [...inFile, ...queries].every(hasRightKind) &&
    programs.flatMap(nodesOf).every((node) => node.kind !== "iid" || hasDraw(node.summand))
  );
}

export function isPlausible(subject: Subject): boolean {
  const { programs, prior, otherPrior, queries, settings, keepsTrees } = subject;
  if (keepsTrees && !meansItsText(subject)) return false;
  if (settings.command === "check" && !soleLoop(programs[0])) return false;
  if (settings.invalid === "domain") return true;
  return (
    [prior, otherPrior].every((series) => !series || hasMass(programs[0], series)) &&
    programs.every((program) => hasValidConstants(program, queries))
  );
}

/** A law may fail on the violation before it reads a query, and so would not see that the query divides by zero. */
export function hasValidQueries(testCase: Case): boolean {
  const evaluate = () => {
    const { programs, queries } = readConcrete(testCase);
    const asked = [...programs[0].queries, ...queries].flatMap((query) =>
      "expression" in query ? query.expression : [],
    );
    const partial = asked.filter((root) =>
      nodesIn(root).some((node) => node.kind === "binary" && /[/%^]/.test(node.operator)),
    );
    for (const expression of partial) {
      const { finals, variables } = shortChainOf(testCase);
      const valueIn = evaluatorOf(expression, variables);
      for (const { state } of finals) valueIn(state);
    }
  };
  return testCase.inputs.invalid !== undefined || testCase.programs.length > 1 || !domainErrorIn(evaluate);
}
