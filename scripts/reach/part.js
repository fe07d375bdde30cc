/** One thread's part of the campaign. */
import { parentPort, workerData } from "node:worker_threads";
import { COUNTS } from "./branches.js";

const { engineBundle, campaignBundle, seed, from, to } = workerData;
const { builtInEngine } = await import(engineBundle);
const { survey } = await import(campaignBundle);
const surveyed = await survey(builtInEngine(), seed, from, to, globalThis[COUNTS]);
parentPort.postMessage({ ...surveyed, counts: globalThis[COUNTS] });
