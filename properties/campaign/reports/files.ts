import { type } from "arktype";
import type { Tally } from "../records/tasks.js";
import { commonestFirst } from "./numbers.js";
/** Which of the files that `verify` or `replay` was given have been checked. */

export const FileNote = type({ file: "string", reason: "string" });
export type FileNote = typeof FileNote.infer;

export interface GivenFile {
  readonly file: string;
  /** The file is checked once one of these laws has passed or failed on it. */
  readonly decisive: readonly string[];
  /** What the user can do if it is not. */
  readonly advice?: string;
}

export function uncheckedFiles(given: readonly GivenFile[], { files }: Tally): FileNote[] {
  return given.flatMap(({ file, decisive, advice }) => {
    const { judged = {}, skips = {} } = Object.hasOwn(files, file) ? files[file] : {};
    if (decisive.some((law) => Object.hasOwn(judged, law))) return [];
    const [[commonest] = []] = commonestFirst(skips);
    const reason = commonest ?? (decisive.length > 0 ? "the run ended before it" : "no chosen law applies");
    return [{ file, reason: commonest && advice ? `${reason}; ${advice}` : reason }];
  });
}
