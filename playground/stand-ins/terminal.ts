/** What the command line's renderers get in place of `cli/terminal/output.ts`. A page has no escape codes. */

export const paint = (_style: string, text: string): string => text;

export const printable = (text: string): string => text;
