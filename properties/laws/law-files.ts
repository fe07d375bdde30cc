/** Loads the modules that `--law-file` names. No other input can name code. */

import { Console } from "node:console";
import { statSync } from "node:fs";
import * as modules from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type } from "arktype";
import { excerpt, messageOf } from "../engines/refusals.js";
import { FAMILIES, LAWS } from "./index.js";
import type { Law } from "./judging/law.js";

const LawShape = type({
  name: type(/^[A-Za-z][\w -]*$/).describe("a letter followed by letters, digits, spaces, `-` or `_`"),
  theorem: "string",
  statement: "string",
  families: type({ name: "string", weight: "number > 0", arbitrary: "Function" }).array().atLeastLength(1),
  check: "Function",
});

/** Where credip is not installed beside the file, its imports of credip get the copy that is running. */
function lendOwnPackage(path: string): void {
  try {
    modules.createRequire(path).resolve("credip/package.json");
  } catch {
    // The build puts both libraries beside this file's chunk.
    const own = {
      credip: new URL("./index.js", import.meta.url),
      "credip/testing": new URL("./testing.js", import.meta.url),
    };
    const hook = `const own = new Map(${JSON.stringify(Object.entries(own))});
      export const resolve = (name, context, next) => next(own.get(name) ?? name, context);`;
    modules.register?.(`data:text/javascript,${encodeURIComponent(hook)}`);
  }
}

async function lawsIn(file: string): Promise<Law[]> {
  const path = resolve(file);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new Error("there is no such file");
  lendOwnPackage(path);
  const { default: exported } = await import(pathToFileURL(path).href);
  const laws: unknown[] = [exported ?? []].flat();
  if (laws.length === 0) throw new Error("its default export must be a law or a list of laws, as `defineLaw` gives");
  for (const law of laws) {
    const checked = LawShape(law);
    if (checked instanceof type.errors) throw new Error(`it exports what is no law: ${excerpt(checked.summary)}`);
  }
  return laws as Law[];
}

/** A campaign tells laws apart by their names, and families too. */
export function requireDistinctNames(laws: readonly Law[]): void {
  const plain = laws.map(({ name }) => plainName(name));
  const repeated = laws.find((_, index) => plain.indexOf(plain[index]) < index);
  if (repeated) throw new Error(`two laws have the name ${JSON.stringify(repeated.name)}`);
  // A file may hold its own copy of credip's families.
  const own = laws.flatMap(({ families }) => families).filter(({ name }) => !Object.hasOwn(FAMILIES, name));
  const twin = own.find((family) => own.some((other) => other !== family && other.name === family.name));
  if (twin) throw new Error(`two families have the name ${JSON.stringify(twin.name)}`);
}

export const plainName = (name: string) => name.toLowerCase().replace(/[\s_-]+/g, "-");

/** credip's laws, and then those of the files. */
export async function loadLaws(files: readonly string[] = []): Promise<readonly Law[]> {
  // What a law prints must not get into the JSON on standard output.
  if (files.length > 0) globalThis.console = new Console(process.stderr);
  const laws = new Set(LAWS);
  for (const file of files) {
    try {
      for (const law of await lawsIn(file)) laws.add(law);
      requireDistinctNames([...laws]);
    } catch (error) {
      throw new Error(`cannot load the laws of ${file}: ${messageOf(error)}`);
    }
  }
  return [...laws];
}
