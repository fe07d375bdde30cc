/**
 * Long denominators are nearly always products of a few short ones. A radical of a denominator is a short number that
 * every prime of it divides; with one, reducing a fraction takes linear time and not a quadratic gcd.
 */

import { charge } from "../control/meter.js";
import { gcd, productCost, words } from "./integers.js";

/** Stands for a radical that is not known, or is too long to help. */
export const NO_RADICAL = 0n;

const MAX_RADICAL = 1n << 512n;
const SMALL_PRIMORIAL = 30030n;

export function radicalOf(value: bigint): bigint {
  if (value >= MAX_RADICAL) return NO_RADICAL;
  return gcd(value, SMALL_PRIMORIAL) * coprimePart(value, SMALL_PRIMORIAL);
}

export function joinRadicals(left: bigint, right: bigint): bigint {
  if (left === right || right === 1n) return left;
  if (left === NO_RADICAL || right === NO_RADICAL) return NO_RADICAL;
  const joined = left % right === 0n ? left : left * coprimePart(right, left);
  return joined < MAX_RADICAL ? joined : NO_RADICAL;
}

function coprimePart(value: bigint, other: bigint): bigint {
  let rest = value;
  for (let common = gcd(rest, other); common !== 1n; common = gcd(rest, common * common)) rest /= common;
  return rest;
}

/** The gcd of any number and one with the given radical. */
export function gcdByRadical(value: bigint, smooth: bigint, radical: bigint): bigint {
  if (radical === NO_RADICAL) return gcd(value, smooth);
  let common = 1n;
  let [left, right] = [value, smooth];
  for (let modulus = radical; ; ) {
    charge(productCost(words(left), words(modulus)));
    const shared = gcd(gcd(left, modulus), right);
    if (shared === 1n) return common;
    common *= shared;
    left /= shared;
    right /= shared;
    modulus = shared * shared;
  }
}
