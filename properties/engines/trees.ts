/** For an engine that says `"input": "tree"`: each request gets its trees beside its text. */

import { parsePrior, parseProgram, parseQuery, parseTogether, toJson } from "../../src/language/index.js";
import type { CheckRequest, Engine, InferRequest } from "./engine.js";

export function withInferTree(request: InferRequest): InferRequest {
  if (request.tree) return request;
  const { program } = parseProgram(request.program);
  const prior = request.prior === undefined ? undefined : parsePrior(request.prior, program);
  return {
    ...request,
    tree: toJson({ program, prior, queries: request.queries.map((text) => parseQuery(text, program)) }),
  };
}

/** Both trees have the variables and parameters of both texts. */
export function withPairTree<Request extends CheckRequest>(request: Request): Request {
  if (request.tree) return request;
  const [first, second] = parseTogether(request.programs).programs;
  return { ...request, tree: { programs: [toJson(first), toJson(second)] } };
}

export function givenTrees(engine: Engine): Engine {
  return {
    describe: () => engine.describe(),
    infer: (request) => engine.infer(withInferTree(request)),
    check: (request) => engine.check(withPairTree(request)),
    equiv: (request) => engine.equiv(withPairTree(request)),
  };
}
