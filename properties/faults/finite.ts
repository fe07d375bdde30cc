/** Faults of an engine that checks finite models: it forgets variables, iterates, and keeps counters as rewards. */

import type { InferAnswer, Value } from "../../src/contract/answers.js";
import { type Block, mapStatements, type Program, type Statement } from "../../src/language/index.js";
import { assign, namesIn, nodesIn, number, rootsOf, SKIP, statementsIn } from "../cases/nodes.js";
import { spell } from "../cases/spellings.js";
import type { InferRequest } from "../engines/engine.js";
import { type Fault, fault, misasks, overriding, programOf, type Wrapper } from "./fault.js";

type Reader = "observe" | "guard" | "error" | "query";

const readBy = (statement: Statement): string[] => namesIn(rootsOf(statement).flatMap((root) => nodesIn(root)));

const writtenIn = (block: Block): string[] =>
  statementsIn(block).flatMap((statement) => (statement.kind === "assign" ? [statement.target] : []));

/** Without the posterior, only the queries' variables matter in the end. */
const forQueries = (change: (program: Program, asked: readonly string[]) => Block): Wrapper =>
  misasks((request) => {
    if (request.posterior) return request;
    const program = programOf(request.program);
    const asked = request.queries.flatMap((query) => query.match(/\w+/g) ?? []);
    return { ...request, program: spell({ ...program, body: change(program, asked) }) };
  });

/** What a loop writes but never reads is 0 after it, if only this kind of reader follows. */
const forgetting = (reader: Reader): Wrapper =>
  forQueries(({ body }, asked) =>
    body.flatMap((loop, index) => {
      if (loop.kind !== "while") return loop;
      const later = statementsIn(body.slice(index + 1));
      const kindOf = (statement: Statement): Reader | undefined => {
        if (statement.kind !== "assign") return statement.kind === "observe" ? "observe" : "guard";
        const isUnread = !asked.includes(statement.target) && !later.flatMap(readBy).includes(statement.target);
        return isUnread ? "error" : undefined;
      };
      const isLost = (name: string): boolean => {
        const readers = later.filter((own) => readBy(own).includes(name)).map(kindOf);
        if (asked.includes(name)) readers.push("query");
        return readers.length > 0 && readers.every((own) => own === reader);
      };
      const read = statementsIn([loop]).flatMap(readBy);
      const lost = [...new Set(writtenIn([loop]))].filter((name) => !read.includes(name) && isLost(name));
      return [loop, ...lost.map((name) => assign(name, number(0)))];
    }),
  );

const withoutOneReward = forQueries(({ body }, asked) => {
  const readers = (name: string) => statementsIn(body).filter((own) => readBy(own).includes(name));
  const isReward = (own: Statement): boolean =>
    own.kind === "assign" &&
    asked.includes(own.target) &&
    readers(own.target).includes(own) &&
    readers(own.target).every((other) => other.kind === "assign" && other.target === own.target);
  const inLoops = statementsIn(statementsIn(body).flatMap((own) => (own.kind === "while" ? own.body : [])));
  const lost = inLoops.flatMap((own) => (own.kind === "choice" ? own.right : own.kind === "if" ? own.ifFalse : []));
  const first = lost.find(isReward);
  return mapStatements(body, (own) => (own === first ? SKIP : own));
});

const [ROUNDS, STILL] = [12, 1e-3];

const roughly = (text: string): number =>
  text
    .split("/")
    .map(Number)
    .reduce((above, below) => above / below);
const lowerOf = (value?: Value): number =>
  value ? roughly("exact" in value ? (value.decimal ?? "") : value.lower) : 0;

/** It errs only where next to nothing has left the loop, as with a slow leak. */
const stoppingEarly: Wrapper = (engine) =>
  overriding(engine, {
    async infer(request: InferRequest) {
      const answer = await engine.infer(request);
      const isSolved = !("error" in answer) && answer.loops?.some(({ method }) => method === "finite-control");
      if ("error" in answer || !isSolved || request.posterior || request.numeric) return answer;
      const iterate = await engine.infer({ ...request, unroll: ROUNDS });
      if ("error" in iterate) return answer;
      const queries = answer.queries.map((own, index): InferAnswer["queries"][number] => {
        const { value } = iterate.queries[index];
        const seemsDone = value && "lower" in value && lowerOf(value) < STILL && lowerOf(own.value) > 100 * STILL;
        return seemsDone && own.query.startsWith("Pr") ? { query: own.query, value: { exact: value.lower } } : own;
      });
      return { ...answer, queries };
    },
  });

export const FINITE_FAULTS: readonly Fault[] = [
  fault("forgotten-before-observe", "A loop forgets what only a later `observe` reads.", forgetting("observe")),
  fault("forgotten-before-guard", "A loop forgets what only a later guard reads.", forgetting("guard")),
  fault("forgotten-before-error", "A loop forgets what only a later, failing assignment reads.", forgetting("error")),
  fault("forgotten-before-query", "A loop forgets what only a query reads.", forgetting("query")),
  fault("seems-converged", "Iteration on a finite loop stops once its iterates hardly change.", stoppingEarly),
  fault("reward-lost", "A counter that only a query reads misses what one branch of a loop adds.", withoutOneReward),
];
