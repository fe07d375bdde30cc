import { expect, test } from "vitest";
import { sizeOf } from "../../properties/cases/features.js";
import { exhaustiveSpace } from "../../properties/generators/exhaustive.js";

const bodyAt = (space, index) => space.caseAt(index).programs[0].split("\n")[1];
const swapped = (text) => text.replace(/\b[xy]\b/g, (name) => (name === "x" ? "y" : "x"));

test("no program occurs twice, not even with its variables swapped", () => {
  const space = exhaustiveSpace(3);
  const bodies = new Set(Array.from({ length: space.count }, (_, index) => bodyAt(space, index)));
  expect(bodies.size).toBe(space.count);
  expect([...bodies].filter((body) => swapped(body) !== body && bodies.has(swapped(body)))).toEqual([]);
});

test("no program of two statements is missing", () => {
  const [one, two] = [exhaustiveSpace(1), exhaustiveSpace(2)];
  const atoms = Array.from({ length: one.count }, (_, index) => bodyAt(one, index)).flatMap((atom) => [
    atom,
    swapped(atom),
  ]);
  const bodies = new Set(Array.from({ length: two.count }, (_, index) => bodyAt(two, index)));
  const expected = atoms.flatMap((a) => [
    ...atoms.map((b) => `${a}; ${b}`),
    `while (y = 1) { ${a} }`,
    `{ skip } [1/3] { ${a} }`,
    `if (x > 0) { ${a} } else { skip }`,
  ]);
  expect(expected.filter((body) => !bodies.has(body) && !bodies.has(swapped(body)))).toEqual([]);
});

test("size 4 has over a million programs, the smallest first", () => {
  const space = exhaustiveSpace(4);
  expect(space.count).toBeGreaterThan(1_000_000);
  expect([0, 100, 10_000, 500_000, space.count - 1].map((index) => sizeOf(space.caseAt(index)))).toEqual([
    1, 2, 3, 4, 4,
  ]);
  expect(space.description).toContain("x := geometric(1/2)");
});

test("a size or an index out of range is refused", () => {
  expect(() => exhaustiveSpace(0)).toThrow(RangeError);
  expect(() => exhaustiveSpace(1).caseAt(exhaustiveSpace(1).count)).toThrow(RangeError);
});
