import type { JSX } from "preact";

/** A message, in which backquotes mark code. */
export function Prose({ text }: { readonly text: string }): JSX.Element {
  return <>{text.split(/`([^`]+)`/).map((piece, index) => (index % 2 === 1 ? <code>{piece}</code> : piece))}</>;
}

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const sentence = (text: string): string => capitalized(text).replace(/\.?$/, ".");

export const count = (value: number): string => value.toLocaleString("en-US");
