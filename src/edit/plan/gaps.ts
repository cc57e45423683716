// A gap is the white space between two pieces of markup, or inside a tag.

/** Where the first line break of `gap` starts, or -1. */
export function firstBreak(gap: string): number {
  return gap.search(/[\r\n]/);
}

/** Where the last line break of `gap` starts, or -1. */
export function lastBreak(gap: string): number {
  const at = Math.max(gap.lastIndexOf("\n"), gap.lastIndexOf("\r"));
  return at > 0 && gap.startsWith("\r\n", at - 1) ? at - 1 : at;
}

/** The white space from a line's start to the end of `gap`, or `null` if it holds no line break. */
export function indentOf(gap: string): string | null {
  const start = Math.max(gap.lastIndexOf("\n"), gap.lastIndexOf("\r")) + 1;
  return start ? gap.slice(start) : null;
}

/** The blank lines of `gap`, each with the line break before it. */
export function blankLines(gap: string): string {
  return gap.slice(Math.max(0, firstBreak(gap)), Math.max(0, lastBreak(gap)));
}

/** How the lines inside an element move: from the indentation that it had to the one that it gets. */
export type Shift = readonly [from: string, to: string] | null;

/** The shift for an element that goes from one indentation to another. Both must be known. */
export function shiftBetween(from: string | null, to: string | null): Shift {
  return from === null || to === null || from === to ? null : [from, to];
}

/** `gap` with its last line moved. Blank lines stay, and so does a line that stood further out than its element. */
export function shifted(gap: string, shift: Shift): string {
  const indent = shift && indentOf(gap);
  if (!shift || !indent?.startsWith(shift[0])) return gap;
  return gap.slice(0, gap.length - indent.length) + shift[1] + indent.slice(shift[0].length);
}

/** What `inner` adds to the indentation `outer`, if it starts with that. */
export function stepBetween(outer: string | null, inner: string | null): string | null {
  return outer !== null && inner?.startsWith(outer) ? inner.slice(outer.length) : null;
}
