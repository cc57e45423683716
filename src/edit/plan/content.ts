import { preservesByDefault } from "../../output/subset-rule.js";
import { withLineFeeds } from "../../syntax/characters.js";
import { Flag } from "../../tree/header.js";
import { isNode, isTextNode } from "../../tree/node.js";
import { preservesSpace } from "../../tree/scope.js";
import { hasFlag, isElement, itemsOf, nameOf, type StoredElement } from "../../tree/storage.js";
import { type Alignment, align, eachStretch, type Stretch, withReferences } from "../compare/alignment.js";
import { DOCUMENT, type Entry, type Span, type Spans } from "../compare/spans.js";
import { firstBreak, indentOf, type Shift, shifted } from "./gaps.js";
import { LineLayout, wasSorted, withPlacesKept } from "./lines.js";
import type { ContentPlan, Context, Piece, Place } from "./plan.js";
import { Spacing, spacingOf } from "./spacing.js";
import type { Spelled } from "./spelling.js";

/** Decides what is written inside `element`, whose lines move by `shift`. `isIntact` says what may stay inside a reference. */
export function planContent(
  context: Context,
  element: StoredElement,
  span: Span | undefined,
  place: Place,
  shift: Shift,
  isIntact: (span: Span) => boolean,
): ContentPlan {
  const { spans, changes, attributeLists } = context;
  const items = itemsOf(element);
  const preserves = preservesSpace(element, place.preserves) || preservesByDefault(element, attributeLists);
  const spacing = spacingOf(
    spans,
    element,
    span === undefined ? undefined : spans.inside(span),
    items,
    place.isFixed,
  );
  const old = span === undefined ? [] : withReferences(spans, span, items, isIntact);
  const job = { context, element, span, place, shift, alignment: align(spans, changes, old, items) };
  const laidOut = preserves ? undefined : layOut(job, spacing);
  return {
    pieces: laidOut?.pieces ?? asItIs(job),
    model: laidOut ? laidOut.model : span,
    isFixed: spacing === Spacing.Text,
    preserves,
  };
}

/** The element whose content is being planned. */
interface Job {
  readonly context: Context;
  readonly element: StoredElement;
  readonly span: Span | undefined;
  readonly place: Place;
  readonly shift: Shift;
  readonly alignment: Alignment;
}

/** Content on lines. It is `undefined` where the file shows none. */
type LaidOut = Pick<ContentPlan, "pieces" | "model"> | undefined;

function layOut(job: Job, spacing: Spacing): LaidOut {
  if (spacing === Spacing.OldLines) return onOldLines(job);
  if (spacing === Spacing.NewLines) return onNewLines(job);
  if (spacing === Spacing.BroughtLines) return onBroughtLines(job);
}

function asItIs({ context, alignment }: Job): Piece[] {
  const pieces: Piece[] = [];
  eachStretch(alignment, (stretch) => {
    for (const piece of verbatim(context, stretch)) pieces.push(piece);
    if (stretch.next !== undefined) pieces.push(stretch.next);
  });
  return pieces;
}

function onOldLines({ context, element, span, shift, alignment }: Job): LaidOut {
  const { spans, habits } = context;
  const indent = habits.hasLines || spans.sources.length > 1 ? indentIn(spans, alignment.old) : null;
  if (indent === null) return undefined;
  const layout = new LineLayout(
    context,
    span,
    undefined,
    indentOf(shifted(`\n${indent}`, shift)) ?? "",
    shift,
  );
  const placed = wasSorted(alignment) ? withPlacesKept(spans, alignment) : alignment;
  placeStretches(context, layout, placed, hasFlag(element, Flag.ReadSpace));
  return { pieces: layout.pieces, model: span };
}

function onNewLines({ context, element, span, place, shift, alignment: { old, entries } }: Job): LaidOut {
  const { spans, habits } = context;
  const inside = shifted(old.map((each) => spans.raw(each)).join(""), shift);
  const outer = indentOf(inside) ?? place.indent;
  const hasLines = firstBreak(inside) >= 0;
  if (outer === null) return undefined;
  const hasChildren = entries.some((entry) => isElement(spans.itemIn(entry)));
  const style = habits.contentStyle(nameOf(element).text, place, span, hasLines, hasChildren);
  if (!style) return undefined;
  const layout = new LineLayout(context, undefined, style.model, outer + style.step, null);
  layout.stretch(
    { old, entries, previous: undefined, next: undefined },
    [hasLines ? inside : habits.newline + outer],
    [],
  );
  return { pieces: layout.pieces, model: style.model };
}

function onBroughtLines({ context: { habits }, element, place, alignment }: Job): LaidOut {
  if (place.indent === null) return undefined;
  const style = habits.contentStyle(nameOf(element).text, place, undefined, true, true);
  if (!style) return undefined;
  return {
    pieces: reindented(alignment.entries, habits.newline, place.indent, style.step),
    model: style.model,
  };
}

