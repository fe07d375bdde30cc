import type { Case } from "../laws/law.js";
import { pruned, simplerDeclarations } from "./shrinking/declarations.js";
import { simplerExpressions } from "./shrinking/expressions.js";
import { simplerInputs } from "./shrinking/inputs.js";
import { isSmaller, measureOf } from "./shrinking/measure.js";
import { drawn, inlined, lacking, moved } from "./shrinking/merging.js";
import { isolated, simplerStatements, startedLater, unwrapped } from "./shrinking/statements.js";
import { singleEquation } from "./shrinking/templates.js";
import { isPlausible } from "./shrinking/validity.js";
import { listed, type Subject, tryReadCase, writeCase } from "./subject.js";
import { rewritten } from "./transforms/rewrites.js";

/** The boldest steps come first. */
const STEPS = [
  simplerInputs,
  singleEquation,
  isolated,
  unwrapped,
  simplerStatements,
  (subject: Subject) => [pruned(subject)],
  inlined,
  startedLater,
  moved,
  drawn,
  lacking,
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
      const read = tryReadCase(written);
      if (read && isSmaller(measureOf(independentPart(read)), measure) && isPlausible(read)) yield written;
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
