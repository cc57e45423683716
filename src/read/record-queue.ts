import { createElement } from "../api/element.js";
import { cloneTag } from "../tree/clone.js";
import { detachLazily, standAlone } from "../tree/lazy-detach.js";
import type { StoredElement } from "../tree/storage.js";
import { parentOf } from "../tree/storage.js";

/** An element outside the records, of which only the tag is kept. */
export interface Ancestor {
  element: StoredElement;
  readonly outer: Ancestor | null;
  /** The number of its own ancestors. */
  readonly depth: number;
}

/** A complete record, and the element that it stood in. */
interface Found {
  readonly record: StoredElement;
  readonly parent: Ancestor | null;
}

/** Hands out the records one at a time. Each stands in its ancestors until its turn ends. */
export class RecordQueue {
  /** More than one waits only where an entity holds several. */
  #waiting: Found[] = [];
  #taken = 0;
  #current: Found | undefined;

  get isEmpty(): boolean {
    return this.#taken === this.#waiting.length;
  }

  add(record: StoredElement, parent: Ancestor | null): void {
    this.#waiting.push({ record, parent });
  }

  /** Starts the turn of the next record, if one waits. */
  take(): StoredElement | undefined {
    this.#current = this.#waiting[this.#taken];
    if (!this.#current) return undefined;
    const { record, parent } = this.#current;
    this.#taken++;
    if (this.isEmpty) {
      this.#waiting = [];
      this.#taken = 0;
    }
    replaceMoved(parent);
    standAlone(record, parent?.element ?? null);
    return record;
  }

  /** Detaches the record of the current turn. If the program has moved it or an ancestor of it, it stays where it is. */
  endTurn(): void {
    if (!this.#current) return;
    const { record, parent } = this.#current;
    this.#current = undefined;
    replaceMoved(parent);
    if (parent && parentOf(record) === parent.element) detachLazily(record);
  }
}

/** An ancestor that the program has moved is the program's from then on, so later records get a copy of its tag. */
function replaceMoved(ancestor: Ancestor | null): void {
  if (ancestor === null) return;
  replaceMoved(ancestor.outer);
  const parent = ancestor.outer?.element ?? null;
  if (parentOf(ancestor.element) === parent) return;
  ancestor.element = cloneTag(ancestor.element, createElement);
  standAlone(ancestor.element, parent);
}
