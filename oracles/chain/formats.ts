/** A chain in the languages of other tools. */
import { CredipError } from "../../src/language/errors.js";
import type { ChainDescription, ConfigurationDescription } from "./describe.js";

const ENDS = ["final", "violation", "divergence", "unexplored"] as const;
const LARGEST_PRISM_INTEGER = 2 ** 31 - 1;
/** In digits before the point. */
const LONGEST_DOUBLE = 300;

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

/** PRISM's integers have 32 bits. It reads a decimal of any length exactly under `-exact`, and else as a double. */
function prismNumber(text: string): string {
  const [above, below = "1"] = text.split("/");
  if ([above, below].every((part) => Number(part) <= LARGEST_PRISM_INTEGER)) return text;
  const shift = Math.max(0, below.length - LONGEST_DOUBLE);
  return `${above}e-${shift}/${below}e-${shift}`;
}

/**
 * A discrete-time model. `s` numbers the configurations, and `v_x` gets the value of `x` in a final one. `seen1` remembers
 * that the first `Reach` has held, since `-exact` has no formulas on whole paths.
 */
export function toPrism({ variables, configurations, reach = [], ticks }: ChainDescription): string {
  const names = variables.map((name, index) => (/^\w+$/.test(name) ? `v_${name}` : `v${index}`));
  const finals = configurations.filter(({ kind }) => kind === "final");
  const declarations = names.map((name, index) => {
    const largest = finals.reduce((most, { values }) => Math.max(most, Number(values[index])), 1);
    if (largest <= LARGEST_PRISM_INTEGER) return `  ${name} : [0..${largest}] init 0;`;
    throw new CredipError("limit", `${variables[index]} ends above 2^31 - 1, which PRISM cannot hold. Export JSON.`);
  });
  const update = (to: number): string => {
    const { kind, values, holds = [] } = configurations[to];
    const stores = kind === "final" ? names.map((name, index) => `(${name}'=${values[index]})`) : [];
    const ends = kind === "running" ? [] : [`(end'=${ENDS.indexOf(kind) + 1})`];
    return [`(s'=${to})`, ...ends, ...holds.map((index) => `(seen${index + 1}'=true)`), ...stores].join(" & ");
  };
  const commands = configurations.map(({ transitions }, id) => {
    const choices = transitions.map(({ to, probability }) => `${prismNumber(probability)} : ${update(to)}`);
    return `  [] s=${id} -> ${choices.join(" + ") || "true"};`;
  });
  const labels = ENDS.map((kind, index) => `label "${kind}" = end=${index + 1};`);
  for (const index of reach.keys()) {
    declarations.push(`  seen${index + 1} : bool init ${configurations[0].holds?.includes(index) ?? false};`);
    labels.push(`label "reach${index + 1}" = seen${index + 1};`);
  }
  const costs = configurations.flatMap(({ cost }, id) => (cost ? [`  s=${id} : ${prismNumber(cost)};`] : []));
  if (ticks) labels.push("", 'rewards "ticks"', ...(costs.length > 0 ? costs : ["  true : 0;"]), "endrewards");
  const control = [`  s : [0..${configurations.length - 1}] init 0;`, `  end : [0..${ENDS.length}] init 0;`];
  return ["dtmc", "", "module chain", ...control, ...declarations, ...commands, "endmodule", "", ...labels, ""].join(
    "\n",
  );
}

/** For the model of `toPrism`. */
export function toProperties({ reach = [], ticks }: ChainDescription, isNormalized: boolean): string {
  const lines = [
    ...ENDS.map((end) => `"${end}_mass": P=? [ F "${end}" ];`),
    ...reach.flatMap((condition, index) => {
      const joint = `P=? [ F "reach${index + 1}" & ("final" | "divergence") ]`;
      return [
        `// Reach[${condition}]`,
        `"reach${index + 1}_mass": ${joint}${isNormalized ? ' / (1 - "violation_mass")' : ""};`,
      ];
    }),
    ...(ticks
      ? [
          "// Ticks, if every run ends in a final state. Otherwise PRISM gives infinity.",
          '"cost": R{"ticks"}=? [ F "final" ];',
        ]
      : []),
  ];
  return `${lines.join("\n")}\n`;
}
