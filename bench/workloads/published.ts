/**
 * Seconds on the authors' machine, from the two benchmark tables of Klinkenberg, Blumenthal, Chen, Haase and Katoen,
 * "Exact Bayesian Inference for Loopy Probabilistic Programs using Generating Functions" (OOPSLA 2024).
 * Their "<0.001" is taken as 0.001.
 */
export interface Published {
  /** Prodigy with its GiNaC back end. */
  readonly ginac: number;
  readonly genfer?: number;
}

const SECONDS: Readonly<Record<string, readonly [ginac: number, genfer?: number]>> = {
  burgler_alarm: [0.012, 0.002],
  caesar: [0.025],
  digitRecognition: [34.685, 0.137],
  dnd_handicap: [0.032, 0.006],
  evidence1: [0.002, 0.001],
  evidence2: [0.003, 0.001],
  function: [0.002, 0.003],
  fuzzy_or: [0.227, 0.025],
  grass: [0.021, 0.006],
  infer_geom_mix: [0.031, 0.139],
  lin_regression_unbiased: [0.014, 0.918],
  lucky_throw: [1.56, 0.455],
  max: [0.005, 0.001],
  monty_hall: [0.033, 0.006],
  monty_hall_nested: [0.14, 0.025],
  murder_mystery: [0.004],
  pi: [0.094],
  piranha: [0.003, 0.001],
  telephone_operator: [0.006, 0.006],
  telephone_operator_param: [0.017],
  twocoins: [0.004, 0.001],
  dep_bern: [0.457],
  endless_conditioning: [0.012],
  geometric: [0.031],
  ky_die: [0.209],
  n_geometric: [0.038],
  random_walk: [0.047],
  trivial_iid: [0.075],
  bit_flip_conditioning: [0.322],
  dueling_cowboys_param: [0.065],
  geometric_param: [0.262],
  ky_die_param: [1.298],
  negative_binomial_param: [0.047],
  n_geometric_param: [0.133],
  random_walk_param: [0.274],
  bit_flip_cond_param: [0.887],
  brp_obs_param: [77.732],
};

/** `name` is that of Prodigy's file, such as `15_bit_flip_conditioning_parameter`. The paper shortens it. */
export function publishedTimes(name: string): Published | undefined {
  const short = name
    .replace(/^\d+_/, "")
    .replace("conditioning_parameter", "cond_param")
    .replace(/_parameter$/, "_param");
  return Object.hasOwn(SECONDS, short) ? { ginac: SECONDS[short][0], genfer: SECONDS[short][1] } : undefined;
}
