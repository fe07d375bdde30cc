/** What `infer` has answered. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { describeLoop, renderAssumptions, STATUS_NOTES } from "../../../cli/render/inference.js";
import { renderSvg } from "../../../cli/render/svg.js";
import { approximate, isZero } from "../../../cli/render/values.js";
import type { DistributionAnswer, InferAnswer, PlotAnswer, QueryAnswer } from "../../../src/contract/answers.js";
import { Mathematics } from "../parts/mathematics.js";
import { Prose, sentence } from "../parts/prose.js";
import { BriefValue, Equation, FullValue, Related, Solutions } from "../parts/values.js";

const MOST_MASSES = 24;

interface AnswerProps {
  readonly answer: InferAnswer;
  readonly posterior?: string;
  readonly isNormalized: boolean;
}

export function Answer({ answer, posterior, isNormalized }: AnswerProps): JSX.Element {
  const { status, queries, violation, divergence, loops = [], plots = [] } = answer;
  const note = STATUS_NOTES[status];
  // A warning with a line stands in the editor.
  const warnings = (answer.warnings ?? []).filter((warning) => !/^line \d+: /.test(warning));
  return (
    <div class="answer">
      <dl class="equations">
        {posterior !== undefined && (
          <Equation name={isNormalized ? "posterior" : "final distribution"}>
            <Related sign={status === "bounds" ? "≥" : "="}>
              <Mathematics text={posterior} />
            </Related>
            {status === "bounds" && <span class="faint">in each coefficient</span>}
          </Equation>
        )}
        {queries.map((query) => (
          <Equation name={<code>{query.query}</code>}>
            <QueryValue {...query} />
          </Equation>
        ))}
        <Equation isMinor name={<abbr title="The probability that an observation fails">violation</abbr>}>
          <FullValue value={violation} />
        </Equation>
        <Equation isMinor name={<abbr title="The probability that a run never ends">divergence</abbr>}>
          <FullValue value={divergence} />
        </Equation>
      </dl>
      {plots.map((plot) => plot.variables.length === 2 && <HeatMap {...plot} />)}
      <ul class="remarks">
        {[...loops.map(describeLoop), ...renderAssumptions(answer.assumptions)].map((remark) => (
          <li>
            <Prose text={sentence(remark)} />
          </li>
        ))}
        {[...(note === undefined ? [] : [note]), ...warnings].map((caution) => (
          <li class="caution">
            <Prose text={caution} />
          </li>
        ))}
      </ul>
    </div>
  );
}

function QueryValue({ value, distribution, solutions, reason }: QueryAnswer): JSX.Element {
  if (distribution?.masses.length === 0 && isZero(distribution.rest)) return <>has no mass</>;
  if (distribution) return <Masses {...distribution} />;
  return (
    <>
      {value ? <FullValue value={value} /> : !solutions && "is undefined"}
      {solutions && <span class="faint">at</span>}
      {solutions && <Solutions solutions={solutions} />}
      {reason && <span class="faint">no finite bound: {reason}</span>}
    </>
  );
}

function Masses({ masses, rest }: DistributionAnswer): JSX.Element {
  const listed = masses.slice(0, MOST_MASSES);
  return (
    <ul class="masses">
      {[...listed, ...(isZero(rest) || listed.length < masses.length ? [] : [{ at: "other", value: rest }])].map(
        ({ at, value }) => (
          <li>
            <b>{at}</b>
            <BriefValue value={value} />
          </li>
        ),
      )}
      {listed.length < masses.length && <li class="faint">and {masses.length - listed.length} more</li>}
    </ul>
  );
}

/** As an image, in which nothing can run. */
function HeatMap({ variables, masses, rest }: PlotAnswer): JSX.Element | null {
  const svg = useMemo(
    () => masses.every(({ value }) => approximate(value) !== undefined) && renderSvg({ axes: variables, masses, rest }),
    [variables, masses, rest],
  );
  if (!svg) return null;
  return (
    <img
      class="heat-map"
      src={`data:image/svg+xml,${encodeURIComponent(svg)}`}
      alt={`The joint distribution of ${variables.join(" and ")}`}
    />
  );
}
