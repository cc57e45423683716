import { createElement } from "../../api/element.js";
import { MaXMLError, show } from "../../base/errors.js";
import { isNCName } from "../../syntax/names.js";
import { placed } from "../../tree/place.js";
import type { StoredElement } from "../../tree/storage.js";
import { headerFor, visit } from "../../tree/storage.js";
import type { Note, Problem } from "../validate/problems.js";
import { expectNone, MOST_PROBLEMS, problemOf } from "../validate/problems.js";
import { tagName } from "../validate/written-names.js";
import { keyAdvice } from "./key-names.js";

/** A mistake in the data that the tree does not show. */
interface DataNote extends Omit<Note, "order"> {
  /** For a key that has no place, that key, which the path ends in. */
  readonly key?: string;
}

/** The mistakes that `fromObject` finds in the data itself. They are given together with those of the tree. */
export class DataProblems {
  /** How many there have been. */
  count = 0;
  readonly #notes: DataNote[] = [];
  #unread: Set<StoredElement> | undefined;
  /** In turn, an element and its attribute whose text was made of a number with decimals. */
  readonly #fractions: (StoredElement | string | undefined)[] = [];

  /** Notes a key of the data for `element` that has no place. `keys` are those that have one. */
  strayKey(element: StoredElement, key: string, keys: readonly string[]): void {
    const message = (): string =>
      `The key ${show(key)} has no place in ${tagName(element)}; ${keyAdvice(key, keys)}`;
    this.#add({ kind: "unknown", element, attribute: undefined, message, key });
  }

  /** Notes a value that has no text. Any other error is thrown on. */
  badValue(element: StoredElement, attribute: string | undefined, error: unknown): void {
    if (!(error instanceof MaXMLError) || error.code !== "INVALID_VALUE")
      throw placed(error, element, attribute);
    this.#add({ kind: "value", element, attribute, message: () => error._reason });
  }

  /** Has what `element` lacks go unreported, since none of its data could be read. */
  passOver(element: StoredElement): void {
    this.#unread ??= new Set();
    this.#unread.add(element);
  }

  noteFraction(element: StoredElement, attribute: string | undefined): void {
    this.#fractions.push(element, attribute);
  }

  #add(note: DataNote): void {
    if (this.count++ < MOST_PROBLEMS) this.#notes.push(note);
  }

  /** Throws `NOT_VALID` if the data has problems, or the tree at `top` has those in `found`. */
  expectNone(top: StoredElement, found: Note[]): void {
    const own = this.#notes;
    if (own.length + found.length === 0) return;
    const orders = new Map<StoredElement, number>();
    visit(top, (element) => orders.set(element, orders.size).size > 0);
    // Where a value could not be written, the tree only lacks it.
    const isKnown = ({ kind, element, attribute }: Note): boolean =>
      (kind === "missing" && this.#unread?.has(element)) ||
      (kind === "value" &&
        own.some(
          (note) => note.kind === "value" && note.element === element && note.attribute === attribute,
        ));
    const notes: DataNote[] = [
      ...own,
      ...found.filter((note) => !isKnown(note)).map((note) => this.#withHint(note)),
    ];
    notes.sort((a, b) => (orders.get(a.element) ?? 0) - (orders.get(b.element) ?? 0));
    expectNone(notes.slice(0, MOST_PROBLEMS).map(problemOfData));
  }

  #withHint(note: Note): Note {
    const all = this.#fractions;
    if (
      note.kind !== "value" ||
      !all.some((each, i) => each === note.element && all[i + 1] === note.attribute)
    )
      return note;
    return {
      ...note,
      message: () => `${note.message()}. A number is never rounded, unless the option format does that`,
    };
  }
}

function problemOfData(note: DataNote): Problem {
  const { key, element } = note;
  const problem = problemOf({ ...note, order: 0 });
  if (key === undefined) return problem;
  const stray = isNCName(key) ? createElement(headerFor(key), element) : problem.element;
  return { ...problem, element: stray, path: `${problem.path}/${key}` };
}
