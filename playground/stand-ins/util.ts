/** What the harness uses of `node:util`. It compares only values that JSON can hold. */
export { default as isDeepStrictEqual } from "fast-deep-equal";
