import { createHash as nodeHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeChain } from "../../oracles/chain/describe.js";
import { readLink, writeLink } from "../../playground/page/state/link.js";
import { createHash } from "../../playground/stand-ins/crypto.js";
import { excerptOf } from "../../playground/worker/drawing/excerpt.js";
import { layOut } from "../../playground/worker/drawing/layout.js";
import { outlineOf } from "../../playground/worker/jobs/reading.js";
import { parseProgram } from "../../src/language/index.js";

const OPENING = {
  ...{ view: "infer", program: "skip", prior: "", normalize: true, values: {}, plot: "" },
  ...{ left: "a", right: "b", relation: "check", drawn: 16, fault: "f", seed: 1 },
};

describe("a link", () => {
  test("gives back its scene, also after a browser has read it", () => {
    const text = fc.oneof(fc.string({ unit: "grapheme" }), fc.constantFrom("a&program=b", "%41 + #", "\ufeffx"));
    const scenes = fc.record({
      ...{ program: text, prior: text, plot: text, left: text, right: text, fault: text },
      view: fc.constantFrom("infer", "check", "chain", "hunt"),
      relation: fc.constantFrom("check", "equiv", "normalized"),
      normalize: fc.boolean(),
      values: fc.dictionary(fc.oneof(text, fc.constant("__proto__")), text),
      drawn: fc.integer({ min: 2, max: 80 }),
      seed: fc.maxSafeNat(),
    });
    const holds = (scene) => {
      expect(readLink(new URL(writeLink(scene, OPENING), "http://page/").hash, OPENING)).toEqual(scene);
    };
    fc.assert(fc.property(scenes, holds), { seed: 1 });
  });

  test.each([
    ["#program=x%20%3A%3D%201+1", { program: "x := 1+1" }],
    ["#program=observe(a & view=hunt % 2)", { program: "observe(a & view=hunt % 2)" }],
    ["#view=chain&program=%C3", { view: "chain", program: "\ufffd" }],
    ["#view=constructor&relation=x&seed=-1&drawn=99999&limits=0", { drawn: 80 }],
    ["", {}],
  ])("%s is read", (fragment, changes) => expect(readLink(fragment, OPENING)).toEqual({ ...OPENING, ...changes }));
});

test("the worker's hash is Node's", () => {
  const [ours, theirs] = [createHash, nodeHash].map((hash) => () => hash("sha256").update("7/ü"));
  const wordsOf = (digest) => [0, 4, 28].flatMap((at) => [digest.readUInt32LE(at), digest.readInt32LE(at)]);
  expect(ours().digest("hex")).toBe(theirs().digest("hex"));
  expect(wordsOf(ours().digest())).toEqual(wordsOf(theirs().digest()));
});

test("a slider's range suits its parameter, and what is asked for is plotted first", () => {
  const { sliders, subjects } = outlineOf(
    "rparam p; rparam r; nparam n; a := binomial(n, p); b := poisson(2*r); ?Ex[b]; ?Pr[a + b]",
  );
  expect(sliders.flatMap(({ name, most }) => [name, most])).toEqual(["p", 1, "r", 10, "n", 20]);
  expect(subjects).toEqual(["a + b", "b", "a"]);
});

describe("the picture of a chain", () => {
  const drawn = (text, count) => layOut(excerptOf(describeChain(parseProgram(text).program, { budget: 200 }), count));

  test("has the likeliest ends of an endless draw, and an arrow for the rest", () => {
    const { boxes, arrows } = drawn("x := geometric(1/2)", 3);
    expect(arrows.map(({ to, label }) => [boxes[to].description, label.text])).toEqual([
      ["final with x=0", "1/2"],
      ["final with x=1", "1/4"],
      ["more", "1/4"],
    ]);
  });

  test.each([1, 30])("has each arrow touch its own two boxes, with loops and %i branches", (width) => {
    const { boxes, arrows } = drawn(`x := unif(1, ${width}); while (true) {}`, 40);
    const touches = (point, { x, y, width, height }) =>
      Math.abs(Math.max(Math.abs(point.x - x) - width / 2, Math.abs(point.y - y) - height / 2)) < 0.01;
    expect(arrows.filter(({ from, to }) => from === to)).toHaveLength(width);
    for (const { from, to, points } of arrows)
      expect([touches(points[0], boxes[from]), touches(points.at(-1), boxes[to])]).toEqual([true, true]);
  });
});
