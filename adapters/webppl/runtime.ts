/** Runs WebPPL programs in this process, as its own command does. */

import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { limit } from "../shared/adapter.js";

/** Enumeration follows each run by itself, so its work doubles with each coin. Steps make a limit that is repeatable. */
const MOST_STEPS = 300_000;

type Step = (() => Step) | undefined;

interface Declaration {
  readonly declarations?: readonly { readonly id: { readonly name: string } }[];
}

interface Bundle {
  readonly ast: { readonly body: readonly Declaration[] };
}

interface WebPpl {
  parsePackageCode(packages: readonly []): Bundle[];
  run(code: string, finish: (store: unknown, result: unknown) => void, options: object): void;
}

export interface Runtime {
  readonly version: string;
  run(code: string): unknown;
}

/** `path` is the package's folder. Without it, Node looks from the working directory. */
export function loadWebPpl(path?: string): Runtime {
  const require = createRequire(join(process.cwd(), "adapter.js"));
  const name = path ? resolve(path) : "webppl";
  const webppl: WebPpl = require(name);
  const header = new Header(webppl.parsePackageCode([]));
  return {
    version: require(`${name}/package.json`).version,
    run(code) {
      let result: unknown;
      let steps = 0;
      const baseRunner = (first: Step) => {
        for (let step = first; step; step = step()) if (++steps > MOST_STEPS) limit(`more than ${MOST_STEPS} steps`);
      };
      const finish = (_: unknown, value: unknown) => {
        result = value;
      };
      webppl.run(code, finish, { bundles: header.neededBy(code), baseRunner });
      return result;
    },
  };
}

/** WebPPL compiles its library anew with each program, which takes most of the time. So it gets only what is used. */
class Header {
  private readonly uses = new Map<string, string[]>();

  constructor(private readonly bundles: readonly Bundle[]) {
    for (const statement of bundles.flatMap(({ ast }) => ast.body)) {
      const used = [...JSON.stringify(statement).matchAll(/"name":"(\w+)"/g)].map(([, name]) => name);
      for (const name of namesOf(statement)) this.uses.set(name, used);
    }
  }

  neededBy(code: string): Bundle[] {
    const needed = new Set(code.match(/\w+/g));
    for (const name of needed) for (const other of this.uses.get(name) ?? []) needed.add(other);
    const isNeeded = (statement: Declaration) =>
      !statement.declarations || namesOf(statement).some((name) => needed.has(name));
    return this.bundles.map((bundle) => ({
      ...bundle,
      ast: { ...bundle.ast, body: bundle.ast.body.filter(isNeeded) },
    }));
  }
}

const namesOf = ({ declarations = [] }: Declaration) => declarations.map(({ id }) => id.name);
