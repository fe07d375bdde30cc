import { classHighlighter, highlightCode } from "@lezer/highlight";
import type { ComponentChild, JSX } from "preact";
import { LANGUAGE } from "./language.js";

/** A program that is only read. */
export function Listing({ text }: { readonly text: string }): JSX.Element {
  const pieces: ComponentChild[] = [];
  highlightCode(
    text,
    LANGUAGE.parser.parse(text),
    classHighlighter,
    (piece, classes) => pieces.push(<span class={classes}>{piece}</span>),
    () => pieces.push("\n"),
  );
  return <pre class="listing">{pieces}</pre>;
}
