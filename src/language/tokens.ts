/** The words and symbols of the language, with all their spellings. */

export const KEYWORDS = [
  ...["nat", "bool", "const", "rparam", "nparam", "fun", "return"],
  ...["skip", "tick", "abort", "diverge", "if", "else", "observe", "while", "invariant", "loop", "query"],
  ...["not", "true", "false", "oo"],
] as const;

const SYMBOLS = [
  ...["(", ")", "{", "}", "[", "]", ",", ";", "?", "!", ":", ":=", "+=", "-=", "~", ".."],
  ...["+", "-", "*", "/", "%", "^", "=", "!=", "<", "<=", ">", ">=", "&", "||"],
] as const;

export type Token = (typeof KEYWORDS)[number] | (typeof SYMBOLS)[number] | "name" | "number" | "end";

export const KEYWORD_TOKENS: ReadonlyMap<string, Token> = new Map(KEYWORDS.map((keyword) => [keyword, keyword]));

const OTHER_SPELLINGS: Readonly<Record<string, Token>> = {
  "==": "=",
  "&&": "&",
  "\\infty": "oo",
  "∞": "oo",
  "≔": ":=",
  "∼": "~",
  "⨟": ";",
  "⨾": ";",
  "≠": "!=",
  "≤": "<=",
  "⩽": "<=",
  "≥": ">=",
  "⩾": ">=",
  "∧": "&",
  "∨": "||",
  "¬": "not",
  "−": "-",
  "−=": "-=",
  "–": "-",
  "·": "*",
  "⋅": "*",
  "×": "*",
  "∗": "*",
};

export interface Spelling {
  readonly text: string;
  readonly token: Token;
}

/** By the code of their first character, longest first. */
export const SYMBOL_SPELLINGS: ReadonlyMap<number, readonly Spelling[]> = indexSpellings([
  ...SYMBOLS.map((token) => ({ text: token, token })),
  ...Object.entries(OTHER_SPELLINGS).map(([text, token]) => ({ text, token })),
]);

function indexSpellings(spellings: Spelling[]): Map<number, Spelling[]> {
  const index = new Map<number, Spelling[]>();
  for (const spelling of spellings.sort((a, b) => b.text.length - a.text.length)) {
    const code = spelling.text.charCodeAt(0);
    index.set(code, [...(index.get(code) ?? []), spelling]);
  }
  return index;
}
