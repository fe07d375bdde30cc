import type { JSX } from "preact";
import { Listing } from "../editor/listing.js";

const TOUR = `nat x; bool b       # variables start at 0
rparam p            # symbolic, and with a slider

x := unif(1, 6)     # or bernoulli, binomial, poisson,
x += binomial(3, p) # geometric, negbinomial, logdist
{ x++ } [1/3] { }   # the left with probability 1/3
if (x > 3) { b := true } else { b := false }
while (bernoulli(1/2)) { x += 1 }
for i in 1..3 { x += i }
observe(x % 2 = 0)  # keep only these runs

?Pr[b]              # a probability
?Pr[x]              # a distribution
?Ex[x]; ?Var[x]     # the mean and the variance
!Print              # the posterior, in which x^n has
                    # the probability of x = n`;

export function Reference(): JSX.Element {
  return (
    <details class="reference">
      <summary>The language at a glance</summary>
      <Listing text={TOUR} />
    </details>
  );
}
