/** A second engine, which promises no more than the protocol does: it ignores hints and gives no closed forms. */
import Fraction from "fraction.js";
import { approximate, evaluatorOf, massBounds, massWhere, total, unfoldChain } from "../../oracles/index.js";
import { CredipError, parsePrior, parseProgram, parseQuery, printQuery } from "../../src/language/index.js";

const unsupported = { error: { code: "unsupported", message: "Only tables." } };

function answerOf({ program: text, prior = "1", queries, normalize }, write) {
  const { program } = parseProgram(text);
  if (program.parameters.length > 0 || /\binvariant\b/.test(text)) return unsupported;
  const chain = unfoldChain(program, { prior: parsePrior(prior, program), budget: 700 });
  const asked = [...program.queries, ...queries.map((query) => parseQuery(query, program))].filter(
    (query) => "expression" in query,
  );
  const probability = (mass, normalized) =>
    write(massBounds(chain, mass, normalized) ?? { lower: new Fraction(0), upper: new Fraction(1) });
  const ends = { violation: probability(chain.violation, false), divergence: probability(chain.divergence, false) };
  if (chain.violation.equals(1))
    return { status: "undefined", ...ends, queries: asked.map((query) => ({ query: printQuery(query) })) };
  if (asked.some(({ kind }) => kind === "distribution" || (kind !== "probability" && !chain.exact))) return unsupported;
  const answerTo = ({ kind, expression }) => {
    const valueIn = evaluatorOf(expression, chain.variables);
    if (kind === "probability")
      return probability(
        massWhere(chain, (state) => !valueIn(state).equals(0)),
        normalize,
      );
    const moment = (power) =>
      total(chain.finals.map(({ state, mass }) => mass.mul(valueIn(state).pow(power)))).div(
        normalize ? chain.violation.neg().add(1) : 1,
      );
    const value = kind === "expectation" ? moment(1) : moment(2).sub(moment(1).pow(2));
    return write({ lower: value, upper: value });
  };
  return {
    status: "bounds",
    ...ends,
    queries: asked.map((query) => ({ query: printQuery(query), value: answerTo(query) })),
  };
}

const asInterval = ({ lower, upper }) => ({ lower: lower.toFraction(), upper: upper.toFraction() });
const asDouble = (bounds) =>
  bounds.lower.equals(bounds.upper) ? { decimal: approximate(bounds.lower).toPrecision(11) } : asInterval(bounds);

/** With a `tolerance`, it answers in rounded decimals. */
export function tableEngine(description = {}) {
  return {
    describe: async () => ({ protocol: 1, name: "table", ...description }),
    async infer(request) {
      try {
        return answerOf(request, description.tolerance ? asDouble : asInterval);
      } catch (error) {
        if (error instanceof CredipError) return { error: error.toJSON() };
        throw error;
      }
    },
    check: async () => unsupported,
    equiv: async () => unsupported,
  };
}
