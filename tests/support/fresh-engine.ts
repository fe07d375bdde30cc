/** Test files share their modules, so each starts by clearing the state that the engine keeps in them. */
import { startMeter, watchWork } from "../../src/algebra/control/meter.js";
import { resetSymbols } from "../../src/algebra/polynomials/symbols.js";

resetSymbols();
watchWork();
startMeter({ work: Infinity, bits: Infinity, states: Infinity });
