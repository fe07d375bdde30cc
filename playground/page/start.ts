/** A script of its own, so that the engine loads while the page does. */
import { startEarly } from "./running/workers.js";

startEarly("engine.js");
