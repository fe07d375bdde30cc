/** Values and solutions, set as mathematics. */
import type { ComponentChildren, JSX } from "preact";
import { needsDecimal, PLAIN, showBriefly, showInterval } from "../../../cli/render/values.js";
import type { Solution, Value } from "../../../src/contract/answers.js";
import { Mathematics } from "./mathematics.js";

/** A longer number is shown as a decimal, and in full on request. */
const LONGEST_NUMBER = 100;

interface EquationProps {
  readonly name: ComponentChildren;
  readonly isMinor?: boolean;
  readonly children: ComponentChildren;
}

/** One row of a `dl.equations`. */
export function Equation({ name, isMinor, children }: EquationProps): JSX.Element {
  return (
    <div class={isMinor ? "equation minor" : "equation"}>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}

export function Related({ sign, children }: { sign: string; children: ComponentChildren }): JSX.Element {
  return (
    <span class="related">
      <span class="sign">{sign}</span>
      {children}
    </span>
  );
}

export const withInfinity = (text: string): string => text.replace(/\boo\b/g, "∞");

/** With its sign: `= 5/3 ≈ 1.67`, or `∈ [a, b]`. */
export function FullValue({ value }: { readonly value: Value }): JSX.Element {
  if (!("exact" in value)) {
    return (
      <Related sign="∈">
        <span class="digits">{withInfinity(showInterval(value))}</span>
      </Related>
    );
  }
  const exact = (
    <Related sign="=">
      <Mathematics text={value.exact} />
    </Related>
  );
  if (!needsDecimal(value)) return exact;
  const decimal = (
    <Related sign="≈">
      <span class="digits">{value.decimal}</span>
    </Related>
  );
  return value.exact.length <= LONGEST_NUMBER ? (
    <>
      {exact}
      {decimal}
    </>
  ) : (
    <>
      {decimal}
      <details class="exactly">
        <summary>exactly</summary>
        {exact}
      </details>
    </>
  );
}

export function BriefValue({ value }: { readonly value: Value }): JSX.Element {
  const text = showBriefly(value, PLAIN);
  return "exact" in value && text === value.exact ? <Mathematics text={text} /> : <span>{withInfinity(text)}</span>;
}

export function Solutions({ solutions }: { readonly solutions: readonly Solution[] }): JSX.Element {
  return (
    <ul class="solutions">
      {solutions.map((solution, index) => (
        <li>
          {index > 0 && <span class="faint">or</span>}
          {Object.keys(solution).length === 0 && "every admissible value"}
          {Object.entries(solution).map(([name, value]) => (
            <span class="related">
              <Mathematics text={name} />
              <span class="sign">=</span>
              {typeof value === "string" ? (
                <Mathematics text={value} />
              ) : (
                <>
                  the root of <Mathematics text={value.root_of} /> in {showInterval(value)}
                </>
              )}
            </span>
          ))}
        </li>
      ))}
    </ul>
  );
}
