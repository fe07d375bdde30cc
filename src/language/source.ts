import { CredipError } from "./errors.js";

/** A program's text, with a file name for error positions if it has one. */
export type Source = string | { readonly text: string; readonly file: string };

/** What stands in place of a file name in the positions of texts that come from no file. */
export const PRIOR_LABEL = "<prior>";
export const queryLabel = (text: string): string => `<query ${text}>`;
export const parameterLabel = (name: string): string => `<param ${name}>`;

/** The bytes 0x80 to 0x9f, which are all that tells Windows-1252 from Latin-1. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

// biome-ignore lint/suspicious/noControlCharactersInRegex: these characters are what marks a binary file
const CONTROL_CHARACTER = /[\u0000-\u0008\u000e-\u0019]/;

/** The text of a file in UTF-8, UTF-16 or Windows-1252, without its byte-order mark. */
export function decodeSource(bytes: Uint8Array, file?: string): string {
  const text = decode(bytes);
  if (CONTROL_CHARACTER.test(text)) {
    throw new CredipError(
      "syntax",
      `${file ?? "The input"} is binary, not text. Save it as plain text in UTF-8, UTF-16 or Windows-1252.`,
    );
  }
  return text;
}

function decode(bytes: Uint8Array): string {
  const encoding = markedEncoding(bytes) ?? unmarkedUtf16(bytes);
  if (encoding !== undefined) return new TextDecoder(encoding).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Some versions of Node decode Windows-1252 as Latin-1.
    return new TextDecoder("latin1")
      .decode(bytes)
      .replace(/[\u0080-\u009f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  }
}

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  return first === 0xef && second === 0xbb && third === 0xbf ? "utf-8" : undefined;
}

/** Programs are largely ASCII, so in UTF-16 many of their high bytes are 0 and few of their low ones. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (bytes.length % 2 === 1) return undefined;
  const length = Math.min(bytes.length, 4096);
  const zeros = [0, 0];
  for (let index = 0; index < length; index++) if (bytes[index] === 0) zeros[index % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}
