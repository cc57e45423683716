import { valuesOf } from "../../output/declaration-planner.js";
import { isBlank } from "../../syntax/characters.js";
import type { Name } from "../../syntax/names.js";
import { type Namespace, NO_NAMESPACE } from "../../tree/namespace.js";
import { isTextNode } from "../../tree/node.js";
import {
  type ElementHeader,
  firstAttribute,
  headerOf,
  type Item,
  type StoredElement,
} from "../../tree/storage.js";

/** A text that spans point into: the input, or the replacement text of an entity. */
export interface Source {
  readonly text: string;
  /** Whether a piece of it means the same when it is put into the input. */
  readonly isCopyable: boolean;
}

/** Where a piece of the tree came from, as its row in `Spans`. Rows are in document order, and the first is the document's. */
export type Span = number;

/** The span of the whole document. */
export const DOCUMENT: Span = 0;

/** A piece of the content to write: the span that it was read from, or a new item. */
export type Entry = Span | Item;

enum Column {
  /** Where its item stands on the tape. */
  Tape,
  Start,
  End,
  /** The end of the start tag. */
  ContentStart,
  /** The first span that is not inside it. */
  After,
  /** The element that it stands in, or the document. */
  Parent,
  Source,
  Count,
}

/**
 * What was read, and where. The numbers stand in one typed array and all else on one tape, since an object for each span
 * would take twice the memory of the tree. For an element the tape also has its header, and for each attribute the name,
 * the value and, if it has a prefix, the namespace.
 */
export class Spans {
  count = 0;
  readonly sources: Source[];
  /** The declarations of the elements that have any. */
  readonly declarations = new Map<Span, Namespace[]>();
  readonly #tape: (Item | ElementHeader | Name | Namespace | null | undefined)[] = [];
  #rows: Int32Array;

  constructor(input: string) {
    this.sources = [{ text: input, isCopyable: true }];
    this.#rows = new Int32Array(Column.Count * (8 + (input.length >> 4)));
    this.add(null, DOCUMENT, 0, 0, input.length);
  }

  /** Adds a span. Without an item it is copied whole or not at all: a reference to markup, the declaration or the doctype. */
  add(item: Item | null, parent: Span, source: number, start: number, end: number): Span {
    const at = Column.Count * this.count;
    if (at === this.#rows.length) {
      const grown = new Int32Array(2 * at);
      grown.set(this.#rows);
      this.#rows = grown;
    }
    const rows = this.#rows;
    rows[at + Column.Tape] = this.#tape.push(item) - 1;
    rows[at + Column.Start] = start;
    rows[at + Column.End] = rows[at + Column.ContentStart] = end;
    rows[at + Column.After] = this.count + 1;
    rows[at + Column.Parent] = parent;
    rows[at + Column.Source] = source;
    return this.count++;
  }

  /** Notes what the tag of `element`, which was added last, holds. */
  addTag(element: StoredElement): void {
    const tape = this.#tape;
    tape.push(headerOf(element));
    for (let each = firstAttribute(element); each !== null; each = each.next) {
      tape.push(each.name, each.value);
      if (!each.name.plain) tape.push(each.namespace);
    }
  }

  /** Ends a span that holds all that was added after it. */
  close(span: Span, end = this.end(span)): void {
    this.#rows[Column.Count * span + Column.End] = end;
    this.#rows[Column.Count * span + Column.After] = this.count;
  }

  #get(span: Span, column: Column): number {
    return this.#rows[Column.Count * span + column] as number;
  }

  item(span: Span): Item | null {
    return this.#tape[this.#get(span, Column.Tape)] as Item | null;
  }

  /** What stands in an entry. */
  itemIn(entry: Entry): Item | null {
    return typeof entry === "number" ? this.item(entry) : entry;
  }

  start(span: Span): number {
    return this.#get(span, Column.Start);
  }

  end(span: Span): number {
    return this.#get(span, Column.End);
  }

