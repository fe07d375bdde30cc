/** Failures steer the engine between methods, so they are plain objects: a stack trace would cost more than the work. */

/** The result has no closed form that this algebra can write or certify. */
export class NoClosedForm {
  constructor(readonly reason: string) {}
}

/** A division by zero, or a logarithm or root outside its domain. */
export class Singular {
  constructor(readonly reason: string) {}
}

export class LimitExceeded {
  constructor(readonly limit: "work" | "bits" | "states" | "exponent") {}
}

/** The result of `compute`, or nothing if it throws a `failure`. */
export function unless<Result>(
  failure: abstract new (...details: never[]) => object,
  compute: () => Result,
): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof failure) return undefined;
    throw error;
  }
}
