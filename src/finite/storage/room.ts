import { requireStates } from "../../algebra/control/meter.js";

/** A state of the algebra takes about this much, so `--max-states` limits memory here as it does there. */
const BYTES_PER_STATE = 1000;

export const requireBytes = (bytes: number): void => requireStates(bytes / BYTES_PER_STATE);
