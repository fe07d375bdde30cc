/** Runs each method of `src/moments` on its own. `infer` uses them only where a program has no closed form. */
import { approximate, momentsOf, unfoldChain } from "../../oracles/index.js";
import { compute } from "../../src/api/computation.js";
import { Sums, TOO_LONG } from "../../src/api/infer-sums.js";
import { parsePrior, parseQuery } from "../../src/language/index.js";
import { roughly, widthOf } from "../../src/moments/ends.js";
import { Assumptions } from "../../src/semantics/parameters/assumptions.js";

const doubles = ({ low, high }) => [roughly(low), roughly(high)];

/** For each method that has an answer, the ends of the sum of `quantity`, and of the shares if it gives them. */
export function byEachMethod(text, priorText, quantity, parameters) {
  return compute([text], { parameters, limits: { work: 1_000_000 } }, (computation) => {
    const [program] = computation.programs;
    const quantities = [parseQuery(`Ex[${quantity}]`, program).expression];
    const task = { body: program.body, prior: parsePrior(priorText, program), parameters: [] };
    const methods = new Sums(task, (assumptions) => computation.context({ assumptions }), new Assumptions());
    const within = (width) => {
      const excessOf = ({ sums: [sum], open }) => Math.max(open, widthOf(sum) < Infinity ? widthOf(sum) : 0) / width;
      return methods.numerically(quantities, excessOf, width, false)?.estimate;
    };
    const pulled = methods.byPullingBack(quantities);
    const estimates = {
      exact: methods.byFiniteControl(quantities, 0, false),
      pulled: pulled && { sums: pulled },
      coarse: within(1e6),
      fine: within(1e-4),
    };
    return Object.entries(estimates)
      .filter(([, estimate]) => estimate && estimate !== TOO_LONG)
      .map(([method, { sums, violation, divergence }]) => ({
        method,
        sum: doubles(sums[0]),
        violation: violation && doubles(violation),
        divergence: divergence && doubles(divergence),
      }));
  });
}

/** The same, by the chain oracle. */
export function byChain(program, prior, quantity) {
  const chain = unfoldChain(program, { prior, budget: 1500 });
  const share = (mass) => [approximate(mass), approximate(mass.add(chain.unexplored))];
  const { expression } = parseQuery(`Ex[${quantity}]`, program);
  const { lower, upper } = momentsOf(program, { prior }, chain).expectation(expression, false);
  return {
    sum: [lower ? approximate(lower) : -Infinity, upper ? approximate(upper) : Infinity],
    violation: share(chain.violation),
    divergence: share(chain.divergence),
  };
}

const isAtMost = (left, right) => left <= right || left - right <= 1e-12 * Math.abs(left);

export const overlap = ([a, b], [c, d]) => isAtMost(a, d) && isAtMost(c, b);
