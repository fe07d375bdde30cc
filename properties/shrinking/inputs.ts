/** Candidates that ask less. */
import { isQuestion, number } from "../cases/nodes.js";
import { listed, type Settings, type Subject, writeValues } from "../cases/subject.js";

const PLAINER_COMMANDS: Readonly<Record<string, string>> = {
  infer: "",
  "infer --no-normalize": "",
  "equiv --normalized": "equiv",
};

function withoutEach<T>(items: readonly T[]): T[][] {
  return items.map((_, dropped) => items.filter((_, index) => index !== dropped));
}

export function* simplerInputs(subject: Subject): Iterable<Subject> {
  const { settings, programs, queries } = subject;
  const set = (change: Settings): Subject => ({ ...subject, settings: { ...settings, ...change } });
  yield { ...subject, keepsTrees: false };
  yield set({ shape: undefined, spelling: undefined });
  yield set({ shape: undefined });
  yield set({ budget: undefined });
  for (const rest of withoutEach(listed(settings.spelling))) yield set({ spelling: rest.join(", ") });
  for (const name of listed(settings.rewrites)) yield set({ rewrites: name });
  yield set({ command: PLAINER_COMMANDS[settings.command ?? ""] ?? settings.command });
  yield set({ weight: settings.weight && "1/2" });
  yield set({
    parameters: writeValues(programs[0].parameters.map(({ name, type }) => [name, type === "nparam" ? "1" : "1/3"])),
  });

  const unasked = programs.map((program) => ({ ...program, queries: [] }));
  const asked = [...programs[0].queries.filter(isQuestion), ...queries];
  for (const kept of [[], ...asked.map((query) => [query])]) yield { ...subject, programs: unasked, queries: kept };
  for (const kept of withoutEach(programs[0].queries)) {
    yield { ...subject, programs: [{ ...programs[0], queries: kept }, ...programs.slice(1)], queries: [] };
  }
  yield { ...subject, prior: number(1) };
  if (subject.otherPrior) yield { ...subject, otherPrior: number(1) };
}
