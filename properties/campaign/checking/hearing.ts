/** One case before the engine and, if there is one, before its baseline. */

import type { Case } from "../../cases/case.js";
import { FEATURES, featuresOf, hasFeature, isWithin, missingFeatures, sizeOf } from "../../cases/features.js";
import type { CommandName } from "../../engines/engine.js";
import { COMMAND_NAMES } from "../../engines/engine.js";
import { isUnsupported } from "../../engines/refusals.js";
import type { Law, Outcome } from "../../laws/judging/law.js";
import { OUTSIDE_FEATURES } from "../../laws/judging/refusals.js";
import type { Failure } from "../records/tasks.js";
import type { ChangeRecord } from "./baseline.js";
import { checkAgainstBaseline, checkDroppedFeatures } from "./baseline.js";
import type { DescribedEngine, Exchange } from "./interview.js";
import { Interview } from "./interview.js";
import { textOf } from "./planned-cases.js";

export interface Parties {
  readonly engine: DescribedEngine;
  readonly baseline?: DescribedEngine;
}

interface Listing {
  readonly features?: Iterable<string>;
}

/** Cases are generated for both, so that a feature which the engine has dropped is missed. */
export function featuresOfEither({
  engine,
  baseline,
}: {
  engine: Listing;
  baseline?: Listing;
}): ReadonlySet<string> | undefined {
  const lists = (baseline ? [engine, baseline] : [engine]).map(({ features }) => features && new Set(features));
  if (lists.every((features) => !features)) return undefined;
  return new Set(FEATURES.filter((name) => lists.some((features) => hasFeature(features, name))));
}

export class Hearing {
  private readonly current: Interview;
  private readonly earlier?: Interview;
  /** The features of the case that the engine does not list. It is sent no such case. */
  private readonly missing: readonly string[];

  constructor(
    { engine, baseline }: Parties,
    private readonly testCase: Case,
    private readonly record: ChangeRecord,
    onAnswer: () => void,
  ) {
    this.current = new Interview(engine, testCase, onAnswer);
    if (baseline && isWithin(testCase, baseline.features)) this.earlier = new Interview(baseline, testCase, onAnswer);
    this.missing = missingFeatures(testCase, engine.features);
  }

  get timedOut(): boolean {
    return this.current.timeout !== undefined;
  }

  get exchanges(): readonly Exchange[] {
    return this.current.exchanges;
  }

  async judge(law: Law): Promise<Outcome> {
    const { current, earlier, missing, record } = this;
    if (missing.length === 0) return earlier ? checkAgainstBaseline(law, current, earlier, record) : current.check(law);
    return (
      (earlier && (await checkDroppedFeatures(law, missing, earlier, record))) ?? {
        kind: "skip",
        reason: OUTSIDE_FEATURES,
      }
    );
  }

  /** The command that a check was about or, where one was refused as unsupported, that one. */
  commandOf(outcome: Outcome): CommandName {
    const isRefused = outcome.kind === "skip" && outcome.reason === "unsupported";
    const exchange = isRefused ? this.exchanges.findLast(({ answer }) => isUnsupported(answer)) : this.exchanges[0];
    return exchange?.command ?? commandOfCase(this.testCase);
  }
}

export function commandOfCase({ inputs: { command = "" } }: Case): CommandName {
  return COMMAND_NAMES.find((name) => command.startsWith(name)) ?? "infer";
}

export function failureOf(
  law: string,
  testCase: Case,
  { symptom, expected, actual, comparison, native, cause }: Extract<Outcome, { kind: "fail" }>,
  { index, origin, passed = [] }: Pick<Failure, "index" | "origin" | "passed">,
): Failure {
  return {
    law,
    symptom,
    ...textOf(testCase),
    expected,
    actual,
    ...(native !== undefined && { native }),
    ...(cause !== undefined && { cause }),
    // JSON has no room for what is not finite.
    ...(comparison && { comparison: JSON.parse(JSON.stringify(comparison), (_, value) => value ?? undefined) }),
    index,
    ...(origin !== undefined && { origin }),
    ...(passed.length > 0 && { passed }),
    size: sizeOf(testCase),
    features: [...featuresOf(testCase)].sort(),
  };
}
