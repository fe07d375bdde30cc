/** The judge is worth something only while it shares nothing with the engine but the syntax tree. */
import { readdirSync, readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { join, posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../support/command.js";

const SHARED = ["src/language/", "src/contract/"];
const SEMANTICS = [...SHARED, "src/algebra/", "src/semantics/"];
const ENGINE = [...SEMANTICS, "src/loops/", "src/equivalence/"];

/** What the files under each path may import of the project. The first match counts. */
const ALLOWED: [string, string[]][] = [
  ["src/language/", ["src/language/"]],
  ["src/algebra/", ["src/algebra/", "src/language/errors", "src/language/limits"]],
  ["src/semantics/", SEMANTICS],
  ["src/loops/", ENGINE],
  ["src/equivalence/", ENGINE],
  ["src/", ["src/"]],
  ["oracles/", ["oracles/", "src/language/"]],
  ["properties/laws/", ["properties/", "oracles/", ...SHARED]],
  ["properties/generators/", ["properties/", "oracles/", ...SHARED]],
  ["properties/", ["properties/", "oracles/", "src/"]],
  ["cli/", ["cli/", "properties/", "oracles/", "src/"]],
];

const NODE_GLOBALS = new Set(["process", "Buffer", "require", "setImmediate", "__dirname", "__filename", "NodeJS"]);

function faultsOf(file: string, text: string): string[] {
  const [, allowed] = ALLOWED.find(([prefix]) => file.startsWith(prefix));
  const isPortable = /^(src|oracles)\//.test(file);
  const imports = ts.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => fileName);
  const forbidden = imports.filter((name) => {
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

test.each(["src", "oracles", "properties", "cli"])("imports in %s run one way", (folder) => {
  const files = readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`);
  expect(files).not.toEqual([]);
  expect(files.flatMap((file) => faultsOf(file, readFileSync(join(ROOT, file), "utf8")))).toEqual([]);
});

test.each([
  ["oracles/chain/a.ts", 'import { add } from "../../src/algebra/rational.js";'],
  ["oracles/a.ts", 'import type { Value } from "../src/answers.js";'],
  ["oracles/a.ts", 'const engine = await import("../src/index.js");'],
  ["src/semantics/a.ts", 'export * from "../loops/solve.js";'],
  ["properties/laws/a.ts", 'import { infer } from "../../src/index.js";'],
  ["properties/a.ts", 'import { print } from "../cli/output.js";'],
  ["src/a.ts", 'import { readFileSync } from "fs";'],
  ["src/a.ts", "const debug = process.env.DEBUG;"],
])("%s may not say: %s", (file, text) => expect(faultsOf(file, text)).toHaveLength(1));
