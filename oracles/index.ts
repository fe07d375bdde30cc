/** Two ways to learn what a program means by running it. They share only the syntax tree with the engine. */
export { massBounds, massWhere } from "./chain/bounds.js";
export { reachBounds } from "./chain/runs.js";
export type { ChainResult, FinalState } from "./chain/solve.js";
export { type ChainOptions, unfoldChain } from "./chain/unfold.js";
export { type ChainMoments, type MomentBounds, momentsOf } from "./moments/moments.js";
export { ticksBounds } from "./moments/ticks.js";
export { approximate, difference, type Interval, product, sum, total } from "./numbers/fractions.js";
export { ReducedChains } from "./reduced/chains.js";
export { type Confidence, clopperPearson } from "./sampler/binomial.js";
export { type Claim, FALSE_ALARM_BUDGET, type Refutation, refuteBySampling } from "./sampler/claims.js";
export { contrastBySampling, type Observation } from "./sampler/contrast.js";
export { refuteReach, refuteTicks } from "./sampler/runs.js";
export { countWhere, type SampleOptions, type SampleResult, sampleProgram } from "./sampler/sample.js";
export { type EnclosureOptions, enclose, encloseCheaply, taylorCoefficients } from "./series/closed-forms.js";
export { evaluatorOf } from "./states/evaluate.js";
export { type Start, type State, stateKey } from "./states/state.js";
