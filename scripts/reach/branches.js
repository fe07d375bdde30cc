/** Counts how often each branch in src/ is taken: the arms of `if`, `?:`, `switch`, `&&`, `||`, `??`, and defaults. */
import { readFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { createInstrumenter } from "istanbul-lib-instrument";

export const COUNTS = "__reach__";

export class BranchCounter {
  #maps = new Map();

  /** `plugin` is for esbuild. */
  constructor(root) {
    // It reads the TypeScript itself, so its lines are those of the source.
    const instrumenter = createInstrumenter({
      coverageVariable: COUNTS,
      esModules: true,
      compact: false,
      parserPlugins: ["typescript"],
    });
    const instrument = ({ path }) => {
      const file = relative(root, path).replaceAll(sep, "/");
      if (!file.startsWith("src/")) return undefined;
      const contents = instrumenter.instrumentSync(readFileSync(path, "utf8"), file);
      this.#maps.set(file, instrumenter.lastFileCoverage().branchMap);
      return { contents, loader: "ts" };
    };
    this.plugin = { name: "branches", setup: (builder) => builder.onLoad({ filter: /\.ts$/ }, instrument) };
  }

  /** `counted` holds what each thread has under `COUNTS`. */
  branches(counted) {
    return [...this.#maps.keys()].sort().flatMap((file) =>
      Object.entries(this.#maps.get(file)).flatMap(([id, { type, loc, locations }]) =>
        locations.map(({ start }, arm) => ({
          file,
          // An `else` that is not written has no place of its own.
          line: start.line ?? loc.start.line,
          kind: type === "if" && arm === 1 ? "else" : type,
          isReached: counted.some((counts) => counts[file]?.b[id][arm] > 0),
        })),
      ),
    );
  }
}