  /** The end of the start tag. For an empty-element tag, this and `contentEnd` are `end`. */
  contentStart(span: Span): number {
    return this.#get(span, Column.ContentStart);
  }

  contentEnd(span: Span): number {
    const end = this.end(span);
    return end === this.contentStart(span) ? end : this.source(span).text.lastIndexOf("<", end - 1);
  }

  after(span: Span): Span {
    return this.#get(span, Column.After);
  }

  parent(span: Span): Span {
    return this.#get(span, Column.Parent);
  }

  source(span: Span): Source {
    return this.sources[this.#get(span, Column.Source)] as Source;
  }

  /** How it is spelled. */
  raw(span: Span): string {
    return this.source(span).text.slice(this.start(span), this.end(span));
  }

  /** The name that an element was read with. */
  name(span: Span): string {
    return (this.#tape[this.#get(span, Column.Tape) + 1] as ElementHeader).name.text;
  }

  /** The values that an element's attributes and declarations were read with. */
  values(span: Span): Map<string, string> {
    const tape = this.#tape;
    const values = valuesOf(this.declarations.get(span) ?? null, null);
    for (let at = this.#get(span, Column.Tape) + 2, end = this.#tapeEnd(span); at < end; ) {
      const name = tape[at] as Name;
      values.set(name.text, tape[at + 1] as string);
      at += name.plain ? 2 : 3;
    }
    return values;
  }

  /** Whether the tag of `element` is still what was read, and means the same. */
  hasSameTag(span: Span, element: StoredElement): boolean {
    const tape = this.#tape;
    const { name, namespace, bindings } = headerOf(element);
    let at = this.#get(span, Column.Tape) + 1;
    const old = tape[at++] as ElementHeader;
    if (name !== old.name || namespace !== old.namespace) return false;
    for (let each = firstAttribute(element); each !== null; each = each.next) {
      if (tape[at++] !== each.name || tape[at++] !== each.value) return false;
      if (!each.name.plain && tape[at++] !== each.namespace) return false;
    }
    if (at !== this.#tapeEnd(span)) return false;
    if (bindings === null && old.bindings === null) return true;
    const bound: Namespace[] = [];
    for (let each = bindings?.first; each; each = each.next)
      if (each.namespace !== NO_NAMESPACE) bound.push(each.namespace);
    return this.declares(span, bound);
  }

  /** Whether `namespaces` are what the tag declared. */
  declares(span: Span, namespaces: readonly Namespace[] | null): boolean {
    const old = this.declarations.get(span) ?? [];
    return old.length === (namespaces?.length ?? 0) && old.every((each, i) => each === namespaces?.[i]);
  }

  #tapeEnd(span: Span): number {
    return span + 1 < this.count ? this.#get(span + 1, Column.Tape) : this.#tape.length;
  }

  /** The spans directly inside `parent`. An entity reference is replaced by the spans of its content, unless `stays` keeps it. */
  inside(parent: Span, stays?: (reference: Span) => boolean): Span[] {
    const spans: Span[] = [];
    for (let span = parent + 1, end = this.after(parent); span < end; ) {
      const isKept = this.item(span) !== null || stays?.(span);
      if (isKept) spans.push(span);
      span = isKept ? this.after(span) : span + 1;
    }
    return spans;
  }

  /** Whether a span counts as text. Plain white space does not, but white space in a reference or in CDATA does. */
  holdsText(span: Span): boolean {
    const item = this.item(span);
    return typeof item === "string" ? !isBlank(this.raw(span)) : isTextNode(item);
  }

  /** The indentation of the line that the span starts, or `null` if it starts none. */
  indent(span: Span): string | null {
    const { text } = this.source(span);
    const end = this.start(span);
    let start = end;
    while (text[start - 1] === " " || text[start - 1] === "\t") start--;
    const before = text[start - 1];
    const startsLine =
      start === 0
        ? text === this.sources[0]?.text
        : before === "\n" || before === "\r" || before === "\uFEFF";
    return startsLine ? text.slice(start, end) : null;
  }
}
