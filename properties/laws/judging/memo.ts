import type { Case } from "../../cases/case.js";
import type { Context } from "./law.js";

/** Computes once for each case and context, so that the laws of a family share their work. A throw is kept too. */
export function shared<T>(compute: (testCase: Case, context: Context) => T): (testCase: Case, context: Context) => T {
  const results = new WeakMap<Context, { testCase: Case; get: () => T }>();
  return (testCase, context) => {
    const known = results.get(context);
    if (known?.testCase === testCase) return known.get();
    const get = once(() => compute(testCase, context));
    results.set(context, { testCase, get });
    return get();
  };
}

export function once<T>(compute: () => T): () => T {
  let result: { value: T } | { thrown: unknown } | undefined;
  return () => {
    try {
      result ??= { value: compute() };
    } catch (thrown) {
      result = { thrown };
    }
    if ("thrown" in result) throw result.thrown;
    return result.value;
  };
}
