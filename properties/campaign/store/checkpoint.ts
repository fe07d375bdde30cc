/** The state of an unfinished campaign, kept beside its reports. */
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CampaignState, fileStem } from "../records/state.js";
import { causeOf, parseDocument, readText, writeAtomically } from "./files.js";

const EXTENSION = ".checkpoint";
const DELAY_MS = 100;

export class Checkpoint {
  readonly file: string;
  private pending?: NodeJS.Timeout;

  constructor(
    private readonly folder: string,
    private readonly state: CampaignState,
    private readonly onProblem: (message: string) => void,
  ) {
    this.file = join(folder, fileStem(state) + EXTENSION);
  }

  save(): void {
    this.attempt(() => writeAtomically(this.file, JSON.stringify(this.state)));
  }

  /** Batches that end at a failure can be far too short to wait for the disk after each. */
  saveSoon(): void {
    this.pending ??= setTimeout(() => this.save(), DELAY_MS);
  }

  remove(): void {
    this.attempt(() => existsSync(this.file) && rmSync(this.file));
  }

  private attempt(change: () => void): void {
    clearTimeout(this.pending);
    this.pending = undefined;
    try {
      change();
    } catch (error) {
      this.onProblem(`cannot keep a checkpoint in ${this.folder}: ${causeOf(error)}`);
    }
  }
}

export function readCheckpoint(file: string): CampaignState {
  try {
    return parseDocument<CampaignState>(readText(file), "checkpoint", 1, CampaignState);
  } catch (error) {
    throw new Error(`cannot resume from ${file}: ${causeOf(error)}`);
  }
}

/** The newest first. */
export function checkpointsIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const names = readdirSync(folder).filter((name) => name.endsWith(EXTENSION));
  return names
    .sort()
    .reverse()
    .map((name) => join(folder, name));
}
