/** For an engine that says `"input": "tree"`: each request gets its trees beside its text. */

import { parsePrior, parseProgram, parseQuery, parseTogether, toJson } from "../../src/language/index.js";
import type { CheckRequest, Engine, EngineDescription, InferRequest } from "./engine.js";

/** Any other engine gets a `tick` as `skip`. */
export const takesTicks = ({ features }: EngineDescription) => features?.includes("Ticks") ?? false;

export function withInferTree(request: InferRequest, keepsTicks = false): InferRequest {
  if (request.tree) return request;
  const { program } = parseProgram(request.program);
  const prior = request.prior === undefined ? undefined : parsePrior(request.prior, program);
  return {
    ...request,
    tree: toJson({ program, prior, queries: request.queries.map((text) => parseQuery(text, program)) }, keepsTicks),
  };
}

/** Both trees have the variables and parameters of both texts. */
export function withPairTree<Request extends CheckRequest>(request: Request, keepsTicks = false): Request {
  if (request.tree) return request;
  const [first, second] = parseTogether(request.programs).programs;
  return { ...request, tree: { programs: [toJson(first, keepsTicks), toJson(second, keepsTicks)] } };
}

export function givenTrees(engine: Engine, keepsTicks: boolean): Engine {
  return {
    describe: () => engine.describe(),
    infer: (request) => engine.infer(withInferTree(request, keepsTicks)),
    check: (request) => engine.check(withPairTree(request, keepsTicks)),
    equiv: (request) => engine.equiv(withPairTree(request, keepsTicks)),
  };
}
