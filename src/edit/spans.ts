import type { Charset } from "../encodings/charsets.js";
import { TreeScanner } from "../read/tree-scanner.js";
import type { NodeKind } from "../syntax/markup.js";
import type { Name } from "../syntax/names.js";
import type { StartTag } from "../syntax/scanner.js";
import type { Namespace } from "../tree/namespace.js";
import type { XmlNode } from "../tree/node.js";
import { type Attribute, headerOf, type Item, type StoredElement } from "../tree/storage.js";
import { codePointAt } from "../unicode.js";

/** A text that spans point into: the input, or the replacement text of an entity. */
export interface Source {
  readonly text: string;
  /** Whether a piece of it means the same when it is put into the input. */
  readonly isCopyable: boolean;
}

/** Where a piece of the tree came from. */
export interface Span {
  /** `null` for a reference to an entity that holds markup. */
  readonly item: Item | null;
  readonly source: Source;
  readonly start: number;
  end: number;
  next: Span | null;
  /** The first span inside an element or a reference. Text that is all of an element stands here without one. */
  first: Span | string | null;
}

/** Where an element came from, and what its tag held. */
export interface ElementSpan extends Span {
  readonly item: StoredElement;
  /** After the start tag, and before the end tag. For an empty-element tag both are `end`. */
  readonly contentStart: number;
  contentEnd: number;
  readonly name: Name;
  /** Names and values in turn, which takes half the memory of a copy of the list. */
  readonly attributes: readonly string[] | undefined;
  bindings: Namespace[] | undefined;
  changes: number;
}

/** Whether the span is an element's. */
export function isElementSpan(span: Span): span is ElementSpan {
  return "name" in span;
}

/** The namespaces of the element's own bindings. */
export function boundOn(element: StoredElement): Namespace[] | undefined {
  return headerOf(element)
    .bindings?.all()
    .map(({ namespace }) => namespace);
}

function namesAndValues(first: Attribute): string[] {
  let count = 0;
  for (let each: Attribute | null = first; each !== null; each = each.next) count += 2;
  // An array that grows would keep room to spare.
  const all = new Array<string>(count);
  count = 0;
  for (let each: Attribute | null = first; each !== null; each = each.next) {
    all[count++] = each.name.text;
    all[count++] = each.value;
  }
  return all;
}

/** Builds the tree, and beside it the spans. */
export class SpanScanner extends TreeScanner {
  /** Holds the spans of the root and the nodes round it. */
  readonly document: Span;
  /** How often the file writes `<a/>`, `<a />` and `<a></a>`. */
  readonly emptyForms = { compact: 0, spaced: 0, paired: 0 };
  readonly #has: Charset["has"];
  readonly #sources = new Map<string, Source>();
  readonly #outer: Span[] = [];
  #source: Source;
  #open: Span;
  #last: Span | null = null;

  /** `has` says which characters the file's encoding has. */
  constructor(input: string, has: Charset["has"]) {
    super(input);
    this.#has = has;
    this.#source = { text: input, isCopyable: true };
    this.#open = this.document = this.#span(null, 0);
  }

  protected override onStartTag(tag: StartTag<Namespace>, start: number): StoredElement {
    const item = super.onStartTag(tag, start);
    const { at } = this;
    const span: ElementSpan = {
      item,
      source: this.#source,
      start,
      end: at,
      next: null,
      first: null,
      contentStart: at,
      contentEnd: at,
      name: tag.name,
      attributes: tag.attributes ? namesAndValues(tag.attributes) : undefined,
      bindings: tag.declarations ?? undefined,
      changes: 0,
    };
    this.#enter(span);
    return item;
  }

  protected override onEndTag(start: number): void {
    super.onEndTag(start);
    const span = this.#leave();
    if (!isElementSpan(span)) return;
    span.contentEnd = start;
    if (start !== span.contentStart) return;
    this.emptyForms[
      start < span.end ? "paired" : /^\S $/.test(this.text.slice(start - 4, start - 2)) ? "spaced" : "compact"
    ]++;
  }

  protected override onText(text: string, start: number, literal: boolean): void {
    super.onText(text, start, literal);
    const isAll = this.#last === null && this.#open.item !== null && this.spells("</", this.at);
    if (isAll) this.#open.first = text;
    else this.#link(this.#span(text, start));
  }

  override onNode(kind: NodeKind, text: string, target: string | null, start: number): XmlNode {
    const node = super.onNode(kind, text, target, start);
    this.#link(this.#span(node, start));
    return node;
  }

  protected override expand(text: string, start: number): void {
    const outer = this.#source;
    this.#enter(this.#span(null, start));
    // Character references in the entity's value may have given a CR, or what the encoding lacks.
    this.#source = this.#sources.get(text) ?? {
      text,
      isCopyable: Array.from(text).every(
        (each) => each !== "\r" && this.#has?.(codePointAt(each, 0)) !== false,
      ),
    };
    this.#sources.set(text, this.#source);
    super.expand(text, start);
    this.#source = outer;
    this.#leave();
  }

  #span(item: Item | null, start: number): Span {
    return { item, source: this.#source, start, end: this.at, next: null, first: null };
  }

  #link(span: Span): void {
    if (this.#last) this.#last.next = span;
    else this.#open.first = span;
    this.#last = span;
  }

  #enter(span: Span): void {
    this.#link(span);
    this.#outer.push(this.#open);
    this.#open = span;
    this.#last = null;
  }

  #leave(): Span {
    const span = this.#open;
    span.end = this.at;
    this.#open = this.#outer.pop() ?? span;
    this.#last = span;
    return span;
  }
}

/** The first span inside `parent`, unless that holds only text. */
export function firstSpan({ first }: Span): Span | null {
  return typeof first === "string" ? null : first;
}

/** The spans directly inside `parent`. A reference gives way to what it holds, unless `stays` says otherwise. */
export function spansIn(parent: Span, stays?: (reference: Span) => boolean, spans: Span[] = []): Span[] {
  if (typeof parent.first === "string" && isElementSpan(parent)) {
    const { first: item, source, contentStart: start, contentEnd: end } = parent;
    spans.push({ item, source, start, end, next: null, first: null });
  }
  for (let span = firstSpan(parent); span; span = span.next) {
    if (span.item === null && !stays?.(span)) spansIn(span, stays, spans);
    else spans.push(span);
  }
  return spans;
}
