import type { Document } from "../../api/document.js";
import type { ProblemKind } from "../../base/errors.js";
import { trimSpace } from "../../syntax/characters.js";
import type { StoredElement } from "../../tree/storage.js";
import { contentOf, firstAttribute, visit } from "../../tree/storage.js";
import type { Components } from "../components/components.js";
import type { UriLookup } from "../datatypes/primitives.js";
import { IdChecker } from "./ids.js";
import type { ProblemReport } from "./problems.js";
import { WrittenScope } from "./written-names.js";

/** What the checks of one tree share: the schema, the problems so far, and the element whose turn it is. */
export class Validation {
  readonly schema: Components;
  readonly report: ProblemReport;
  readonly ids: IdChecker;
  readonly scope = new WrittenScope();
  /** The element that is being checked, and its number in document order. */
  element: StoredElement | undefined;
  order = 0;
  /** The elements that were passed over for a problem. */
  readonly skipped: StoredElement[] = [];
  #skippedValues: Set<string> | undefined;
  /** What a prefix means at the element that is being checked. */
  readonly uriOf: UriLookup = (prefix) => this.scope.uriOf(this.element as StoredElement, prefix);

  constructor(schema: Components, report: ProblemReport, document: Document | undefined) {
    this.schema = schema;
    this.report = report;
    this.ids = new IdChecker(report, document);
  }

  add(kind: ProblemKind, element: StoredElement, message: () => string, attribute?: string): void {
    this.report.add(kind, element, this.order, message, attribute);
  }

  /** Reports an element that is not checked any further. */
  passOver(element: StoredElement, kind: ProblemKind, message: () => string): void {
    this.order++;
    this.add(kind, element, message);
    this.skipped.push(element);
  }

  /** Whether `value` stands in an element that was passed over, so that a reference to it is no new mistake. */
  wasSkipped(value: string): boolean {
    this.#skippedValues ??= new Set();
    for (const top of this.skipped.splice(0)) addValues(top, this.#skippedValues);
    return this.#skippedValues.has(value);
  }
}

/** Adds the texts and the values of attributes at and below `top`. */
function addValues(top: StoredElement, values: Set<string>): void {
  visit(top, (element) => {
    const content = contentOf(element);
    if (typeof content === "string") values.add(trimSpace(content));
    for (let each = firstAttribute(element); each; each = each.next) values.add(trimSpace(each.value));
    return true;
  });
}
