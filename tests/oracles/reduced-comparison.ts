/** Compares the reduced chain, in fractions and in floating point, with the plain chain. */
import { evaluatorOf, massBounds, massWhere, momentsOf, reachBounds, unfoldChain } from "../../oracles/index.js";
import { ticksBounds } from "../../oracles/moments/ticks.js";
import { goalOf } from "../../oracles/reduced/analysis/goal.js";
import { boundsOf, endingIn, probabilityIn } from "../../oracles/reduced/answers.js";
import { reduce } from "../../oracles/reduced/reduce.js";
import { parseCase, readCase, readValues } from "../../properties/cases/subject.js";
import { CredipError, parseQuery, printQuery } from "../../src/language/index.js";

const CAPACITY = { bytes: 1e5, work: 30_000 };
const BUDGET = 3000;

const show = ({ lower, upper }) => `[${lower?.valueOf()}, ${upper?.valueOf()}]`;
const overlap = (a, b) => !(a.lower && b.upper?.lt(a.lower)) && !(b.lower && a.upper?.lt(b.lower));
const isNarrow = ({ lower, upper }) => lower && upper?.sub(lower).lte(upper.abs().add(1).div(1e6));

/** The result, `"invalid"` for a `domain` error, and nothing at a limit. */
function attempt(compute) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof CredipError && error.code === "domain") return "invalid";
    if (error instanceof CredipError && error.code === "limit") return undefined;
    throw error;
  }
}

function plainBounds(program, question, options, normalize) {
  const chain = unfoldChain(program, options);
  const { kind, expression } = question;
  const value = () => {
    if (kind === "ticks") return ticksBounds(program, options, normalize);
    if (kind === "reach") return reachBounds(program, expression, options, normalize);
    if (kind !== "probability") return momentsOf(program, options, chain)[kind](expression, normalize);
    const valueIn = evaluatorOf(expression, chain.variables);
    const mass = massWhere(chain, (state) => valueIn(state).n !== 0n);
    return massBounds(chain, mass, normalize);
  };
  const [violation, divergence] = [chain.violation, chain.divergence].map((mass) => massBounds(chain, mass, false));
  return { isClosed: chain.exact, violation, divergence, value: value() };
}

function reducedBounds(program, question, options, normalize) {
  const goal = goalOf(program, question);
  const solution = reduce(goal, options);
  if (!solution) return undefined;
  const [violation, divergence] = ["violation", "divergence"].map((kind) =>
    probabilityIn(solution, false)(endingIn(solution, kind)),
  );
  const value = boundsOf(solution, goal, question, normalize);
  return { isClosed: solution.unexplored.n === 0n, violation, divergence, value };
}

/** A query counts as judged if the plain and the reduced chain both have narrow bounds for it, or both find an error. */
export function compareChains(testCase, index) {
  const { programs, prior, queries } = parseCase(testCase, readValues(readCase(testCase).settings));
  const [program] = programs;
  const name = program.variables[index % program.variables.length]?.name;
  const added = name ? [parseQuery(`${index % 3 === 0 ? "Var" : "Ex"}[${name}]`, program)] : [];
  const kinds = ["probability", "expectation", "variance", "reach", "ticks"];
  const normalize = index % 4 !== 0;
  const faults = [];
  let judged = 0;
  for (const question of [...queries.slice(0, 2), ...added].filter(({ kind }) => kinds.includes(kind))) {
    const fault = (text) => faults.push(`${printQuery(question)}: ${text}\n${testCase.programs[0]}`);
    const plain = attempt(() => plainBounds(program, question, { prior, budget: BUDGET }, normalize));
    const [exact, rounded] = [20_000, 0].map((exactWork) =>
      attempt(() => reducedBounds(program, question, { prior, ...CAPACITY, exactWork }, normalize)),
    );
    if (!plain) continue;
    if (plain === "invalid" || exact === "invalid") {
      if (plain.isClosed || exact?.isClosed) fault("only one chain has an error");
      if (plain === exact) judged++;
      continue;
    }
    if (!exact) continue;
    for (const key of ["violation", "divergence", "value"]) {
      const found = [plain, exact, rounded].flatMap((own) => own[key] ?? []);
      if (found.some((a) => found.some((b) => !overlap(a, b)))) fault(`${key} ${found.map(show).join(" ")}`);
    }
    if ([plain, exact, rounded].every(({ value }) => value && isNarrow(value))) judged++;
  }
  return { faults, judged };
}
