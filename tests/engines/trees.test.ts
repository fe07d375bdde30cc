import { writeFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv/dist/2020.js";
import { describe, expect, it } from "vitest";

import { readRequest } from "../../properties/engines/messages.js";
import { protocolSchema } from "../../properties/engines/schema.js";
import { assertLaws, builtInEngine } from "../../properties/testing.js";
import { credip, ROOT, scratchFolder } from "../support/command.js";

/** The real engine under another description, with all that it was asked and all that it said. */
async function overheard(description, runs, misanswer = (answer, _request) => answer) {
  const [real, exchanges] = [builtInEngine(), []];
  const relay = (command) => async (request) => {
    const answer = misanswer(await real[command](request), request);
    exchanges.push(JSON.parse(JSON.stringify({ request: { command, ...request }, answer })));
    return answer;
  };
  const engine = { describe: async () => ({ protocol: 1, name: "overheard", ...description }) };
  for (const command of ["infer", "check", "equiv"]) engine[command] = relay(command);
  const complaint = await assertLaws(engine, { runs }).then(() => undefined, String);
  return { exchanges, complaint };
}

/** Each node's kind, with its operator or distribution. */
function nodesIn(tree, found = new Set()) {
  if (typeof tree !== "object") return found;
  if (tree.kind) found.add(tree.operator ?? tree.distribution ?? tree.kind);
  for (const part of Object.values(tree)) nodesIn(part, found);
  return found;
}

/** A schema that also refuses the fields that it does not name. */
function closed(schema) {
  return JSON.parse(JSON.stringify(schema), (_, part) =>
    part?.properties?.kind ? { ...part, additionalProperties: false } : part,
  );
}

describe("the JSON Schema", () => {
  const ajv = new Ajv({ schemas: { protocol: closed(protocolSchema()) } });
  const faultsOf = (name, data) =>
    ajv.validate(`protocol#/$defs/${name}`, data) ? "" : `${name}: ${ajv.errorsText()}`;

  it("is shipped as the definitions give it", () =>
    expect(`${JSON.stringify(protocolSchema(), undefined, 2)}\n`).toMatchFileSnapshot(
      join(ROOT, "schema/protocol.schema.json"),
    ));

  it("takes each message of a campaign, with every kind of node", async () => {
    const { features } = await builtInEngine().describe();
    const { exchanges, complaint } = await overheard({ input: "tree", features }, 400);
    const faults = exchanges.flatMap(({ request, answer }) => [
      faultsOf({ infer: "InferRequest", check: "CheckRequest", equiv: "EquivRequest" }[request.command], request),
      faultsOf(answer.error ? "ErrorAnswer" : request.command === "infer" ? "InferAnswer" : "VerdictAnswer", answer),
      request.tree ? "" : "no tree",
    ]);
    expect([complaint, ...faults].filter(Boolean)).toEqual([]);
    const rarest = "call iid pgf categorical constant parameter optimum query while negbinomial".split(" ");
    expect([...nodesIn(exchanges.map(({ request }) => request.tree))]).toEqual(expect.arrayContaining(rarest));
  });

  it("takes a value that has only a decimal, and a plot", () => {
    expect(faultsOf("Value", { decimal: 0.5 })).toBe("");
    expect(faultsOf("Program", credip(["parse", "-"], { input: "x := 1; !Plot[x, 5]" }).json())).toBe("");
  });

  it("refuses the trees that `serve` refuses", () => {
    const request = (prior) => ({ command: "infer", program: "skip", tree: { program, prior, queries: [] } });
    const program = credip(["parse", "-"], { input: "skip" }).json();
    const priors = ["1", 1, "-1"].map((numerator) => request({ kind: "number", numerator, denominator: "1" }));
    expect(priors.map((line) => faultsOf("InferRequest", line) === "")).toEqual([true, false, false]);
    expect(priors.map((line) => !readRequest(JSON.stringify(line)).error)).toEqual([true, false, false]);
  });
});

describe("credip parse", () => {
  it("prints integers as strings, calls by name and `tick` as `skip`, whatever the file's name", () => {
    const text = "nat x [0, 9007199254740993]\nfun f := { return 1 }\ntick(2); x := f()";
    const file = join(scratchFolder(), "a.pgcl");
    writeFileSync(file, text);
    const tree = credip(["parse", file, "--json"]).json();
    expect(tree).toMatchObject({
      variables: [{ name: "x", lower: "0", upper: "9007199254740993" }],
      body: [{ kind: "skip" }, { kind: "assign", value: { kind: "call", callee: "f" }, at: { line: 3, column: 10 } }],
    });
    expect(credip(["parse", "-"], { input: text }).json()).toEqual(tree);
  });

  it.each([
    ["x = 1", 2, "syntax"],
    [
      `const c0 := 1\n${Array.from({ length: 60 }, (_, i) => `const c${i + 1} := c${i} * c${i}`).join("\n")}\nskip`,
      3,
      "limit",
    ],
  ])("refuses what is no program, or too large a tree", (input, status, code) => {
    const result = credip(["parse", "-", "--json"], { input });
    expect([result.status, result.json().error.code]).toEqual([status, code]);
  });
});

describe("what an engine is sent", () => {
  const wrongNowAndThen = (answer, { program }) =>
    program.length % 11 === 0 ? { ...answer, violation: { exact: "1/7" } } : answer;

  it("is the minimum language if it lists no feature, while shrinking too", async () => {
    const { exchanges, complaint } = await overheard({ input: "tree", features: [] }, 150, wrongNowAndThen);
    const trees = exchanges.map(({ request }) => request.tree);
    const sorted = (part) => [...nodesIn(trees.map(part))].sort().join(" ");
    expect(complaint).toMatch(/violation = 1\/7/);
    expect(sorted(({ program, prior }) => [program.body, program.functions, prior])).toBe(
      "* + assign number skip variable",
    );
    expect(sorted(({ program, queries }) => [program.queries, queries])).toBe(
      "!= & * + < <= = > >= boolean number print probability variable",
    );
  });

  it("lacks what it omits, while shrinking too", async () => {
    const omits = ["while", "geometric", "bernoulli", "check", "equiv", "prior"];
    const { exchanges, complaint } = await overheard({ input: "tree", omits }, 100, wrongNowAndThen);
    const nodes = nodesIn(exchanges.map(({ request }) => request.tree));
    expect(complaint).toMatch(/violation = 1\/7/);
    expect([...omits, "negbinomial", "unif", "observe"].filter((name) => nodes.has(name))).toEqual(["unif", "observe"]);
    expect(
      exchanges.filter(({ request }) => request.command !== "infer" || request.prior || request.tree.prior),
    ).toEqual([]);
  });

  it("is no tree, nothing newer and nothing invalid, if it says nothing", async () => {
    const { exchanges } = await overheard({}, 120);
    const isNewer = ({ request, answer }) =>
      "tree" in request || /negbinomial/.test(JSON.stringify(request)) || /syntax|type|domain/.test(answer.error?.code);
    expect(exchanges.length).toBeGreaterThan(120);
    expect(exchanges.filter(isNewer)).toEqual([]);
  });
});
