import { asPublic } from "../../api/element.js";
import { replace } from "../../tree/content.js";
import type { StoredElement } from "../../tree/storage.js";
import { lineage, parentOf } from "../../tree/storage.js";

/** The user's own elements in the data. Clones stand in for them until the result is valid, so that a refusal leaves them as they were. */
export class Guests {
  readonly #originals = new Map<StoredElement, StoredElement>();

  /** What is to stand in the tree for `element`. */
  standIn(element: StoredElement): StoredElement {
    const clone = asPublic(element).clone();
    if (!this.#originals.has(element)) this.#originals.set(element, clone);
    return clone;
  }

  /** Puts each element in the place of its first clone. One that is inside another of them stays there, and its clone in the result. */
  moveIn(): void {
    const movable = [...this.#originals].filter(
      ([original]) => !lineage(parentOf(original)).some((each) => this.#originals.has(each)),
    );
    for (const [original, clone] of movable) replace(clone, [original]);
  }
}
