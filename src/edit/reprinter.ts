import { checkDepth, MAX_DEPTH } from "../limits.js";
import { refuseMixed } from "../output/emitter.js";
import { Layout, valuesOf } from "../output/layout.js";
import { checkAgainstSubset } from "../output/subset-rule.js";
import { isBlank, isIndentation } from "../syntax/characters.js";
import { Flag } from "../tree/header.js";
import { isNode, isTextNode } from "../tree/node.js";
import { placed } from "../tree/place.js";
import { preservesSpace } from "../tree/scope.js";
import {
  contentOf,
  hasFlag,
  type Item,
  isElement,
  itemsOf,
  nameOf,
  type StoredElement,
} from "../tree/storage.js";
import { Change, type Entry, entriesFor, findChanges, isSpan, restoreReferences } from "./changes.js";
import { findStep, holdsText, indentOf, itemIn, type Lines, layOut, linesOf } from "./lines.js";
import type { Revision } from "./revision.js";
import {
  boundOn,
  type ElementSpan,
  firstSpan,
  isElementSpan,
  type Span,
  type SpanScanner,
  spansIn,
} from "./spans.js";
import { formerValues, writeAttributes } from "./start-tag.js";

/** Where an element stands. */
interface Place {
  /** The indentation of its line, or `null` if it does not start one. */
  readonly indent: string | null;
  /** Whether it is in mixed content, or in an element that is `inline`. */
  readonly isMixed: boolean;
  readonly preserves: boolean;
}

/** Writes a changed tree by copying from the input all that has not changed. */
export class Reprinter {
  readonly #out: Revision;
  readonly #scanner: SpanScanner;
  readonly #root: ElementSpan;
  readonly #rootIndent: string;
  /** The spans of the elements and nodes that may have moved. */
  readonly #loose = new Map<Item, Span>();
  readonly #layout = new Layout(false);
  #step: string | null | undefined;

  /** It must be made before the tree changes. */
  constructor(scanner: SpanScanner, out: Revision) {
    const root = spansIn(scanner.document).find(isElementSpan) as ElementSpan;
    root.bindings = boundOn(root.item);
    const indent = indentOf(`\n${scanner.input.slice(0, root.start)}`) ?? "";
    this.#out = out;
    this.#scanner = scanner;
    this.#root = root;
    this.#rootIndent = isBlank(indent) ? indent : "";
  }

  document(): void {
    const root = this.#root;
    findChanges(root, this.#loose);
    this.#out.copy(root.source, 0, root.start);
    this.#entry(root, { indent: this.#rootIndent, isMixed: false, preserves: false });
    this.#out.copy(root.source, root.end, root.source.text.length);
  }

  #entry(entry: Entry, place: Place): void {
    const out = this.#out;
    const span = isSpan(entry) && entry.source.isCopyable ? entry : undefined;
    const item = itemIn(entry);
    if (span && typeof item === "string") out.copyText(span);
    else if (span && this.#isIntact(span)) out.copy(span.source, span.start, span.end);
    else if (typeof item === "string") out.text(item);
    else if (isElement(item)) this.#element(item, span && isElementSpan(span) ? span : undefined, place);
    else if (item) out.node(item);
  }

  /** Whether a span's text is still right: nothing in it has changed, and it needs no declaration where it now stands. */
  #isIntact(span: Span): boolean {
    if (!isElementSpan(span)) return true;
    const layout = this.#layout;
    const { depth } = layout;
    if (span.changes || depth > MAX_DEPTH) return false;
    layout.enter(span.item);
    const isIntact = this.#addsNothing(span) && this.#holdsIntact(span);
    layout.leave(depth);
    return isIntact;
  }

  #holdsIntact(span: Span): boolean {
    for (let inner = firstSpan(span); inner !== null; inner = inner.next)
      if (!(inner.item === null ? this.#holdsIntact(inner) : this.#isIntact(inner))) return false;
    return true;
  }

  /** Whether the tag that the layout has just entered declares only what it did. */
  #addsNothing({ bindings }: ElementSpan): boolean {
    const { declarations } = this.#layout;
    return (
      declarations === null ||
      (declarations.length <= (bindings?.length ?? 0) &&
        declarations.every((each, i) => each === bindings?.[i]))
    );
  }

