import type { Case } from "../cases/case.js";
import { listed, type Subject, tryReadCase, withoutTrees, writeCase } from "../cases/subject.js";
import { rewritten } from "../cases/transforms/rewrites.js";
import { pruned, simplerDeclarations } from "./declarations.js";
import { simplerExpressions } from "./expressions.js";
import { simplerInputs } from "./inputs.js";
import { isSmaller, measureOf } from "./measure.js";
import { drawn, inlined, lacking, moved } from "./merging.js";
import { shorterLists } from "./shorthands.js";
import { isolated, shortened, simplerStatements, startedLater, unwrapped } from "./statements.js";
import { singleEquation } from "./templates.js";
import { hasValidQueries, isPlausible } from "./validity.js";

/** The boldest steps come first. */
const STEPS = [
  simplerInputs,
  singleEquation,
  shortened,
  isolated,
  unwrapped,
  simplerStatements,
  (subject: Subject) => [pruned(subject)],
  inlined,
  startedLater,
  moved,
  drawn,
  lacking,
  shorterLists,
  simplerExpressions,
  simplerDeclarations,
];

/**
 * Smaller cases that parse, without repeats. One may still meet a domain error when it runs, and the laws skip it.
 * A pair that was made by rewrites stays so: its first program is shrunk and rewritten again.
 */
export function* shrinkCase(testCase: Case): Iterable<Case> {
  const whole = tryReadCase(testCase);
  if (!whole) return;
  const subject = independentPart(whole);
  const measure = measureOf(subject);
  const seen = new Set<string>();
  for (const step of STEPS) {
    for (const candidate of step(subject)) {
      if (!isSmaller(measureOf(candidate), measure)) continue;
      const written = writeCase(completed(candidate));
      const key = JSON.stringify(written);
      if (seen.has(key)) continue;
      seen.add(key);
      // Only the parser checks names and types.
      const read = (!candidate.keepsTrees || tryReadCase(withoutTrees(written))) && tryReadCase(written);
      const isTaken = read && isSmaller(measureOf(independentPart(read)), measure) && isPlausible(read);
      if (isTaken && hasValidQueries(written)) yield written;
    }
  }
}

function independentPart(subject: Subject): Subject {
  return subject.settings.rewrites ? { ...subject, programs: subject.programs.slice(0, 1) } : subject;
}

function completed(subject: Subject): Subject {
  const [program] = subject.programs;
  const names = listed(subject.settings.rewrites);
  if (names.length === 0) return subject;
  return { ...subject, programs: [program, { ...program, body: rewritten(program.body, names, program) }] };
}
