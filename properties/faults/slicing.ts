/** Faults of an engine that runs only what a query needs, and in an order of its own. They spare small programs. */
import { type Block, printExpression, type Statement } from "../../src/language/index.js";
import { nodesInBlock, statementsOf } from "../cases/nodes.js";
import { spell } from "../cases/spellings.js";
import { type Fault, fault, misasks, programOf, type Wrapper } from "./fault.js";

const MANY_VARIABLES = 6;

/** Whether a query reads the variable, or a statement from this place on does. */
type IsRead = (name: string, from: number) => boolean;

const namesIn = (text: string): string[] => text.match(/\w+/g) ?? [];

function inNetworks(change: (body: Block, isRead: IsRead) => Block): Wrapper {
  return misasks((request) => {
    const program = programOf(request.program);
    if (request.posterior || program.variables.length < MANY_VARIABLES) return request;
    const own = program.queries.flatMap((query) => ("expression" in query ? [printExpression(query.expression)] : []));
    const asked = [...request.queries, ...own].flatMap(namesIn);
    const isRead: IsRead = (name, from) =>
      asked.includes(name) ||
      nodesInBlock(program.body.slice(from)).some((node) => node.kind === "variable" && node.name === name);
    return { ...request, program: spell({ ...program, body: change(program.body, isRead) }) };
  });
}

const partsOf = (statement: Statement): Statement[] =>
  statementsOf({ variables: [], parameters: [], constants: [], functions: [], queries: [], body: [statement] });

const has = (statement: Statement, kind: Statement["kind"]): boolean =>
  partsOf(statement).some((part) => part.kind === kind);

const isUnread = (statement: Statement, isRead: IsRead, index: number): boolean =>
  !has(statement, "observe") &&
  partsOf(statement).every((part) => part.kind !== "assign" || !isRead(part.target, index + 1));

function withLateAborts(body: Block): Block {
  const mayWait = (statement: Statement) => has(statement, "abort") && !has(statement, "observe");
  return [...body.filter((statement) => !mayWait(statement)), ...body.filter(mayWait)];
}

export const SLICING_FAULTS: readonly Fault[] = [
  fault(
    "unread-divergence",
    "Among many variables, a statement whose results nothing reads cannot diverge.",
    inNetworks((body, isRead) => body.filter((own, index) => !(has(own, "abort") && isUnread(own, isRead, index)))),
  ),
  fault(
    "unread-error",
    "Among many variables, an assignment whose result nothing reads cannot fail.",
    inNetworks((body, isRead) => body.filter((own, index) => own.kind !== "assign" || isRead(own.target, index + 1))),
  ),
  fault(
    "divergence-after-evidence",
    "Among many variables, what may abort waits until all has been observed.",
    inNetworks(withLateAborts),
  ),
];
