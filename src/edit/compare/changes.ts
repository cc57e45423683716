import { commonEnds } from "../../base/lists.js";
import {
  contentOf,
  firstChild,
  type Item,
  isElement,
  itemOf,
  itemsOf,
  nextSibling,
  type StoredElement,
} from "../../tree/storage.js";
import { DOCUMENT, type Span, type Spans } from "./spans.js";

/** What has changed of an element since it was read. */
export enum Change {
  Tag = 1,
  Content = 2,
  Descendant = 4,
}

/** How the tree differs from what was read. */
export class Changes {
  readonly #spans: Spans;
  readonly #flags: Uint8Array;
  /** The spans of the elements and nodes that may have moved. */
  readonly #loose = new Map<Item | null, Span>();

  constructor(spans: Spans) {
    const flags = new Uint8Array(spans.count);
    this.#spans = spans;
    this.#flags = flags;
    // Going backward, an element comes after all that is inside it.
    for (let span = spans.count - 1; span > DOCUMENT; span--) {
      const item = spans.item(span);
      if (!isElement(item)) {
        if (spans.parent(span) === DOCUMENT && item) this.#loose.set(item, span);
        continue;
      }
      let changes = flags[span] as number;
      if (!spans.hasSameTag(span, item)) changes |= Change.Tag;
      if (!this.#hasSameContent(span, item)) {
        changes |= Change.Content;
        this.#noteLoose(span, item);
      }
      flags[span] = changes;
      if (changes !== 0) flags[spans.parent(span)] = Change.Descendant;
      if (spans.parent(span) === DOCUMENT) this.#loose.set(item, span);
    }
  }

  /** The `Change`s of an element's span. */
  of(span: Span): number {
    return this.#flags[span] ?? 0;
  }

  /** The span that `item` was read from. It is known only for items that have moved, and for their siblings. */
  spanOf(item: Item): Span | undefined {
    return this.#loose.get(item);
  }

  #hasSameContent(parent: Span, element: StoredElement): boolean {
    const spans = this.#spans;
    const content = contentOf(element);
    let child = firstChild(element);
    // The edge of an entity may have cut text into several spans.
    let text = "";
    for (let span = parent + 1, end = spans.after(parent); span < end; ) {
      const item = spans.item(span);
      span = item === null ? span + 1 : spans.after(span);
      if (typeof item === "string") text += item;
      if (typeof item === "string" || item === null) continue;
      if (text !== "") child = child && itemOf(child) === text ? nextSibling(child) : null;
      if (child === null || itemOf(child) !== item) return false;
      child = nextSibling(child);
      text = "";
    }
    if (typeof content === "string") return text === content;
    return child === null ? text === "" : itemOf(child) === text && nextSibling(child) === null;
  }

  #noteLoose(parent: Span, element: StoredElement): void {
    const spans = this.#spans;
    const old = spans.inside(parent).filter((span) => typeof spans.item(span) !== "string");
    const now = itemsOf(element).filter((item) => typeof item !== "string");
    const [head, tail] = commonEnds(old.length, now.length, (i, j) => spans.item(old[i] as Span) === now[j]);
    for (const span of old.slice(head, old.length - tail)) this.#loose.set(spans.item(span), span);
  }
}