  #element(element: StoredElement, span: ElementSpan | undefined, place: Place): void {
    const out = this.#out;
    const layout = this.#layout;
    const { depth } = layout;
    const name = nameOf(element);
    const isRenamed = name.text !== span?.name.text;
    try {
      checkDepth(depth);
      layout.enter(element);
      const tagEnd = this.#startTag(element, span, isRenamed);
      const hasEndTag = span !== undefined && span.contentEnd < span.end;
      if (span && (hasEndTag || !(span.changes & Change.Content))) {
        out.copy(span.source, tagEnd, span.contentStart);
      } else if (span || contentOf(element) !== null) {
        // The space of `<a />` belongs to the slash.
        out.add(`${span?.source.text.slice(tagEnd, span.end - 2).replace(/^ +$/, "") ?? ""}>`);
      } else {
        const { compact, spaced, paired } = this.#scanner.emptyForms;
        out.add(spaced > compact ? " />" : paired && !compact ? `></${name.text}>` : "/>");
      }
      this.#content(element, span, place);
      if (hasEndTag && isRenamed) out.add(`</${name.text}`);
      if (hasEndTag)
        out.copy(span.source, span.contentEnd + (isRenamed ? 2 + span.name.text.length : 0), span.end);
      else if (span ? span.changes & Change.Content : contentOf(element) !== null) out.add(`</${name.text}>`);
      layout.leave(depth);
    } catch (error) {
      throw placed(error, element);
    }
  }

  /** Writes a start tag up to the end of its attributes, and returns where that is in the span. */
  #startTag(element: StoredElement, span: ElementSpan | undefined, isRenamed: boolean): number {
    const out = this.#out;
    const layout = this.#layout;
    const name = nameOf(element);
    if (span && !isRenamed) {
      out.copy(span.source, span.start, span.start + 1 + name.text.length);
    } else {
      out.add("<");
      out.name(name);
    }
    const values = valuesOf(layout.declarations ?? [], layout.attributes);
    const old = span && formerValues(span);
    const list = this.#scanner.attributeLists?.get(name.text);
    if (this.#scanner.attributeLists)
      checkAgainstSubset(element, layout, this.#scanner.attributeLists, false);
    return writeAttributes(out, element, values, old, list?.defaults, span);
  }

  #content(element: StoredElement, span: ElementSpan | undefined, outer: Place): void {
    let entries = entriesFor(element, span, this.#loose);
    const hasText = entries.some((entry) =>
      isSpan(entry)
        ? holdsText(entry)
        : typeof entry === "string"
          ? entry !== "" && !isIndentation(entry)
          : isTextNode(entry),
    );
    if (hasFlag(element, Flag.Unmixed)) checkUnmixed(element);
    if (span) entries = restoreReferences(entries, span, (each) => this.#isIntact(each));
    const staying = new Set(entries);
    const old = span ? spansIn(span, (reference) => staying.has(reference)) : [];
    const lines = linesOf(old);
    const hadMarkup = lines.markup.length > 0;
    const wasMixed = hadMarkup && old.some(holdsText);
    const isMixed = outer.isMixed || hasText || wasMixed || hasFlag(element, Flag.Inline);
    const preserves = preservesSpace(element, outer.preserves);
    const hasMarkup = entries.some((entry) => typeof itemIn(entry) !== "string");
    // White space alone is a value, unless it is what the markup has left behind.
    const isLaidOut = hasMarkup || (hadMarkup && entries.length > 0 && entries.every(isSpan));
    const indent = isMixed || preserves || !isLaidOut ? null : this.#indentInside(lines, outer.indent);
    if (indent === null) {
      for (const entry of entries) this.#entry(entry, { indent, isMixed, preserves });
      return;
    }
    const { newline } = this.#out;
    if (indentOf(lines.gaps[0] ?? "") === null && !hadMarkup) lines.gaps[0] = newline + outer.indent;
    const last = layOut(entries, lines, newline, indent, (gap, entry) => {
      this.#out.add(gap);
      this.#entry(entry, { indent: indentOf(gap), isMixed, preserves });
    });
    this.#out.add(last);
  }

  /** The indentation of an element's children, or `null` if they do not stand on lines of their own. */
  #indentInside({ markup, gaps }: Lines, outer: string | null): string | null {
    const indents = markup.map((_, i) => indentOf(gaps[i] ?? ""));
    if (markup.length) {
      // Comments often stand out of line, so an element's is preferred.
      return (
        indents.find((indent, i) => indent !== null && !isNode(markup[i]?.item)) ??
        indents.find((indent) => indent !== null) ??
        null
      );
    }
    const closing = indentOf(gaps[0] ?? "");
    if (this.#step === undefined) this.#step = findStep(this.#root, this.#rootIndent);
    // An end tag on a line of its own shows that the file has lines, even if it shows no step.
    if (closing !== null) this.#step ??= "  ";
    const indent = closing ?? outer;
    return indent === null || this.#step === null ? null : indent + this.#step;
  }
}

/** Refuses text beside elements in an element that is not `mixed`. */
function checkUnmixed(element: StoredElement): void {
  const items = itemsOf(element);
  const hasText = items.some((item) =>
    typeof item === "string" ? item : isTextNode(item) && item.kind !== "raw",
  );
  if (hasText && items.some(isElement)) refuseMixed(element);
}
