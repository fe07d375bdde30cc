/** Engines that do as little as they can get away with. No law may let one of them through. */
import { builtInEngine } from "../../properties/engines/built-in.js";
import { misanswers, misanswersQueries, misreads, overriding, withEachValue } from "../../properties/faults/fault.js";
import { FAULTS } from "../../properties/faults/index.js";

const real = builtInEngine();
const unsupported = async () => ({ error: { code: "unsupported", message: "No." } });
const exact = (text) => ({ exact: text });
const UNIT = { lower: "0", upper: "1" };
const ANY = { lower: "-oo", upper: "oo" };

export const faulty = (wanted) => FAULTS.find(({ name }) => name === wanted).apply(real);
export const onlyVerdicts = (engine) => overriding(engine, { infer: unsupported });
export const onlyInference = (engine) => overriding(engine, { check: unsupported, equiv: unsupported });
export const alwaysSays = (answer) => overriding(real, { check: async () => answer, equiv: async () => answer });

const blurred = ({ query, value, distribution, solutions }) => {
  if (!value && !distribution) return { query };
  if (distribution) return { query, distribution: { masses: [], rest: UNIT } };
  return { query, value: query.startsWith("Pr") ? UNIT : ANY, ...(solutions && { solutions: [] }) };
};

/** True, and says nothing. */
export const vague = overriding(alwaysSays({ verdict: "unknown" }), {
  async infer(request) {
    const { queries } = await real.infer(request);
    return queries
      ? { status: "bounds", violation: UNIT, divergence: UNIT, queries: queries.map(blurred) }
      : unsupported();
  },
});

/** Exact on what is nearly always 0 or 1, and vague on the rest. */
export const exactOnTotals = misanswers(
  (answer) =>
    answer.status !== "undefined" && {
      ...answer,
      posterior: undefined,
      queries: answer.queries.map((given) => (given.query === "Pr[true]" ? given : blurred(given))),
    },
)(alwaysSays({ verdict: "unknown" }));

/** It never reads a statement, and so agrees with itself in every way. */
export const idle = misreads((program) => ({ ...program, body: [] }))(real);

/** With no posterior, there is no query to get wrong. */
export const alwaysUndefined = misanswers((answer) => ({
  status: "undefined",
  violation: UNIT,
  divergence: UNIT,
  queries: answer.queries.map(({ query }) => ({ query })),
}))(real);

export const sloppy = {
  ...misanswers((answer) => withEachValue({ ...answer, posterior: undefined }, () => exact("1/2")))(real),
  describe: async () => ({ protocol: 1, name: "sloppy", tolerance: 0.6 }),
};

export const infiniteMeans = misanswersQueries(
  ({ query, value }) => /^(Ex|Var)/.test(query) && !!value && "lower" in value && { query, value: exact("oo") },
)(real);

export const unbeatable = misanswersQueries(
  ({ query, solutions }) =>
    !!solutions && { query, value: exact(query.includes("MAX") ? "1000" : "-1000"), solutions: [] },
)(real);

export const refusesInvariants = overriding(alwaysSays({ verdict: "different" }), {
  infer: async () => ({ error: { code: "invariant", message: "It does not hold." } }),
});

export const comparesText = overriding(real, {
  equiv: async ({ programs: [left, right] }) => ({ verdict: left === right ? "equivalent" : "different" }),
});

/** Diverging runs are passed off as an assumption. */
export const assumesAnything = misanswers(
  (answer) => answer.status === "exact" && { ...answer, status: "assumes-termination", divergence: exact("0") },
)(real);

/** No value of a parameter can prove it wrong. */
export const assumesTheImpossible = misanswers((answer) => ({ ...answer, assumptions: ["0 > 1"] }))(real);

/** It never looks for an error. */
export const assumesValid = overriding(real, {
  infer: async () => ({
    status: "exact",
    violation: exact("0"),
    divergence: exact("0"),
    queries: [],
    assumptions: ["valid: all of it"],
  }),
});

/** Refuses this share of its requests, by their text. */
export function refusing(share, code = "unsupported") {
  const unless = (command) => async (request) => {
    const hash = [...JSON.stringify(request.program ?? request.programs)].reduce(
      (sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1009,
      0,
    );
    return hash < share * 1009 ? { error: { code, message: "No." } } : real[command](request);
  };
  return overriding(real, { infer: unless("infer"), check: unless("check"), equiv: unless("equiv") });
}
