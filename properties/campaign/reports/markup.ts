/** A template for HTML and XML in which whatever is filled in stays text, unless it is itself markup. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((source, part, i) => source + render(contents[i - 1]) + part));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === undefined || content === false) return "";
  if (typeof content === "object") return content.map(render).join("");
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Spells out the characters that XML forbids and that a terminal would obey. */
export function printable(text: string): string {
  return text
    .replace(/\r\n?/g, "\n")
    .replace(
      /(?![\n\t])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu,
      (bad) => `\\u${bad.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
}
