/** A chain in the languages of other tools. */
import Fraction from "fraction.js";
import { CredipError } from "../../src/language/errors.js";
import { approximate } from "../numbers/fractions.js";
import type { ChainDescription, ConfigurationDescription } from "./describe.js";

const ENDS = ["final", "violation", "divergence", "unexplored"] as const;
const LARGEST_PRISM_INTEGER = 2 ** 31 - 1;

function labelOf({ kind, next, values }: ConfigurationDescription, variables: readonly string[]): string {
  const state = values.map((value, index) => (index < variables.length ? `${variables[index]} = ${value}` : value));
  const heading = next ?? kind;
  return state.length > 0 ? `${heading}\n${state.join(", ")}` : heading;
}

/** For Graphviz. */
export function toDot({ variables, configurations }: ChainDescription): string {
  const quote = (text: string): string => `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  const lines = configurations.flatMap((configuration, id) => [
    `  ${id} [label=${quote(labelOf(configuration, variables))}${configuration.kind === "running" ? "" : ", peripheries=2"}];`,
    ...configuration.transitions.map(
      ({ to, probability }) => `  ${id} -> ${to}${probability === "1" ? "" : ` [label=${quote(probability)}]`};`,
    ),
  ]);
  return ["digraph chain {", "  node [shape=box];", ...lines, "}", ""].join("\n");
}

/** PRISM's integers have 32 bits, so a longer fraction becomes a double. */
function prismProbability(probability: string): string {
  const fraction = new Fraction(probability);
  return fraction.d <= LARGEST_PRISM_INTEGER ? probability : approximate(fraction).toExponential();
}

/** A discrete-time model. `s` numbers the configurations, and `v_x` gets the value of `x` in a final one. */
export function toPrism({ variables, configurations }: ChainDescription): string {
  const names = variables.map((name, index) => (/^\w+$/.test(name) ? `v_${name}` : `v${index}`));
  const finals = configurations.filter(({ kind }) => kind === "final");
  const declarations = names.map((name, index) => {
    const largest = finals.reduce((most, { values }) => Math.max(most, Number(values[index])), 1);
    if (largest <= LARGEST_PRISM_INTEGER) return `  ${name} : [0..${largest}] init 0;`;
    throw new CredipError("limit", `${variables[index]} ends above 2^31 - 1, which PRISM cannot hold. Export JSON.`);
  });
  const update = (to: number): string => {
    const { kind, values } = configurations[to];
    const stores = kind === "final" ? names.map((name, index) => `(${name}'=${values[index]})`) : [];
    return [`(s'=${to})`, ...(kind === "running" ? [] : [`(end'=${ENDS.indexOf(kind) + 1})`]), ...stores].join(" & ");
  };
  const commands = configurations.map(({ transitions }, id) => {
    const choices = transitions.map(({ to, probability }) => `${prismProbability(probability)} : ${update(to)}`);
    return `  [] s=${id} -> ${choices.join(" + ") || "true"};`;
  });
  const labels = ENDS.map((kind, index) => `label "${kind}" = end=${index + 1};`);
  const control = [`  s : [0..${configurations.length - 1}] init 0;`, `  end : [0..${ENDS.length}] init 0;`];
  return ["dtmc", "", "module chain", ...control, ...declarations, ...commands, "endmodule", "", ...labels, ""].join(
    "\n",
  );
}
