import type { Element } from "../../api/element.js";
import { asPublic } from "../../api/element.js";
import type { ProblemAt, ProblemKind } from "../../base/errors.js";
import { MaXMLError } from "../../base/errors.js";
import { pathOf, positionOf } from "../../tree/place.js";
import type { StoredElement } from "../../tree/storage.js";
import { counted } from "../wording/phrases.js";

/** The most problems that are given for one document. */
export const MOST_PROBLEMS = 100;

/** How many of them the message of `NOT_VALID` lists. */
const LISTED = 10;

/** A problem whose message is not made until it is known to be among the first. */
export interface Note {
  readonly kind: ProblemKind;
  readonly element: StoredElement;
  readonly attribute: string | undefined;
  /** The number of the element in document order. */
  readonly order: number;
  readonly message: () => string;
}

/** Gathers the problems of one document. */
export class ProblemReport {
  /** How many problems there have been, tolerated ones included. */
  count = 0;
  readonly tolerated: readonly ProblemKind[];
  readonly #notes: Note[] = [];
  #latest = 0;

  constructor(tolerated: readonly ProblemKind[] = []) {
    this.tolerated = tolerated;
  }

  /** Whether no problem of an element from here on can be among the first. */
  get isFull(): boolean {
    return this.#notes.length >= MOST_PROBLEMS;
  }

  add(
    kind: ProblemKind,
    element: StoredElement,
    order: number,
    message: () => string,
    attribute?: string,
  ): void {
    this.count++;
    if (this.tolerated.includes(kind) || (this.isFull && order >= this.#latest)) return;
    this.#latest = Math.max(this.#latest, order);
    this.#notes.push({ kind, element, attribute, order, message });
  }

  /** The first problems, in document order. */
  notes(): Note[] {
    return this.#notes.sort((a, b) => a.order - b.order).slice(0, MOST_PROBLEMS);
  }
}

/** One mistake in a document, by its schema. */
export type Problem = ProblemAt<Element>;

/** The problem for a note. */
export function problemOf({ kind, element, attribute, message }: Note): Problem {
  const path = pathOf(element) + (attribute === undefined ? "" : `/@${attribute}`);
  return { kind, message: message(), element: asPublic(element), path, ...positionOf(element) };
}

/** Throws `NOT_VALID` if there are `problems`. */
export function expectNone(problems: readonly Problem[]): void {
  if (problems.length > 0) throw notValid(problems);
}

/** The error for `problems`. Its message lists the first of them. */
export function notValid(problems: readonly Problem[]): MaXMLError {
  const { length } = problems;
  const lines = problems
    .slice(0, LISTED)
    .map(({ message, path, line }) => `\n- ${message} (at ${line ? `line ${line}, ` : ""}${path})`);
  const count = length < MOST_PROBLEMS ? counted(length, "problem") : `${length} or more problems`;
  const more = length > LISTED ? "\nThe rest are in error.problems" : "";
  return Object.assign(
    new MaXMLError("NOT_VALID", `The XML is not valid, and has ${count}:${lines.join("")}${more}`),
    { problems },
  );
}
