import { expect, test } from "vitest";
import { check, equiv, infer } from "../../src/index.js";

const exactly = (program, ...queries) => infer(program, { queries }).queries.map(({ value }) => value.exact);

test("it counts the failures before the r-th success", () => {
  expect(exactly("x := negbinomial(3, 2/5)", "Pr[x = 2]", "Ex[x]", "Var[x]")).toEqual(["432/3125", "9/2", "45/4"]);
  expect(exactly("x := NegBinomial(0, 2/5)", "Pr[x = 0]")).toEqual(["1"]);
});

test("it is a sum of geometric draws, for any count and a symbolic probability", () => {
  const sides = ["negbinomial(x, p)", "iid(geometric(p), x)"].map((draw) => `nat x; nat y; rparam p; y += ${draw}`);
  expect(equiv(...sides).verdict).toBe("equivalent");
});

test("it serves as an invariant", () => {
  const loop = "while (x > 0) { { x -= 1 } [1/3] { y += 1 } }";
  expect(check(loop, "y += negbinomial(x, 1/3); x := 0").verdict).toBe("equivalent");
});

test.each(["negbinomial(2, 0)", "negbinomial(2, 3/2)", "negbinomial(1/2, 1/2)"])("%s is a domain error", (draw) => {
  expect(() => infer(`x := ${draw}`)).toThrow(expect.objectContaining({ code: "domain" }));
});

test("its name is not reserved", () => {
  expect(exactly("negbinomial := 7", "Ex[negbinomial]")).toEqual(["7"]);
  expect(exactly("fun negbinomial := { nat a; nat b; return a + b }; x := negbinomial(2, 3)", "Ex[x]")).toEqual(["5"]);
});
