/** The entry of a worker thread. Each thread starts the engine's command for itself. */

import { Tinypool } from "tinypool";
import { builtInEngine } from "../../engines/built-in.js";
import { ProtocolEngine } from "../../engines/protocol.js";
import { loadLaws } from "../../laws/law-files.js";
import { threadHandlers } from "./handlers.js";
import type { EngineSettings } from "./pool.js";

const settings: EngineSettings = Tinypool.workerData;

export const { run, close } = threadHandlers(
  await loadLaws(settings.lawFiles),
  settings.engine === undefined ? builtInEngine(settings.work) : new ProtocolEngine(settings.engine, settings),
  settings.baseline === undefined ? undefined : new ProtocolEngine(settings.baseline, settings),
);
