import fc from "fast-check";
import { LAWS } from "../../properties/laws/index.js";

export const FAMILIES = [...new Set(LAWS.flatMap(({ families }) => families))];

export const casesOf = (family, count, features?) => fc.sample(family.arbitrary(features), { seed: 1, numRuns: count });

export const lawNamed = (wanted) => LAWS.find(({ name }) => name === wanted);

export const caseOf = (programs, inputs = {}, prior = "1") => ({ programs: [programs].flat(), prior, inputs });

export const outcomeOf = (law, testCase, engine, tolerance = 0) => lawNamed(law).check(testCase, { engine, tolerance });
