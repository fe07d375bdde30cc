import { builtPrograms } from "./built-programs.js";
import { extremePrograms } from "./extreme-programs.js";
import { givenSeries } from "./given-series.js";
import { loops } from "./loops.js";
import { outsizedPrograms } from "./outsized-programs.js";
import { parametricPrograms } from "./parametric-programs.js";
import { programs } from "./programs.js";
import { shorthandPrograms } from "./shorthand-programs.js";
import { longPrograms, nestedPrograms } from "./tangled-programs.js";
import { widePrograms } from "./wide-programs.js";

/** The families of one valid program with its queries, whose answers the chain judges directly. */
export const SINGLE_PROGRAMS = [
  programs,
  extremePrograms,
  widePrograms,
  loops,
  parametricPrograms,
  builtPrograms,
  longPrograms,
  nestedPrograms,
  outsizedPrograms,
  givenSeries,
  shorthandPrograms,
];
