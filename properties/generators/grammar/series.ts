import { natural } from "./numbers.js";
import type { Swarm } from "./scope.js";
import { type Operand, term } from "./term.js";

/** A polynomial generating function of mass 1, of degree at most `limit`, in the monomial `x`. */
export function finiteSeries(swarm: Swarm, x: string, limit: number): Operand {
  const { dice } = swarm;
  const k = Math.max(1, natural(swarm, limit));
  const n = dice.between(1, Math.min(limit, 4));
  return dice.oneOf(
    [3, () => term(`${x}^${k}`, k, k)],
    [3, () => term(`((1 + ${x}^${k})/2)`, 0, k)],
    [2, () => term(`(1/3 + 2/3*${x})^${n}`, 0, n)],
    [limit >= 3 && 2, () => term(`(1/2*${x} + 1/3*${x}^2 + 1/6*${x}^3)`, 1, 3)],
    [limit >= 3 && 1, () => term(`((1 + ${x} + ${x}^2 + ${x}^3)/4)`, 0, 3)],
  );
}

/** A generating function of mass 1 and infinite support in the monomial `x`. */
export function infiniteSeries(swarm: Swarm, x: string): Operand {
  const { dice } = swarm;
  const irrational = swarm.has("irrational-series");
  const k = dice.between(2, 5);
  const shift = natural(swarm, 100);
  swarm.infiniteDraws--;
  return dice.oneOf(
    [5, () => term(`(${k - 1}/(${k} - ${x}))`, 0, 4, false)],
    [2, () => term(`(${k - 1}*${x}^${shift}/(${k} - ${x}))`, shift, shift + 4, false)],
    [1, () => term(`(${k - 1}/(${k} - ${x}^2))`, 0, 6, false)],
    [1, () => term(`(2/(3 - ${x}))^2`, 0, 5, false)],
    [1, () => term(`(4/(6 - ${x} - ${x}^2))`, 0, 5, false)],
    [irrational && 3, () => term(`exp(${dice.pick(["1", "2", "1/2"])}*(${x} - 1))`, 0, 5, false)],
    [irrational && 1, () => term(`(2 - sqrt(4 - 3*${x}))`, 1, 5, false)],
    [irrational && 1, () => term(`(3 - (9 - 5*${x})^(1/2))`, 1, 5, false)],
    [irrational && 1, () => term(`(log(1 - ${x}/${k})/log(${k - 1}/${k}))`, 1, 4, false)],
  );
}
