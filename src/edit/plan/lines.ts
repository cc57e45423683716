import { withLineFeeds } from "../../syntax/characters.js";
import { isNode } from "../../tree/node.js";
import { isElement, nameOf } from "../../tree/storage.js";
import type { Alignment, Stretch } from "../compare/alignment.js";
import { DOCUMENT, type Entry, type Span, type Spans } from "../compare/spans.js";
import { blankLines, firstBreak, indentOf, lastBreak, type Shift, shifted } from "./gaps.js";
import type { Habits } from "./habits.js";
import type { Context, Piece } from "./plan.js";

/** Whether the markup of an entry is a comment or an instruction. */
function isRemark(spans: Spans, entry: Entry | undefined): boolean {
  return entry !== undefined && isNode(spans.itemIn(entry));
}

/** The gap that remains when something is removed: the larger of the two gaps round it. */
function joined(left: string, right: string, isFirst: boolean, isLast: boolean): string {
  const [before, after] = [firstBreak(left), firstBreak(right)];
  if (before < 0) return after < 0 ? left || right : right;
  if (after < 0) return left;
  const count = (gap: string): number => withLineFeeds(gap).split("\n").length;
  // The margins inside the parent's tags stay as they are.
  const kept = isLast || (!isFirst && count(right) > count(left)) ? right : left;
  return left.slice(0, before) + blankLines(kept) + right.slice(lastBreak(right));
}

/** Lays out the content of an element whose children stand on lines. What stays keeps its gap, and the rest follows the neighbours. */
export class LineLayout {
  readonly pieces: Piece[] = [];
  readonly #spans: Spans;
  readonly #habits: Habits;
  readonly #parent: Span | undefined;
  readonly #model: Span | undefined;
  readonly #shift: Shift;
  /** The indentation of the nearest element so far, and that element. */
  #indent: string;
  #near: Span;
  /** The last markup that has been placed. */
  #last: Entry | undefined;
  /** What was inserted between an element and the comment on its line, and follows that comment. */
  #deferred: Entry[] = [];

  /** `parent` is the span of the element, and `model` that of a namesake to ask where its own children tell nothing. */
  constructor(
    { spans, habits }: Context,
    parent: Span | undefined,
    model: Span | undefined,
    indent: string,
    shift: Shift,
  ) {
    this.#spans = spans;
    this.#habits = habits;
    this.#parent = parent;
    this.#model = model;
    this.#indent = indent;
    this.#shift = shift;
    this.#near = parent ?? model ?? DOCUMENT;
  }

