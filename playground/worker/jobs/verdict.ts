/** What `credip check` and `credip equiv` answer. */
import { PLAIN } from "../../../cli/render/values.js";
import { renderVerdict } from "../../../cli/render/verdict.js";
import { check, equiv } from "../../../src/index.js";
import { parseTogether } from "../../../src/language/index.js";
import type { Handler } from "../../contract/jobs.js";
import { sidesOf } from "../../contract/scene.js";

export const verdict: Handler<"verdict"> = async ({ left, right, relation }, tell) => {
  const sides = sidesOf(relation);
  const [first, second] = [left, right].map((text, index) => ({ text, file: sides[index] }));
  await tell({ warnings: parseTogether([first, second]).warnings });
  const isCheck = relation === "check";
  const answer = isCheck ? check(first, second) : equiv(first, second, { normalized: relation === "normalized" });
  await tell({ answer, text: renderVerdict(answer, PLAIN, isCheck ? undefined : sides).join("\n") });
};
