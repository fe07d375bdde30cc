/** Faults in `equiv`, `check` and synthesis. */
import type { Counterexample, Solution, VerdictAnswer } from "../../src/contract/answers.js";
import { roundedFractions } from "./algebra.js";
import { type Fault, fault, inStatements, misjudges, misreads, overriding } from "./fault.js";
import { observeAsAbort } from "./statements.js";

const EQUIVALENT: VerdictAnswer = { verdict: "equivalent" };
const UNKNOWN_OUTPUT = { violation: { lower: "0", upper: "1" } };

const triesUpTo = (command: "check" | "equiv", limit: number) =>
  misjudges(
    [command],
    ({ counterexample }) => Object.values(counterexample?.state ?? {}).some((value) => value > limit) && EQUIVALENT,
  );

const misreports = (change: (counterexample: Counterexample) => Counterexample) =>
  misjudges(
    ["check", "equiv"],
    (answer) => !!answer.counterexample && { ...answer, counterexample: change(answer.counterexample) },
  );

const missolves = (change: (solutions: readonly Solution[]) => readonly Solution[]) =>
  misjudges(["check", "equiv"], (answer) => !!answer.solutions && { ...answer, solutions: change(answer.solutions) });

const withValues = (solution: Solution, change: (value: string) => string): Solution =>
  Object.fromEntries(
    Object.entries(solution).map(([name, value]) => [name, typeof value === "string" ? change(value) : value]),
  );

export const CHECKER_FAULTS: readonly Fault[] = [
  fault(
    "check-ignores-violations",
    "`check` compares only the final distributions.",
    misreads(observeAsAbort, ["check"]),
  ),
  fault(
    "equiv-ignores-violations",
    "`equiv` compares only the final distributions.",
    misreads(observeAsAbort, ["equiv"]),
  ),
  fault("check-small-states", "`check` tries only values up to 20.", triesUpTo("check", 20)),
  fault("equiv-small-states", "`equiv` tries only values up to 200.", triesUpTo("equiv", 200)),
  fault(
    "fixed-point-is-enough",
    "`check` calls every fixed point `equivalent`.",
    misjudges(
      ["check"],
      ({ verdict, counterexample }) => (verdict === "inductive" || counterexample?.against === "loop") && EQUIVALENT,
    ),
  ),
  fault(
    "equiv-in-doubles",
    "`equiv` rounds a fraction with a denominator above 1000 to 53 bits.",
    misreads(roundedFractions, ["equiv"]),
  ),
  fault(
    "equiv-ignores-ranges",
    "`equiv` considers states below a declared range.",
    misreads(
      (program) => ({ ...program, variables: program.variables.map((declared) => ({ ...declared, lower: 0n })) }),
      ["equiv"],
    ),
  ),
  fault("equiv-never-normalizes", "`equiv` ignores `normalized`.", (engine) =>
    overriding(engine, { equiv: (request) => engine.equiv({ ...request, normalized: false }) }),
  ),
  fault(
    "choice-symmetry-unseen",
    "`equiv` tells a choice from its mirror image.",
    misjudges(
      ["equiv"],
      ({ verdict }, { programs }) =>
        verdict === "equivalent" && programs[1].includes("[1 - ") && { verdict: "different" },
    ),
  ),
  fault(
    "scope-overstated",
    "The scope is always `priors`.",
    misjudges(["equiv"], (answer) => !!answer.scope && { ...answer, scope: "priors" }),
  ),
  fault(
    "true-invariant-refuted",
    "`check` refutes each true invariant that has `iid` of a geometric draw.",
    misjudges(
      ["check"],
      ({ verdict }, { programs }) =>
        verdict === "equivalent" &&
        /iid\(geometric/.test(programs[1]) && {
          verdict: "different",
          counterexample: { state: { x: 1 }, left: UNKNOWN_OUTPUT, right: UNKNOWN_OUTPUT },
        },
    ),
  ),
  fault(
    "counterexample-not-smallest",
    "A counterexample with a value above 2 has that value raised by one.",
    misreports((counterexample) => ({
      ...counterexample,
      state: Object.fromEntries(
        Object.entries(counterexample.state).map(([name, value]) => [name, value > 2 ? value + 1 : value]),
      ),
    })),
  ),
  fault(
    "outputs-swapped",
    "A counterexample shows each side's output for the other.",
    misreports((found) => ({ ...found, left: found.right, right: found.left })),
  ),
  fault(
    "invariant-trusted",
    "`infer` uses an invariant without checking it.",
    misreads(inStatements((s) => s.kind === "while" && (s.invariant ?? false))),
  ),
  fault(
    "solution-lost",
    "Of several solutions, the first is lost.",
    missolves((solutions) => solutions.slice(solutions.length > 1 ? 1 : 0)),
  ),
  fault(
    "negative-root-kept",
    "The negative of an irrational solution is given too.",
    missolves((solutions) => [
      ...solutions,
      ...solutions
        .filter((solution) => JSON.stringify(solution).includes("sqrt"))
        .map((solution) => withValues(solution, (value) => `-(${value})`)),
    ]),
  ),
  fault(
    "solution-slightly-off",
    "A solution is too small by a share of 1e-12.",
    missolves((solutions) => solutions.map((solution) => withValues(solution, (value) => `(${value})*(1 - 1/10^12)`))),
  ),
  fault(
    "family-is-different",
    "Where the solutions form a family, the verdict is `different`.",
    misjudges(
      ["check", "equiv"],
      ({ solutions = [] }) =>
        solutions.some((solution) => Object.values(solution).some((value) => /\b[a-z]\b/.test(String(value)))) && {
          verdict: "different",
        },
    ),
  ),
];
