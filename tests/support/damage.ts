import fc from "fast-check";

/** Texts near a valid JSON document: arbitrary ones, ones with a stretch replaced, and ones with a field replaced. */
export function damagedJson(valid: object): fc.Arbitrary<string> {
  const text = JSON.stringify(valid);
  const spliced = fc
    .tuple(fc.nat(text.length), fc.nat(8), fc.string({ unit: "binary", maxLength: 3 }))
    .map(([at, length, insert]) => text.slice(0, at) + insert + text.slice(at + length));
  const keys = [...new Set([...text.matchAll(/"(\w+)":/g)].map(([, key]) => key))];
  const replaced = fc
    .tuple(fc.constantFrom(...keys), fc.option(fc.jsonValue({ maxDepth: 2 }), { nil: undefined }))
    .map(([key, value]) =>
      JSON.stringify(valid, (name, old) => (name === key && old === firstValue(valid, key) ? value : old)),
    );
  return fc.oneof(fc.string({ unit: "binary" }), fc.json(), spliced, replaced);
}

function firstValue(data: unknown, key: string): unknown {
  if (typeof data !== "object" || data === null) return undefined;
  if (Object.hasOwn(data, key)) return data[key];
  return Object.values(data)
    .map((inner) => firstValue(inner, key))
    .find((value) => value !== undefined);
}

/** Seeded and quick. `FUZZ_RUNS=1000000 FUZZ_SEED=2 npm test` makes it a long run. */
export const FUZZING = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 1000) };
