/** The judge is worth something only while it shares nothing with the engine but the syntax tree. */
import { readdirSync, readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { join, posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../support/command.js";

const SHARED = ["src/language/", "src/contract/"];
const JUDGE = ["properties/", "oracles/", ...SHARED];

/** What the files under each path may import of the project. The first match counts. */
const ALLOWED: [string, string[]][] = [
  ["src/language/", ["src/language/"]],
  ["src/algebra/", ["src/algebra/", "src/language/errors", "src/language/limits"]],
  ["src/semantics/", ["src/semantics/", "src/algebra/", ...SHARED]],
  ["src/", ["src/"]],
  ["oracles/chain/", ["oracles/chain/", "oracles/numbers/", "oracles/states/", "oracles/series/", "src/language/"]],
  [
    "oracles/sampler/",
    ["oracles/sampler/", "oracles/numbers/", "oracles/states/state", "oracles/series/", "src/language/"],
  ],
  ["oracles/", ["oracles/", "src/language/"]],
  ["properties/engines/built-in.ts", ["properties/", "src/"]],
  ["properties/", JUDGE],
  ["adapters/", ["adapters/", ...JUDGE]],
  ["cli/", ["cli/", "adapters/", "properties/", "oracles/", "src/"]],
  ["playground/stand-ins/", []],
  ["playground/contract/", ["playground/contract/", "cli/oracles/", "oracles/chain/describe", ...SHARED]],
  ["playground/worker/", ["playground/", "cli/render/", "cli/oracles/", "properties/", "oracles/", "src/"]],
  // The engine runs only in a worker.
  ["playground/page/", ["playground/page/", "playground/contract/", "cli/render/", "cli/oracles/", ...SHARED]],
  ["bench/", ["bench/", "cli/", "properties/", "oracles/", "src/"]],
];

const NODE_GLOBALS = new Set(["process", "Buffer", "require", "setImmediate", "__dirname", "__filename", "NodeJS"]);

const importsIn = (text: string) => ts.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => fileName);

function faultsOf(file: string, text: string): string[] {
  const [, allowed] = ALLOWED.find(([prefix]) => file.startsWith(prefix));
  const isPortable = /^(src|oracles)\//.test(file);
  const forbidden = importsIn(text).filter((name) => {
    if (!name.startsWith(".")) return isPortable && (name.startsWith("node:") || builtinModules.includes(name));
    return !allowed.some((prefix) => posix.join(posix.dirname(file), name).startsWith(prefix));
  });
  return [...forbidden, ...(isPortable ? nodeGlobalsIn(text) : [])].map((name) => `${file} uses ${name}`);
}

function nodeGlobalsIn(text: string): string[] {
  const found = [];
  const visit = (node) => {
    if (ts.isIdentifier(node) && NODE_GLOBALS.has(node.text) && node.parent.name !== node) found.push(node.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("file.ts", text, ts.ScriptTarget.Latest, true));
  return found;
}

/** The two siblings that an import runs between, if it leaves its folder. A folder's loose files count as one, `*`. */
function siblingsBetween(from: string, to: string): string[] | undefined {
  const paths = [from, to].map((file) => [...posix.dirname(file).split("/"), "*"]);
  const depth = paths[0].findIndex((name, index) => name !== paths[1][index]);
  return depth < 0 ? undefined : paths.map((path) => path.slice(0, depth + 1).join("/"));
}

/** The imports that close a circle of folders. */
function circlesIn(sources: [file: string, text: string][]): string[] {
  const arrows = sources.flatMap(([file, text]) =>
    importsIn(text)
      .filter((name) => name.startsWith("."))
      .flatMap((name) => {
        const [from, to] = siblingsBetween(file, posix.join(posix.dirname(file), name)) ?? [];
        return from ? [{ from, to, cause: `${file} imports ${name}` }] : [];
      }),
  );
  const reachableFrom = (start: string) => {
    const reached = new Set([start]);
    for (const folder of reached) for (const { from, to } of arrows) if (from === folder) reached.add(to);
    return reached;
  };
  return arrows.filter(({ from, to }) => reachableFrom(to).has(from)).map(({ cause }) => cause);
}

function sourcesIn(folder: string): [string, string][] {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => [`${folder}/${name.replaceAll("\\", "/")}`, readFileSync(join(ROOT, folder, name), "utf8")]);
}

test.each(["src", "oracles", "properties", "adapters", "cli", "playground", "bench"])(
  "imports in %s run one way",
  (folder) => {
    const sources = sourcesIn(folder);
    expect(sources).not.toEqual([]);
    expect(sources.flatMap(([file, text]) => faultsOf(file, text))).toEqual([]);
    expect(circlesIn(sources)).toEqual([]);
  },
);

test.each([
  ["two folders", { "p/a/x.ts": "../b/y.js", "p/b/z.ts": "../a/w.js" }, 2],
  ["three folders", { "p/a/x.ts": "../b/x.js", "p/b/x.ts": "../c/deep/x.js", "p/c/x.ts": "../a/x.js" }, 3],
  ["a folder and its loose files", { "p/x.ts": "./a/x.js", "p/a/x.ts": "../y.js" }, 2],
  ["layers", { "p/x.ts": "./a/x.js", "p/a/x.ts": "../b/x.js", "p/b/x.ts": "./y.js" }, 0],
])("circles among %s are counted", (_, imports, count) => {
  const sources = Object.entries(imports).map(([file, name]) => [file, `import type { T } from "${name}";`]);
  expect(circlesIn(sources)).toHaveLength(count);
});

test.each([
  ["oracles/chain/a.ts", 'import { add } from "../../src/algebra/rational.js";'],
  ["oracles/a.ts", 'import type { Value } from "../src/contract/answers.js";'],
  ["oracles/a.ts", 'const engine = await import("../src/index.js");'],
  ["src/semantics/a.ts", 'export * from "../loops/solve.js";'],
  ["properties/laws/a.ts", 'import { infer } from "../../src/index.js";'],
  ["oracles/sampler/a.ts", 'import { BINARY } from "../states/values.js";'],
  ["properties/a.ts", 'import { print } from "../cli/terminal/output.js";'],
  ["src/a.ts", 'import { readFileSync } from "fs";'],
  ["src/a.ts", "const debug = process.env.DEBUG;"],
])("%s may not say: %s", (file, text) => expect(faultsOf(file, text)).toHaveLength(1));
