import type { JSX } from "preact";
import { namesOfSides, showInitialState } from "../../../cli/render/counterexample.js";
import type { Counterexample } from "../../../src/contract/answers.js";
import { Mathematics } from "./mathematics.js";
import { capitalized } from "./prose.js";
import { Equation, FullValue, Related } from "./values.js";

interface Props {
  readonly counterexample: Counterexample;
  readonly sides?: readonly [string, string];
}

export function CounterexampleSides({ counterexample, sides }: Props): JSX.Element {
  const names = namesOfSides(counterexample, sides);
  const state = showInitialState(counterexample);
  return (
    <div class="counterexample">
      <p>From {Object.keys(counterexample.state).length > 0 ? <code>{state}</code> : state}:</p>
      <div class="sides">
        {[counterexample.left, counterexample.right].map(({ posterior, violation }, index) => (
          <div class="side">
            <h3>{capitalized(names[index])} gives</h3>
            <dl class="equations">
              <Equation name="distribution">
                {posterior === undefined ? (
                  "is undefined"
                ) : (
                  <Related sign={"exact" in violation ? "=" : "≥"}>
                    <Mathematics text={posterior} />
                  </Related>
                )}
              </Equation>
              <Equation name="violation">
                <FullValue value={violation} />
              </Equation>
            </dl>
          </div>
        ))}
      </div>
    </div>
  );
}
