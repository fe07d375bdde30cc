import { CredipError } from "./errors.js";
import { limitError, nestingError } from "./limits.js";
import { exponentOf, readNumeral } from "./numeral.js";
import { Scanner } from "./scanner.js";
import type { Name, RawExpression } from "./syntax.js";
import { KEYWORD_TOKENS, type Token } from "./tokens.js";
import type { Position } from "./tree.js";

/** A scanner with what every part of the parser needs: expecting tokens, and counting depth. */
export class Cursor extends Scanner {
  /** The first block that was closed left of where it opened: the likely culprit when a `}` is missing. */
  suspectBlock: Position | undefined;
  readonly warnings: string[] = [];
  private depth = 0;
  private impliedZeros = 0;

  is(token: Token): boolean {
    return this.token === token;
  }

  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  /** `context` ends the sentence "Expected `token` …". */
  expect(token: Token, context: string): void {
    if (!this.accept(token)) throw this.expected(`\`${token}\` ${context}`);
  }

  expectName(context: string): Name {
    const name = { name: this.text, at: this.position() };
    if (this.accept("name")) return name;
    throw KEYWORD_TOKENS.has(this.text) ? this.reserved() : this.expected(`a name ${context}`);
  }

  /** Takes the current token, a number. The zeros that its exponent stands for count as characters. */
  number(at: Position): RawExpression {
    const { text, limits } = this;
    const number = readNumeral(text, at, limits);
    this.impliedZeros += Math.abs(exponentOf(text));
    if (this.impliedZeros > limits.size) {
      throw limitError("size", `With its numbers written out, this has more than ${limits.size} characters.`, at);
    }
    this.advance();
    return number;
  }

  /** Takes the bracket that matches the one at `opened`. */
  close(token: ")" | "]", opened: Position): void {
    if (this.accept(token)) return;
    const bracket = token === ")" ? "(" : "[";
    if (this.is("end") || this.position().line > opened.line) {
      throw new CredipError("syntax", `This \`${bracket}\` is never closed. Add a \`${token}\`.`, opened);
    }
    throw this.expected(`an operator or the \`${token}\` for the \`${bracket}\` in column ${opened.column}`);
  }

  skipSemicolons(): void {
    while (this.token === ";") this.advance();
  }

  enter(): void {
    if (++this.depth > this.limits.nesting) throw nestingError(this.limits, this.position());
  }

  leave(): void {
    this.depth--;
  }

  error(message: string): CredipError {
    return new CredipError("syntax", message, this.position());
  }

  expected(what: string): CredipError {
    const found = this.is("end") ? "the text ends" : `found \`${this.text.slice(0, 40)}\``;
    return this.error(`Expected ${what}, but ${found}.${this.remedy()}`);
  }

  reserved(): CredipError {
    return this.error(`\`${this.text}\` is a reserved word. Choose another name.`);
  }

  private remedy(): string {
    if (this.is(":=")) return " To compare, write `=`; to assign, start a new statement.";
    if (this.is("~")) return " `~` stands only in `x ~ D` and `observe(e ~ D)`.";
    if (this.text === "and") return " Write `&` for “and”.";
    return this.text === "or" ? " Write `||` for “or”." : "";
  }
}
