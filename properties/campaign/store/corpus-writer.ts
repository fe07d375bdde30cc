/** What one campaign writes to a corpus, which other campaigns may share. It removes only what it wrote itself. */
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Failure } from "../records/tasks.js";
import { entryStem, entryText, type Provenance } from "./entry.js";
import { causeOf, writeAtomically } from "./files.js";

export interface CorpusWriterOptions extends Provenance {
  readonly folder: string;
  /** Names this campaign, also after it was resumed. */
  readonly campaign: string;
  /** The entries that the campaign has made. This list is kept up to date. */
  readonly created: string[];
  /** `entry` is the text that could not be written. */
  readonly onProblem: (message: string, entry?: string) => void;
}

export class CorpusWriter {
  constructor(private readonly options: CorpusWriterOptions) {}

  /** An entry that is already there stays as it is. Nothing is returned if the entry cannot be written. */
  store(failure: Failure): string | undefined {
    const file = join(this.options.folder, `${entryStem(failure)}.json`);
    if (existsSync(file)) return file;
    if (!this.write(file, failure)) return undefined;
    this.options.created.push(file);
    return file;
  }

  /** Keeps a failure safe while it waits to be shrunk. */
  storeUnshrunk(failure: Failure): string | undefined {
    const file = this.unshrunkFile(failure);
    return this.write(file, failure) ? file : undefined;
  }

  /** It goes by name, so it also removes what the campaign left when it was killed. */
  withdrawUnshrunk(failure: Failure): void {
    this.remove(this.unshrunkFile(failure));
  }

  withdraw(file: string | undefined): void {
    if (file !== undefined && this.options.created.includes(file)) this.remove(file);
  }

  private unshrunkFile(failure: Failure): string {
    return join(this.options.folder, `${entryStem(failure)}.unshrunk-${this.options.campaign}.json`);
  }

  private remove(file: string): void {
    try {
      if (existsSync(file)) rmSync(file, { force: true });
    } catch (error) {
      this.options.onProblem(`cannot remove ${file}: ${causeOf(error)}`);
    }
  }

  private write(file: string, failure: Failure): boolean {
    const text = entryText(failure, this.options);
    try {
      writeAtomically(file, text);
      return true;
    } catch (error) {
      this.options.onProblem(`cannot write to the corpus ${this.options.folder}: ${causeOf(error)}`, text);
      return false;
    }
  }
}