  /** Lays out one stretch, and the anchor after it. `gaps` are those of its old content, with `removed` between them. */
  stretch({ entries, previous, next }: Stretch, gaps: string[], removed: Span[]): void {
    const spans = this.#spans;
    const added = [...this.#deferred.splice(0), ...entries.filter((entry) => typeof entry !== "string")];
    const firstGap = entries.findIndex((entry) => typeof entry === "string" && entry !== "");
    /** How many of the added entries go after the old gap, because they belong to the markup that follows it. */
    const behind =
      firstGap < 0 ? 0 : entries.slice(firstGap).filter((entry) => typeof entry !== "string").length;
    let gap = shifted(gaps[0] ?? "", this.#shift);
    let used = 0;
    for (const [index, span] of removed.entries()) {
      const after = shifted(gaps[index + 1] ?? "", this.#shift);
      const entry = added[used];
      const isLast = index === removed.length - 1;
      const fits =
        entry !== undefined &&
        (isRemark(spans, entry) === isRemark(spans, span) || (isLast && firstBreak(gap) >= 0));
      if (fits) {
        this.#near = span;
        this.#place(gap, entry);
        used++;
      }
      gap = fits ? after : joined(gap, after, previous === undefined && !used, isLast && next === undefined);
    }
    const rest = used ? added.slice(used) : added;
    if (rest.length > 0) gap = this.#insert(rest, gap, Math.max(0, rest.length - behind), next);
    this.anchor(gap, next);
  }

  /** Adds a stretch in which the program has put white space of its own, as it is. */
  verbatim(pieces: Piece[], next: Span | undefined): void {
    for (const entry of this.#deferred.splice(0)) this.#place(this.#habits.newline + this.#indent, entry);
    for (const piece of pieces) this.pieces.push(piece);
    this.anchor("", next);
  }

  /** Adds the last gap of a stretch, and the anchor that ends it. */
  anchor(gap: string, next: Span | undefined): void {
    if (next === undefined) {
      this.pieces.push(gap);
    } else {
      this.#place(gap, next);
      this.#near = next;
    }
  }

  #place(gap: string, entry: Entry): void {
    if (gap) this.pieces.push(gap);
    this.pieces.push(entry);
    // Comments are often indented differently from elements, and a comment at the end of a line belongs to that line.
    const isLineOfItsOwn = !isRemark(this.#spans, entry);
    if (isLineOfItsOwn && gap) this.#indent = indentOf(gap) ?? this.#indent;
    if (isLineOfItsOwn || this.#last === undefined || firstBreak(gap) >= 0) this.#last = entry;
  }

  /** Puts `entries` into `gap`, the first `cut` of them before its blank lines. Returns the gap after them. */
  #insert(entries: Entry[], gap: string, cut: number, next: Span | undefined): string {
    const spans = this.#spans;
    const { newline } = this.#habits;
    const isFirst = this.#last === undefined;
    if (firstBreak(gap) < 0) {
      if (!isFirst && isRemark(spans, next)) {
        this.#deferred = entries;
        return gap;
      }
      // Between two elements on one line, new ones join that line.
      if (
        next !== undefined &&
        isElement(spans.item(next)) &&
        !isFirst &&
        isElement(spans.itemIn(this.#last ?? ""))
      ) {
        for (const entry of entries) this.#place(gap, entry);
        return gap;
      }
      for (const entry of entries) this.#place(newline + this.#indent, entry);
      return next === undefined ? gap : newline + this.#indent;
    }
    const all = next === undefined ? entries : [...entries, next];
    const names = all.map((entry) => this.#nameOf(entry));
    const isSpaced = names.slice(0, entries.length).some(Boolean);
    // A comment is spaced as the element below it.
    for (let i = names.length - 2; i >= 0; i--) names[i] ??= names[i + 1];
    const [own = ""] = names;
    if (next === undefined && !isFirst) cut = entries.length;
    else if (isFirst && (next === undefined || this.#spacing(own, own))) cut = 0;
    const margins = this.#habits.margins(isFirst && next === undefined ? this.#model : undefined);
    const blankBefore = (index: number): string => {
      if (index === cut && blankLines(gap)) return blankLines(gap);
      if (index === all.length) return margins[1];
      if (this.#last === undefined) return margins[0];
      const above = this.#nameOf(this.#last);
      if (!above || !isSpaced) return "";
      const isComment = isRemark(spans, all[index]) && (index > 0 || names[1] !== undefined);
      return (
        (isComment && this.#habits.spacingOfComments({ parent: this.#parent, near: this.#near })) ||
        this.#spacing(above, names[index] ?? above)
      );
    };
    if (cut === 0 && next !== undefined && !isRemark(spans, next))
      this.#indent = indentOf(gap) ?? this.#indent;
    entries.forEach((entry, index) => {
      this.#place(
        (index ? "" : gap.slice(0, firstBreak(gap))) + blankBefore(index) + newline + this.#indent,
        entry,
      );
    });
    return blankBefore(entries.length) + gap.slice(lastBreak(gap));
  }

  #nameOf(entry: Entry): string | undefined {
    const item = this.#spans.itemIn(entry);
    return isElement(item) ? nameOf(item).text : undefined;
  }

  #spacing(first: string, second: string): string {
    const habits = this.#habits;
    const near = this.#near;
    const [top, bottom] = habits.margins(this.#parent);
    return (
      habits.spacing(first, second, { parent: this.#parent, near }) ??
      (top && bottom ? top : habits.spacing(first, second, { parent: this.#model, near }, true)) ??
      ""
    );
  }
}

/** The indexes of the entries that are old children of this parent. */
function stayersIn({ entries }: Alignment, places: Map<Span, number>): number[] {
  return [...entries.keys()].filter((index) => places.has(entries[index] as Span));
}

function placesOf({ old }: Alignment): Map<Span, number> {
  return new Map(old.map((span, index) => [span, index]));
}

/**
 * Whether the old children were put in another order all at once, and not moved one by one. The calls are not known, but
 * their traces are: a move leaves the moved element without white space before it, and a sort leaves none or all so.
 */
export function wasSorted(alignment: Alignment): boolean {
  const { entries, anchors } = alignment;
  if (entries.every((entry, index) => typeof entry !== "number" || (anchors[index] ?? 0) >= 0)) return false;
  const stayers = stayersIn(alignment, placesOf(alignment));
  const moved = stayers.filter((index) => (anchors[index] ?? 0) < 0).length;
  const withoutGap = stayers.filter((index) => typeof entries[index - 1] !== "string").length;
  const wereMovedSingly = withoutGap > 0 && withoutGap <= moved && moved < stayers.length - 1;
  return moved > 0 && !wereMovedSingly;
}

/** `alignment` with the sorted children in the old places, so that the gaps stay. It is unchanged if a comment would then share a line. */
export function withPlacesKept(spans: Spans, alignment: Alignment): Alignment {
  const { old, entries } = alignment;
  const places = placesOf(alignment);
  const stayers = stayersIn(alignment, places);
  const sorted = stayers.map((index) => places.get(entries[index] as Span) ?? 0).sort((a, b) => a - b);
  const kept = new Int32Array(entries.length).fill(-1);
  for (const [i, index] of stayers.entries()) {
    const span = old[sorted[i] ?? 0] ?? DOCUMENT;
    const sharesLine =
      spans.indent(span) === null && isRemark(spans, span) !== isRemark(spans, entries[index]);
    if (sharesLine || sorted[i] === sorted[i - 1]) return alignment;
    kept[index] = sorted[i] ?? 0;
  }
  return { old, entries, anchors: kept };
}
