import { CredipError } from "./errors.js";
import { DEFAULT_LIMITS, type Limits, limitError } from "./limits.js";
import type { Source } from "./source.js";
import { KEYWORD_TOKENS, type Spelling, SYMBOL_SPELLINGS, type Token } from "./tokens.js";
import type { Position } from "./tree.js";

const TAB = 9;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
const HASH = 35;
const STAR = 42;
const DOT = 46;
const SLASH = 47;
const LAST_ASCII = 127;

/** Memory grows with the tokens, so a dense text meets the limit on size sooner. */
const CHARACTERS_PER_TOKEN = 8;

const ASCII_SPELLINGS = Array.from({ length: LAST_ASCII + 1 }, (_, code) => SYMBOL_SPELLINGS.get(code));
/** Those that start no other token. */
const LONE_SYMBOLS = ASCII_SPELLINGS.map((own, code) =>
  own?.length === 1 && own[0].text.length === 1 && code !== DOT ? own[0] : undefined,
);
const SPACES = /[ \t]+/y;
const ASCII_NAME = /\w+/y;
const NUMBER = /\d*(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
/** Built on first use, because compiling Unicode classes takes longer than parsing a small program. */
let unicodeName: RegExp | undefined;
// biome-ignore lint/suspicious/noControlCharactersInRegex: old editors end a file with Ctrl-Z
const RARE_SPACE = /[\s\u001a\u0085\u00ad\u200b-\u200f\u2060]/;

/** A word that was seen before needs no new string, and no new hash wherever it is looked up. */
const RECENT_WORDS: Spelling[] = new Array(128).fill({ text: "", token: "name" });

const STRAY_REMEDIES = new Map([
  ["|", "Write `||` for “or”."],
  ["←", "To assign, write `:=`."],
  [".", "A decimal has digits behind its point, as in `1.0`. A range has two points: `1..4`."],
]);

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
const isLineEnd = (code: number): boolean => code === LINE_FEED || code === CARRIAGE_RETURN;

/** Reads one token at a time; the public fields describe the current one. */
export class Scanner {
  token: Token = "end";
  /** As it was written. */
  text = "";
  /** The column of the first token on the current line. */
  indentation = 1;

  private readonly source: string;
  private readonly file: string | undefined;
  private start = 0;
  private offset = 0;
  private line = 1;
  private lineStart = 0;
  private previousLine = 0;
  private tokens = 0;
  private readonly mostTokens: number;

  constructor(
    source: Source,
    readonly limits: Limits,
  ) {
    const text = typeof source === "string" ? source : source.text;
    this.file = typeof source === "string" ? undefined : source.file;
    this.source = text.startsWith("\ufeff") ? text.slice(1) : text;
    this.mostTokens = Math.floor(Math.max(limits.size, DEFAULT_LIMITS.size) / CHARACTERS_PER_TOKEN);
    if (text.length > limits.size) throw limitError("size", `The text has more than ${limits.size} characters.`);
    this.advance();
  }

  position(): Position {
    return { file: this.file, line: this.line, column: this.start - this.lineStart + 1 };
  }

  /** The token after the current one. */
  peek(): Token {
    const ahead: Scanner = Object.assign(Object.create(Scanner.prototype), this);
    ahead.advance();
    return ahead.token;
  }

  /** A long text is read before V8 has optimized this, when each call and each field counts. */
  advance(): void {
    const { source } = this;
    let { offset } = this;
    let code = offset < source.length ? source.charCodeAt(offset) : 0;
    if (code <= SPACE || code === HASH || code === SLASH || code > LAST_ASCII) {
      this.skipBlanks();
      offset = this.offset;
      code = this.codeAt(offset);
      if (this.line !== this.previousLine) this.indentation = offset - this.lineStart + 1;
    }
    this.previousLine = this.line;
    this.start = offset;
    if (offset >= source.length) {
      this.token = "end";
      this.text = "";
      return;
    }
    if (++this.tokens > this.mostTokens) {
      throw limitError("size", `The text has more than ${this.mostTokens} words and symbols.`, this.position());
    }
    const lone = code <= LAST_ASCII ? LONE_SYMBOLS[code] : undefined;
    if (lone) {
      this.offset = offset + 1;
      this.text = lone.text;
      this.token = lone.token;
    } else if (isLetter(code)) this.scanName();
    else if (isDigit(code) || (code === DOT && isDigit(this.codeAt(offset + 1)))) this.scanNumber();
    else this.scanSymbol(code);
  }

  /** 0 past the end, since reading there would slow the optimized code down. */
  private codeAt(offset: number): number {
    return offset < this.source.length ? this.source.charCodeAt(offset) : 0;
  }

  /** The pattern is sticky, and matches there. */
  private endOf(pattern: RegExp, offset: number): number {
    pattern.lastIndex = offset;
    pattern.test(this.source);
    return pattern.lastIndex;
  }

  private skipBlanks(): void {
    for (;;) {
      const code = this.codeAt(this.offset);
      if (code === SPACE || code === TAB) this.offset = this.endOf(SPACES, this.offset);
      else if (isLineEnd(code)) this.skipLineEnd();
      else if (code === HASH || (code === SLASH && this.codeAt(this.offset + 1) === SLASH)) this.skipLineComment();
      else if (code === SLASH && this.codeAt(this.offset + 1) === STAR) this.skipBlockComment();
      else if ((code < SPACE || code > LAST_ASCII) && RARE_SPACE.test(String.fromCharCode(code))) this.offset++;
      else return;
    }
  }

  private skipLineEnd(): void {
    const isPair = this.codeAt(this.offset) === CARRIAGE_RETURN && this.codeAt(this.offset + 1) === LINE_FEED;
    this.offset += isPair ? 2 : 1;
    this.line++;
    this.lineStart = this.offset;
  }

  private skipLineComment(): void {
    while (this.offset < this.source.length && !isLineEnd(this.codeAt(this.offset))) this.offset++;
  }

  private skipBlockComment(): void {
    this.start = this.offset;
    const end = this.source.indexOf("*/", this.offset + 2);
    if (end < 0) throw new CredipError("syntax", "This comment is never closed. End it with `*/`.", this.position());
    while (this.offset < end + 2) {
      if (isLineEnd(this.codeAt(this.offset))) this.skipLineEnd();
      else this.offset++;
    }
  }

  private scanName(): void {
    const { source, start } = this;
    const end = this.endOf(ASCII_NAME, start);
    if (this.codeAt(end) > LAST_ASCII) {
      this.scanUnicodeName();
      return;
    }
    this.offset = end;
    const slot = (31 * source.charCodeAt(start) + 7 * source.charCodeAt(end - 1) + end - start) % RECENT_WORDS.length;
    const { text } = RECENT_WORDS[slot];
    if (text.length !== end - start || !source.startsWith(text, start)) {
      const word = source.slice(start, end);
      RECENT_WORDS[slot] = { text: word, token: KEYWORD_TOKENS.get(word) ?? "name" };
    }
    ({ text: this.text, token: this.token } = RECENT_WORDS[slot]);
  }

  private scanUnicodeName(): void {
    // biome-ignore lint/complexity/useRegexLiterals: a literal is checked when the file loads
    unicodeName ??= new RegExp("[\\p{L}_][\\p{L}\\p{M}\\d_₀-₉]*", "uy");
    unicodeName.lastIndex = this.start;
    if (!unicodeName.test(this.source)) throw this.strayCharacter();
    this.offset = unicodeName.lastIndex;
    this.text = this.source.slice(this.start, this.offset).normalize();
    this.token = KEYWORD_TOKENS.get(this.text) ?? "name";
  }

  private scanNumber(): void {
    const end = this.endOf(NUMBER, this.start);
    this.offset = end;
    this.text = this.source.slice(this.start, end);
    this.token = "number";
    if (isLetter(this.codeAt(end))) {
      const message = "A name cannot start with a digit. For a product, write `*`, as in `2*x`.";
      throw new CredipError("syntax", message, this.position());
    }
  }

  private scanSymbol(code: number): void {
    const spellings = (code <= LAST_ASCII ? ASCII_SPELLINGS[code] : SYMBOL_SPELLINGS.get(code)) ?? [];
    for (let index = 0; index < spellings.length; index++) {
      const { text, token } = spellings[index];
      if (text.length > 1 && !this.source.startsWith(text, this.offset)) continue;
      this.offset += text.length;
      this.text = text;
      this.token = token;
      return;
    }
    this.scanUnicodeName();
  }

  private strayCharacter(): CredipError {
    const code = this.source.codePointAt(this.start) ?? 0;
    const character = String.fromCodePoint(code);
    const number = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
    const shown = code < SPACE || (code >= LAST_ASCII && code < 0xa0) ? number : `\`${character}\``;
    const remedy = STRAY_REMEDIES.get(character) ?? "Remove it, or start a comment with `#`.";
    return new CredipError("syntax", `The character ${shown} has no meaning here. ${remedy}`, this.position());
  }
}