/** Decides what stands round the root. `entries` is all that the document holds now, with its declaration and doctype as spans. */
export function planDocument(context: Context, entries: Entry[]): Piece[] {
  const { spans, changes, habits, laysOut } = context;
  const { text } = spans.source(DOCUMENT);
  const old = spans.inside(DOCUMENT, () => true);
  const alignment = align(spans, changes, old, entries);
  const hasLines = laysOut && habits.hasLines;
  const layout = new LineLayout(context, undefined, undefined, "", null);
  // The start of the file counts as the start of a line.
  const lineStart = hasLines ? habits.newline : "";
  let end = text[0] === "\uFEFF" ? 1 : 0;
  const mark = text.slice(0, end);
  const gapBefore = (span: Span | undefined): string => {
    const gap = text.slice(end, span === undefined ? undefined : spans.start(span));
    if (span !== undefined) end = spans.end(span);
    return gap;
  };
  eachStretch(alignment, (stretch) => {
    const gaps = [...stretch.old, stretch.next].map(gapBefore);
    if (stretch.previous === undefined) gaps[0] = lineStart + gaps[0];
    if (hasLines) layout.stretch(stretch, gaps, stretch.old);
    else layout.verbatim([gaps[0] ?? "", ...stretch.entries, gaps.slice(1).join("")], stretch.next);
  });
  const [first, ...rest] = layout.pieces;
  return typeof first === "string"
    ? [mark + first.slice(lineStart.length), ...rest]
    : [mark, ...layout.pieces];
}

/** The indentation of an element's old children, or `null` if none of them starts a line. */
function indentIn(spans: Spans, old: Span[]): string | null {
  const startsLine = (span: Span): boolean =>
    typeof spans.item(span) !== "string" && spans.indent(span) !== null;
  // Comments often stand out of line, so an element's is preferred.
  const first = old.find((span) => !isNode(spans.item(span)) && startsLine(span)) ?? old.find(startsLine);
  return first === undefined ? null : spans.indent(first);
}

/** Has `layout` place each stretch. With `isRead`, all white space in the tree is known to be the file's. */
function placeStretches(context: Context, layout: LineLayout, alignment: Alignment, isRead: boolean): void {
  const { spans } = context;
  eachStretch(alignment, (stretch) => {
    const gaps = [""];
    const removed: Span[] = [];
    for (const span of stretch.old) {
      if (typeof spans.item(span) === "string") {
        gaps[removed.length] += spans.raw(span);
      } else {
        removed.push(span);
        gaps.push("");
      }
    }
    if (isRead || isAmong(stretch.entries, gaps)) layout.stretch(stretch, gaps, removed);
    else layout.verbatim(verbatim(context, stretch), stretch.next);
  });
}

/** Whether all white space of `entries` is old gaps, in their order. Any other is the program's own. */
function isAmong(entries: Entry[], gaps: string[]): boolean {
  let next = 0;
  return entries.every((entry) => {
    if (typeof entry !== "string" || entry === "") return true;
    while (next < gaps.length && withLineFeeds(gaps[next] ?? "") !== entry) next++;
    return next++ < gaps.length;
  });
}

/** A stretch as the tree has it, with its text spelled like the old. */
function verbatim({ spans, speller }: Context, { old, entries }: Stretch): Piece[] {
  if (!old.length && !entries.length) return [];
  const spelled = old.flatMap((span): Spelled | [] => {
    const item = spans.item(span);
    const range = { source: spans.source(span), start: spans.start(span), end: spans.end(span) };
    if (typeof item === "string") return { ...range, text: item, kind: "text" };
    return isTextNode(item) ? { ...range, text: item.text, kind: "cdata" } : [];
  });
  const texts = [""];
  const markup: Piece[] = [];
  for (const entry of entries) {
    if (typeof entry === "string") {
      texts[markup.length] += entry;
    } else {
      markup.push(entry);
      texts.push("");
    }
  }
  // A section that has been taken out leaves no empty one behind.
  const kept = entries.length ? spelled : spelled.filter(({ kind }) => kind !== "cdata");
  return speller.spell(kept, texts).flatMap((parts, index) => [parts, ...markup.slice(index, index + 1)]);
}

/** The content of a copy, or of an element from other XML, with its own line breaks and the indentation of its new place. */
function reindented(entries: Entry[], newline: string, outer: string, step: string): Piece[] {
  const pieces: Piece[] = [];
  let gap = "";
  const line = (indent: string): string => newline.repeat(Math.max(1, gap.split("\n").length - 1)) + indent;
  for (const entry of entries) {
    if (typeof entry !== "string") {
      pieces.push(gap && !gap.includes("\n") ? gap : line(outer + step), entry);
      gap = "";
    } else if (!gap.includes("\n") || entry.split("\n").length > gap.split("\n").length) {
      gap = entry || gap;
    }
  }
  const last = entries.at(-1);
  gap = typeof last === "string" ? last : "";
  return [...pieces, line(outer)];
}
