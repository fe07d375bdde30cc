/** Highlighting. It never refuses a text: errors come from the real parser. */
import { StreamLanguage, type StringStream } from "@codemirror/language";
import { KEYWORD_TOKENS } from "../../../src/language/tokens.js";

const ATOMS = new Set(["true", "false", "oo"]);
const NAME = /^[\p{L}_][\p{L}\p{M}\d_₀-₉]*/u;

interface State {
  isInComment: boolean;
  depth: number;
}

function token(stream: StringStream, state: State): string | null {
  if (state.isInComment || stream.match("/*")) {
    state.isInComment = !stream.match(/^.*?\*\//);
    if (state.isInComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^(#|\/\/).*/)) return "comment";
  if (stream.match(/^(\d+(\.\d+)?|\.\d+)([eE][-+]?\d+)?/)) return "number";
  if (stream.match(/^(\?\s*(Pr|Ex|Var|Reach|Ticks|Opt)|!(Print|Plot))\b/)) return "meta";
  if (stream.match(/^(for(?=\s+\S+\s+in\b)|in(?=\s+[^\s:=<>+*/%^&|-]))/)) return "keyword";
  if (stream.match(NAME)) {
    const word = stream.current();
    if (KEYWORD_TOKENS.has(word)) return ATOMS.has(word) ? "atom" : "keyword";
    return stream.peek() === "(" ? "typeName" : null;
  }
  if (stream.match("..")) return null;
  const symbol = stream.next();
  if (symbol === "{") state.depth++;
  if (symbol === "}") state.depth = Math.max(0, state.depth - 1);
  return null;
}

export const LANGUAGE = StreamLanguage.define<State>({
  name: "pgcl",
  startState: () => ({ isInComment: false, depth: 0 }),
  token,
  indent: ({ depth }, after, { unit }) => unit * Math.max(0, depth - (after.startsWith("}") ? 1 : 0)),
  languageData: { commentTokens: { line: "#" }, indentOnInput: /^\s*\}$/ },
});
