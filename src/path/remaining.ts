import { elementFrom } from "../tree/children.js";
import {
  type Child,
  isDocumentNode,
  isElement,
  itemsOf,
  nextSibling,
  parentOf,
  type StoredElement,
} from "../tree/storage.js";

/** The child elements that a paused search has not tried yet, whatever the program removes, moves or adds meanwhile. */
export class Remaining {
  readonly #parent: StoredElement;
  /** The next one stands last. */
  readonly #left: StoredElement[];
  readonly #old: StoredElement[];
  #known: Set<StoredElement> | undefined;

  /** Starts at `next`, a child of `parent`. */
  constructor(parent: StoredElement, next: Child | null) {
    this.#parent = parent;
    const first = elementFrom(this.#parent, next);
    this.#old = itemsOf(parent).filter(isElement);
    this.#left = first ? this.#old.slice(this.#old.indexOf(first)).reverse() : [];
  }

  /** The next one that is still a child, or `null`. */
  take(): StoredElement | null {
    const left = this.#left;
    let element = left.pop();
    while (element && !(isDocumentNode(this.#parent) || parentOf(element) === this.#parent))
      element = left.pop();
    if (!element) return null;
    // New siblings are picked up before the element is handed out, so that adding after each match comes to an end.
    const added: StoredElement[] = [];
    for (let each = elementFrom(this.#parent, nextSibling(element)); each && each !== left.at(-1); ) {
      this.#known ??= new Set(this.#old);
      if (this.#known.has(each)) break;
      this.#known.add(each);
      added.push(each);
      each = elementFrom(this.#parent, nextSibling(each));
    }
    for (const each of added.reverse()) left.push(each);
    return element;
  }
}
