/** The oracles judge the tree as it was built, and only the engine reads the text. So a fault of the parser shows. */

import { worthOf } from "../../cases/chain.js";
import { builtProgram } from "../trees/programs.js";
import { family } from "./family.js";

export const builtPrograms = family("built-programs", 3, [], builtProgram, worthOf);
