import { expect } from "vitest";
import { infer } from "../../src/index.js";

/** The exact text of one query's value. */
export function exact(program, query, options = {}) {
  const { value } = infer(program, { ...options, queries: [query] }).queries.at(-1);
  expect(value, `${query} of ${program}`).toHaveProperty("exact");
  return value.exact;
}

export function decimal(program, query, options = {}) {
  return Number(infer(program, { ...options, queries: [query] }).queries.at(-1).value.decimal);
}

/** The ends of an interval, as doubles. */
export function ends({ lower, upper }) {
  const read = (text) =>
    text === "oo"
      ? Infinity
      : text
          .split("/")
          .map(Number)
          .reduce((above, below) => above / below);
  return [read(lower), read(upper)];
}

export function refusal(compute) {
  try {
    compute();
  } catch (error) {
    return error.toJSON();
  }
  throw new Error("expected a refusal");
}
