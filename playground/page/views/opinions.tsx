/** The answers to the queries by the engine, the chain and the sampler, as a table. */
import type { JSX } from "preact";
import type { SampledQuery } from "../../../cli/oracles/sample-answer.js";
import { brief, showEstimate } from "../../../cli/render/estimates.js";
import { isZero, needsDecimal, PLAIN, showBriefly, showRoughly } from "../../../cli/render/values.js";
import type { InferAnswer, Value } from "../../../src/contract/answers.js";
import type { Result } from "../../contract/jobs.js";
import { withInfinity } from "../parts/values.js";

interface OpinionsProps extends Pick<Result<"comparison">, "chain" | "sampler"> {
  readonly engine: InferAnswer;
}

export function Opinions({ engine, chain, sampler }: OpinionsProps): JSX.Element {
  const named = <Own extends { query: string }>(queries: readonly Own[] | undefined, name: string) =>
    queries?.findLast(({ query }) => query === name);
  const rows = engine.queries
    .filter(({ value, solutions }) => value && !solutions)
    .map(({ query, value }) => [
      query,
      showValue(value),
      showValue(named(chain?.answer?.queries, query)?.value),
      showSampled(named(sampler?.answer?.queries, query)),
    ]);
  const losses = (["violation", "divergence"] as const)
    .filter((name) => name === "violation" || !isZero(engine[name]))
    .map((name) => [
      name,
      showValue(engine[name]),
      showValue(chain?.answer?.[name]),
      showSampled({ value: sampler?.answer?.[name] }),
    ]);
  return (
    <div class="scrolling">
      <table class="opinions">
        <thead>
          <tr>
            <td />
            {["engine", "chain", "sampler"].map((name) => (
              <th scope="col">{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...rows, ...losses].map(([name, ...cells]) => (
            <tr>
              <th scope="row">{name}</th>
              {cells.map((cell) => (
                <td>{cell ?? "–"}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Decimals, since they are to be compared. */
function showValue(value?: Value): string | undefined {
  if (value === undefined) return undefined;
  if (!("exact" in value) || !needsDecimal(value)) return withInfinity(showBriefly(value, PLAIN));
  return showRoughly(value.decimal ?? "");
}

function showSampled({ value, moment }: Partial<SampledQuery> = {}): string | undefined {
  if (value) return showEstimate(value);
  if (!moment) return undefined;
  const { estimate, standardError } = moment;
  return `${brief(estimate)}${standardError === undefined ? "" : ` (standard error ${Number(standardError.toPrecision(2))})`}`;
}
