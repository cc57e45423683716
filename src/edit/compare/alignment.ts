import { commonEnds, countBelow } from "../../base/lists.js";
import type { Item } from "../../tree/storage.js";
import type { Changes } from "./changes.js";
import type { Entry, Span, Spans } from "./spans.js";

/** The content of one element, as it was read and as it is now. */
export interface Alignment {
  readonly old: Span[];
  /** Text is a string here, and markup that was read is its span. */
  readonly entries: Entry[];
  /** For each entry, the index in `old` of the entry that it replaces, or -1 for none. The indexes ascend. */
  readonly anchors: Int32Array;
}

/** What stands between two anchors, or between one and an end of the content. */
export interface Stretch {
  readonly old: Span[];
  readonly entries: Entry[];
  /** The anchors on either side. */
  readonly previous: Span | undefined;
  readonly next: Span | undefined;
}

/** Calls `visit` for each stretch, in order. */
export function eachStretch({ old, entries, anchors }: Alignment, visit: (stretch: Stretch) => void): void {
  let from = 0;
  let first = 0;
  for (let index = 0; index <= entries.length; index++) {
    const to = anchors[index] ?? old.length;
    if (to < 0) continue;
    const previous = entries[first - 1] as Span | undefined;
    visit({
      old: old.slice(from, to),
      entries: entries.slice(first, index),
      previous,
      next: entries[index] as Span | undefined,
    });
    from = to + 1;
    first = index + 1;
  }
}

/** Pairs the markup of `entries` with that of `old`. As much as can be keeps its place, and the rest counts as moved. */
export function align(spans: Spans, changes: Changes, old: Span[], entries: Entry[]): Alignment {
  const before: number[] = [];
  const now: number[] = [];
  for (const [index, span] of old.entries()) if (typeof spans.item(span) !== "string") before.push(index);
  for (const [index, entry] of entries.entries()) if (typeof entry !== "string") now.push(index);
  const [head, tail] = commonEnds(before.length, now.length, (i, j) => {
    const span = old[before[i] as number] as Span;
    const entry = entries[now[j] as number];
    return entry === span || entry === spans.item(span);
  });
  const middle = new Map(before.slice(head, before.length - tail).map((index) => [old[index], index]));
  const anchors = new Int32Array(entries.length).fill(-1);
  const candidates: [entry: number, old: number][] = [];
  now.forEach((index, i) => {
    const entry = entries[index] as Entry;
    const kept =
      i < head ? before[i] : i >= now.length - tail ? before[before.length - now.length + i] : undefined;
    const span = kept === undefined ? (typeof entry === "number" ? entry : changes.spanOf(entry)) : old[kept];
    const place = middle.get(span);
    if (span !== undefined) entries[index] = span;
    if (kept !== undefined) anchors[index] = kept;
    else if (place !== undefined) candidates.push([index, place]);
  });
  for (const [index, place] of longestRise(candidates)) anchors[index] = place;
  return { old, entries, anchors };
}

/** The most pairs whose second numbers rise. */
function longestRise(pairs: [number, number][]): [number, number][] {
  interface Run {
    readonly pair: [number, number];
    readonly before: Run | undefined;
  }
  /** For each length, the run with the lowest end. */
  const best: Run[] = [];
  for (const pair of pairs) {
    const length = countBelow(best, (run) => run.pair[1] < pair[1]);
    best[length] = { pair, before: best[length - 1] };
  }
  const rise: [number, number][] = [];
  for (let run = best.at(-1); run; run = run.before) rise.push(run.pair);
  return rise;
}

/**
 * The old content of `parent`. Each reference to markup stays in it, and takes the place of what it stands for in `entries`,
 * if all that is still there and `isIntact`.
 */
export function withReferences(
  spans: Spans,
  parent: Span,
  entries: Entry[],
  isIntact: (span: Span) => boolean,
): Span[] {
  let places: Map<Entry, number> | undefined;
  return spans.inside(parent, (reference) => {
    places ??= new Map(entries.map((entry, index) => [entry, index]));
    const held: Item[] = [];
    for (const span of spans.inside(reference)) {
      const item = spans.item(span) ?? "";
      if (!isIntact(span)) return false;
      if (typeof item === "string" && typeof held.at(-1) === "string") held.push(held.pop() + item);
      else if (item !== "") held.push(item);
    }
    const lead = typeof held[0] === "string" ? (held.shift() as string) : "";
    const trail = typeof held.at(-1) === "string" ? (held.pop() as string) : "";
    const first = places.get(held[0] ?? "") ?? -1;
    const { [first - 1]: left, [first + held.length]: right } = entries;
    const stays =
      spans.source(reference).isCopyable &&
      first >= 0 &&
      held.every((item, i) => entries[first + i] === item) &&
      (!lead || (typeof left === "string" && left.endsWith(lead))) &&
      (!trail || (typeof right === "string" && right.startsWith(trail)));
    if (!stays) return false;
    if (lead) entries[first - 1] = `${left}`.slice(0, -lead.length);
    if (trail) entries[first + held.length] = `${right}`.slice(trail.length);
    entries.fill("", first, first + held.length)[first] = reference;
    return true;
  });
}
