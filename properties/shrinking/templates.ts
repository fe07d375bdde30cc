/** Candidates for a pair with parameters, where no single step keeps the two sides solvable. */
import type { Block } from "../../src/language/index.js";
import { assign, draw, nodesIn, observe, probabilitiesIn, soleLoop, unranged } from "../cases/nodes.js";
import { readValues, type Subject } from "../cases/subject.js";
import { withValues } from "../cases/transforms/values.js";

/** Keeps one probability with parameters, beside its value or beside certainty. */
export function* singleEquation(subject: Subject): Iterable<Subject> {
  const [left, right] = subject.programs;
  if (!right) return;
  const values = readValues(subject.settings);
  const sites = probabilitiesIn(right.body).filter((site) => nodesIn(site).some(({ kind }) => kind === "parameter"));
  if (!right.parameters.every(({ name }) => Object.hasOwn(values, name))) return;
  const pair = (first: Block, second: Block, command = subject.settings.command): Subject => ({
    ...subject,
    programs: [
      { ...left, body: first },
      { ...right, body: second },
    ],
    settings: { ...subject.settings, command },
  });
  const loop = soleLoop(left);
  for (const site of sites) {
    const coin = draw("bernoulli", site);
    const body = unranged(right)
      .slice(0, 1)
      .map((name) => assign(name, coin));
    yield pair(withValues({ ...right, body }, values).body, body, "equiv");
    if (loop) yield pair([{ ...loop, guard: { kind: "boolean", value: false }, body: [] }], [observe(coin)]);
  }
}
