/** Ways to make the text of any program invalid. A case names one, and so can itself be read and shrunk. */

import type { Program } from "../../../src/language/index.js";
import type { Feature } from "../features.js";
import { spell } from "../spellings.js";

interface Damage {
  /** Put before the program's own. */
  readonly declarations?: string;
  /** Put behind the program's own. */
  readonly statement: string;
  readonly needs?: readonly Feature[];
}

export const DAMAGES: Readonly<Record<string, Damage>> = {
  "equals-for-assignment": { statement: "stray = 1" },
  "missing-operand": { statement: "stray := 1 +" },
  "open-parenthesis": { statement: "stray := (1 + 2" },
  "open-block": { statement: "if (stray > 0) { skip", needs: ["if"] },
  "stray-brace": { statement: "skip }" },
  "half-a-choice": { statement: "{ skip } [1/2]", needs: ["choice"] },
  "unknown-name": { statement: "stray := nowhere" },
  "unknown-target": { statement: "nowhere := 1" },
  "unknown-name-unreached": { statement: "if (false) { stray := nowhere }", needs: ["if"] },
  "unknown-name-in-guard": { statement: "if (nowhere > 0) { skip }", needs: ["if"] },
  "unknown-name-in-query": { statement: "?Pr[nowhere = 1]" },
  "unknown-name-in-function": {
    declarations: "fun lone := { nat i; i := nowhere; return i }",
    statement: "stray := lone(1)",
    needs: ["function"],
  },
  "unknown-function": { statement: "stray := nowhere(1)" },
  "declared-twice": { declarations: "nat stray", statement: "skip" },
  "declared-as-two-things": { declarations: "const stray := 1", statement: "skip", needs: ["const"] },
  "function-declared-twice": {
    declarations: "fun lone := { return 1 }\nfun lone := { return 2 }",
    statement: "stray := lone()",
    needs: ["function"],
  },
  "count-missing": { statement: "stray := binomial(1/2)", needs: ["binomial"] },
  "rate-too-many": { statement: "stray := poisson(1, 2)", needs: ["poisson"] },
  "operand-too-many": { statement: "stray := bernoulli(1/2, 1/2)", needs: ["bernoulli"] },
  "operand-too-few": { statement: "stray := unif(1)", needs: ["unif"] },
  "argument-too-many": {
    declarations: "fun lone := { nat i; return i }",
    statement: "stray := lone(1, 2)",
    needs: ["function"],
  },
  "constant-assigned": { declarations: "const fixed := 1", statement: "fixed := 2", needs: ["const"] },
  "parameter-assigned": { declarations: "rparam free", statement: "free := 1", needs: ["rparam"] },
};

/** Nothing if `name` is no damage. */
export function damagedText(program: Program, name: string): string | undefined {
  if (!Object.hasOwn(DAMAGES, name)) return undefined;
  const { declarations, statement } = DAMAGES[name];
  return `nat stray\n${declarations ? `${declarations}\n` : ""}${spell({ ...program, queries: [] })}${statement}\n`;
}
