import { isBlank } from "../syntax/characters.js";
import { isTextNode } from "../tree/node.js";
import { type Item, isElement } from "../tree/storage.js";
import { type Entry, isSpan } from "./changes.js";
import { type Span, spansIn } from "./spans.js";

/** The white space from a line's start to the end of `gap`, or `null` if it holds no line break. */
export function indentOf(gap: string): string | null {
  const start = Math.max(gap.lastIndexOf("\n"), gap.lastIndexOf("\r")) + 1;
  return start ? gap.slice(start) : null;
}

/** Where the first or the last line break of `gap` starts, or -1. */
function lineBreakIn(gap: string, last: boolean): number {
  if (!last) return gap.search(/[\r\n]/);
  const at = Math.max(gap.lastIndexOf("\n"), gap.lastIndexOf("\r"));
  return at > 0 && gap.startsWith("\r\n", at - 1) ? at - 1 : at;
}

/** The longest run of `entries` that stands in the order that `indexes` gives. These have not moved. */
function inOrder(entries: Entry[], indexes: Map<Entry, number>): Set<Entry> {
  interface Run {
    readonly entry: Entry;
    readonly index: number;
    readonly before: Run | undefined;
  }
  /** For each length, the run with the lowest end. */
  const best: Run[] = [];
  for (const entry of entries) {
    const index = indexes.get(entry);
    if (index === undefined) continue;
    let low = 0;
    for (let high = best.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((best[middle]?.index ?? 0) < index) low = middle + 1;
      else high = middle;
    }
    best[low] = { entry, index, before: best[low - 1] };
  }
  const kept = new Set<Entry>();
  for (let run = best.at(-1); run; run = run.before) kept.add(run.entry);
  return kept;
}

/** Content that is markup with white space round it, as it was read. There is a gap before each piece, and one at the end. */
export interface Lines {
  readonly markup: Span[];
  readonly gaps: string[];
}

/** What stands in an entry, and `null` for a reference. */
export function itemIn(entry: Entry): Item | null {
  return isSpan(entry) ? entry.item : entry;
}

/** Whether a span is text, and not just white space that is spelled as such. */
export function holdsText({ item, source, start, end }: Span): boolean {
  return typeof item === "string" ? item !== "" && !isBlank(source.text.slice(start, end)) : isTextNode(item);
}

/** Splits spans into markup and the gaps round it. Text other than white space is left out. */
export function linesOf(spans: Span[]): Lines {
  const markup: Span[] = [];
  const gaps: string[] = [];
  let gap = "";
  for (const span of spans) {
    const { item, source, start, end } = span;
    if (holdsText(span)) continue;
    if (typeof item === "string") {
      gap += source.text.slice(start, end);
    } else {
      markup.push(span);
      gaps.push(gap);
      gap = "";
    }
  }
  gaps.push(gap);
  return { markup, gaps };
}

/**
 * Lays `entries` out on the lines of the old content: what stays keeps its gap, what has gone takes its line along, and
 * what is new or has moved gets a line. `write` gets each gap with the markup after it. Returns the last gap.
 */
export function layOut(
  entries: Entry[],
  { markup, gaps }: Lines,
  newline: string,
  indent: string,
  write: (gap: string, entry: Entry) => void,
): string {
  const indexes = new Map<Entry, number>(markup.map((span, index) => [span, index]));
  const kept = inOrder(entries, indexes);
  let added: Entry[] = [];
  /** How many of them stand before any white space, and so belong to the last kept entry and not to the next. */
  let near: number | undefined;
  let from = 0;

  /** Writes the added entries that stand before the old markup at `to`, and returns the gap after them. */
  const fillUpTo = (to: number): string => {
    let gap = gaps[from] ?? "";
    /** The lines of the gap that nothing can take along any more. They are kept apart, so as not to be searched again. */
    let settled = "";
    let used = 0;
    while (from < to) {
      const after = gaps[++from] ?? "";
      const lineStart = lineBreakIn(gap, true);
      const lineEnd = lineBreakIn(after, false);
      const entry = lineStart < 0 ? undefined : added[used];
      if (entry) {
        write(settled + gap, entry);
        used++;
        [settled, gap] = ["", after];
      } else if (lineEnd >= 0) {
        settled += gap.slice(0, Math.max(lineStart, 0));
        gap = after.slice(lineStart < 0 ? 0 : lineEnd);
      }
    }
    gap = settled + gap;
    if (used === added.length) return gap;
    const isEnd = to === markup.length;
    if (indentOf(gap) === null) {
      for (const entry of added.slice(used)) write(newline + indent, entry);
      return isEnd ? gap : newline + indent;
    }
    added.forEach((entry, index) => {
      if (index < used) return;
      const cut = lineBreakIn(gap, !isEnd && index >= (near ?? Infinity));
      write(gap.slice(0, cut) + newline + indent, entry);
      gap = gap.slice(cut);
    });
    return gap;
  };

  for (const entry of entries) {
    const item = itemIn(entry);
    if (typeof item === "string") {
      near ??= added.length;
    } else if (kept.has(entry)) {
      const gap = fillUpTo(indexes.get(entry) ?? 0);
      write(gap, entry);
      // Comments often stand out of line.
      if (isElement(item)) indent = indentOf(gap) ?? indent;
      from++;
      added = [];
      near = undefined;
    } else {
      added.push(entry);
    }
  }
  return fillUpTo(markup.length);
}

/** The file's step of indentation: the first that deepens, `""` if markup starts lines without one, or `null` if none does. */
export function findStep(span: Span, indent: string | null): string | null {
  const spans = spansIn(span);
  if (spans.some(holdsText)) return null;
  const { markup, gaps } = linesOf(spans);
  let found: string | null = null;
  for (const [index, inner] of markup.entries()) {
    const own = indentOf(gaps[index] ?? "");
    const step =
      own !== null && indent !== null && own.startsWith(indent) && isBlank(own)
        ? own.slice(indent.length)
        : null;
    found = step || (findStep(inner, own) ?? step ?? found);
    if (found) break;
  }
  return found;
}
