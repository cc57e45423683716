import type { Document } from "../../api/document.js";
import { show } from "../../base/errors.js";
import { pathOf, positionOf } from "../../tree/place.js";
import type { StoredElement } from "../../tree/storage.js";
import type { SimpleValue } from "../datatypes/simple-values.js";
import { holderName } from "./messages.js";
import type { ProblemReport } from "./problems.js";

/** Where a value stands. */
export interface ValuePlace {
  readonly element: StoredElement;
  readonly attribute: string | undefined;
  readonly order: number;
}

/** The place of another value, for a message. */
export function placeOf(element: StoredElement): string {
  const line = positionOf(element)?.line;
  return pathOf(element) + (line ? ` on line ${line}` : "");
}

/** The names of the unparsed entities of a document, or `undefined` if a part of its DTD is not at hand. */
export function unparsedEntities({ doctype }: Document): Set<string> | undefined {
  const subset = doctype?.subset?.text ?? "";
  if (doctype?.systemId !== undefined || subset.includes("%")) return undefined;
  return new Set(
    Array.from(
      subset.matchAll(/<!ENTITY\s+(\S+)\s+\w+(?:\s+(?:"[^"]*"|'[^']*')){1,2}\s+NDATA/g),
      ([, name = ""]) => name,
    ),
  );
}

/** Checks the values of the types `ID`, `IDREF` and `ENTITY` in one document. */
export class IdChecker {
  readonly #report: ProblemReport;
  readonly #document: Document | undefined;
  readonly #ids = new Map<string, StoredElement>();
  readonly #references: [id: string, place: ValuePlace][] = [];
  /** The last element that had an ID in an attribute. */
  #lastWithId: StoredElement | undefined;
  #entities: Set<string> | undefined | null = null;

  constructor(report: ProblemReport, document: Document | undefined) {
    this.#report = report;
    this.#document = document;
  }

  add({ type, text, items }: SimpleValue, place: ValuePlace, isItem = false): void {
    for (const item of items ?? []) this.add(item, place, true);
    const { name } = type.builtIn;
    if (name === "IDREF") this.#references.push([text, place]);
    if (name === "ENTITY" && this.#document) {
      if (this.#entities === null) this.#entities = unparsedEntities(this.#document);
      if (this.#entities?.has(text) === false)
        this.#refuse(place, () => `names the entity ${show(text)}; declare that in the doctype, with NDATA`);
    }
    if (name !== "ID") return;
    const first = this.#ids.get(text);
    if (place.attribute !== undefined && !isItem) {
      if (this.#lastWithId === place.element)
        this.#refuse(place, () => "is a second ID on its element; remove one");
      this.#lastWithId = place.element;
    }
    if (first) this.#refuse(place, () => `repeats the ID ${show(text)} of ${placeOf(first)}; change one`);
    else this.#ids.set(text, place.element);
  }

  /** Reports the references that lead nowhere, unless their value `mayBeElsewhere`. */
  finish(mayBeElsewhere: (id: string) => boolean): void {
    for (const [id, place] of this.#references)
      if (!this.#ids.has(id) && !mayBeElsewhere(id))
        this.#refuse(
          place,
          () => `refers to the ID ${show(id)}, which no element has; correct it, or add that element`,
        );
  }

  #refuse({ element, attribute, order }: ValuePlace, what: () => string): void {
    this.#report.add(
      "identity",
      element,
      order,
      () => `${holderName(element, attribute)} ${what()}`,
      attribute,
    );
  }
}
