/** A seeded fault wraps a correct engine, and bends its requests or its answers. */

import type { InferAnswer, QueryAnswer, Value, VerdictAnswer } from "../../src/contract/answers.js";
import {
  type Block,
  CredipError,
  type Expression,
  mapExpression,
  mapStatements,
  type Program,
  parseTogether,
  type Statement,
  withRoots,
} from "../../src/language/index.js";
import { nodesOf, statementsOf } from "../cases/nodes.js";
import { spell } from "../cases/spellings.js";
import type { CheckRequest, CommandName, Engine, EquivRequest, InferRequest } from "../engines/engine.js";

export type Wrapper = (engine: Engine) => Engine;

export interface Fault {
  readonly name: string;
  readonly description: string;
  readonly apply: Wrapper;
}

export type Misreading = (program: Program) => Program;

/** A wrapper that cannot read an invalid request hands it on. Its own exception would pass for a detection. */
export function fault(name: string, description: string, wrap: Wrapper): Fault {
  const apply = (engine: Engine): Engine => {
    const faulty = wrap(engine);
    const orHonestly = async <Answer>(ask: (asked: Engine) => Promise<Answer>): Promise<Answer> => {
      try {
        return await ask(faulty);
      } catch (error) {
        if (error instanceof CredipError) return ask(engine);
        throw error;
      }
    };
    return overriding(faulty, {
      infer: (request) => orHonestly((asked) => asked.infer(request)),
      check: (request) => orHonestly((asked) => asked.check(request)),
      equiv: (request) => orHonestly((asked) => asked.equiv(request)),
    });
  };
  return { name, description, apply };
}

export function overriding(engine: Engine, changes: Partial<Engine>): Engine {
  return {
    describe: () => engine.describe(),
    infer: (request) => engine.infer(request),
    check: (request) => engine.check(request),
    equiv: (request) => engine.equiv(request),
    ...changes,
  };
}

export const programOf = (text: string): Program => parseTogether([text]).programs[0];

/** The engine gets other programs than it was sent, for the listed commands. */
export function misreads(misread: Misreading, commands: readonly CommandName[] = ["infer"]): Wrapper {
  const bent = (texts: readonly string[]) => parseTogether(texts).programs.map((program) => spell(misread(program)));
  const both = <T extends CheckRequest>(request: T): T => {
    const [left, right] = bent(request.programs);
    return { ...request, programs: [left, right] };
  };
  return (engine) =>
    overriding(engine, {
      ...(commands.includes("infer") && {
        infer: (request) => engine.infer({ ...request, program: bent([request.program])[0] }),
      }),
      ...(commands.includes("check") && { check: (request) => engine.check(both(request)) }),
      ...(commands.includes("equiv") && { equiv: (request) => engine.equiv(both(request)) }),
    });
}

export function inBlocks(change: (block: Block) => Block): Misreading {
  return (program) => ({
    ...program,
    body: change(program.body),
    functions: program.functions.map((definition) => ({ ...definition, body: change(definition.body) })),
  });
}

export function inStatements(change: (statement: Statement) => Statement | Block | false): Misreading {
  return inBlocks((block) => mapStatements(block, (statement) => change(statement) || statement));
}

export function inNodes(change: (node: Expression) => Expression | false): Misreading {
  return inStatements((statement) =>
    withRoots(statement, (root) => mapExpression(root, (node) => change(node) || node)),
  );
}

export function misasks(change: (request: InferRequest) => InferRequest): Wrapper {
  return (engine) => overriding(engine, { infer: (request) => engine.infer(change(request)) });
}

export function misanswers(change: (answer: InferAnswer, request: InferRequest) => InferAnswer | false): Wrapper {
  return (engine) =>
    overriding(engine, {
      async infer(request) {
        const answer = await engine.infer(request);
        return "error" in answer ? answer : change(answer, request) || answer;
      },
    });
}

export function misanswersQueries(
  change: (answer: QueryAnswer, request: InferRequest) => QueryAnswer | false,
): Wrapper {
  return misanswers((answer, request) => ({
    ...answer,
    queries: answer.queries.map((query) => change(query, request) || query),
  }));
}

export function misjudges(
  commands: readonly Exclude<CommandName, "infer">[],
  change: (answer: VerdictAnswer, request: CheckRequest | EquivRequest) => VerdictAnswer | false,
): Wrapper {
  return (engine) => {
    const judged = async (request: CheckRequest, pending: ReturnType<Engine["check"]>) => {
      const answer = await pending;
      return "error" in answer ? answer : change(answer, request) || answer;
    };
    return overriding(engine, {
      ...(commands.includes("check") && { check: (request) => judged(request, engine.check(request)) }),
      ...(commands.includes("equiv") && { equiv: (request) => judged(request, engine.equiv(request)) }),
    });
  };
}

/** Changes every probability and moment of an answer. */
export function withEachValue(answer: InferAnswer, change: (value: Value) => Value): InferAnswer {
  return {
    ...answer,
    violation: change(answer.violation),
    divergence: change(answer.divergence),
    queries: answer.queries.map((query) => (query.value ? { ...query, value: change(query.value) } : query)),
  };
}

export const hasStatement = (program: Program, kind: Statement["kind"]) =>
  statementsOf(program).some((s) => s.kind === kind);

export const isDraw = (node: Expression, distribution: string): node is Extract<Expression, { kind: "draw" }> =>
  node.kind === "draw" && node.distribution === distribution;

export const hasDrawOf = (program: Program, distribution: string) =>
  nodesOf(program).some((node) => isDraw(node, distribution));
