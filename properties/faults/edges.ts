/** Faults at the edges: invalid programs, the ends of a parameter's range, and claims that hide what they rest on. */
import type { Engine } from "../engines/engine.js";
import { isRefusal } from "../engines/refusals.js";
import type { Fault, Wrapper } from "./fault.js";
import { fault, misanswers, misanswersQueries, misjudges, overriding } from "./fault.js";

const ZERO = { exact: "0" };

/** Where the engine refuses with a message like this, it answers as for an empty program. */
const accepting =
  (code: string, message: RegExp): Wrapper =>
  (engine: Engine) =>
    overriding(engine, {
      async infer(request) {
        const answer = await engine.infer(request);
        if (!isRefusal(answer) || answer.error.code !== code || !message.test(answer.error.message)) return answer;
        const queries = request.queries.map((query) => ({ query, value: ZERO }));
        return { status: "exact", violation: ZERO, divergence: ZERO, queries };
      },
    });

const withoutAssumptions = <Answer extends { assumptions?: readonly string[] }>(answer: Answer, dropped: RegExp) => ({
  ...answer,
  assumptions: answer.assumptions?.filter((assumption) => !dropped.test(assumption)),
});

export const EDGE_FAULTS: readonly Fault[] = [
  fault(
    "improbable-accepted",
    "A probability outside [0, 1] is accepted.",
    accepting("domain", /must lie in \[0, 1\]/),
  ),
  fault("range-unchecked", "A value outside a variable's range is accepted.", accepting("domain", /range/)),
  fault("redeclaration-accepted", "A name may be declared twice.", accepting("type", /already declared/)),
  fault(
    "tail-taken-as-valid",
    "An answer does not say that it takes a tail to be valid.",
    misanswers((answer) => withoutAssumptions(answer, /^valid:/)),
  ),
  fault(
    "open-range-closed",
    "An answer that needs `0 < p < 1` claims `0 <= p <= 1`.",
    misanswers((answer) => ({
      ...answer,
      assumptions: answer.assumptions?.map((text) => text.replaceAll(" < ", " <= ")),
    })),
  ),
  fault(
    "pole-unmentioned",
    "An answer does not exclude the point at which its formula is 0/0.",
    misanswers((answer) => withoutAssumptions(answer, /!=/)),
  ),
  fault(
    "proof-unconditional",
    "A proof of termination drops its assumptions.",
    misjudges(["check"], (answer) => answer.termination === "proved" && withoutAssumptions(answer, /./)),
  ),
  fault(
    "nothing-assumable",
    "A verdict on an `nparam n` assumes `0 < n < 1`.",
    misjudges(
      ["check", "equiv"],
      (answer, { programs }) => /nparam n\b/.test(programs[0]) && { ...answer, assumptions: ["0 < n < 1"] },
    ),
  ),
  fault(
    "optimum-at-end-unlisted",
    "`Opt` leaves out a solution at 0.",
    misanswersQueries(
      (answer) =>
        !!answer.solutions && {
          ...answer,
          solutions: answer.solutions.filter((solution) => !Object.values(solution).includes("0")),
        },
    ),
  ),
  fault(
    "unproved-invariant-trusted",
    "Where a loop with an invariant gets only bounds on its violation, the posterior is called undefined.",
    misanswers(
      (answer, { program }) =>
        "upper" in answer.violation &&
        answer.violation.upper === "1" &&
        program.includes("invariant") && {
          status: "undefined",
          violation: { exact: "1" },
          divergence: ZERO,
          queries: answer.queries.map(({ query }) => ({ query })),
        },
    ),
  ),
];
