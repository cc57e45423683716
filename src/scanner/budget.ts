import type { ErrorCode } from "../base/errors.js";
import { LONGEST_STRING, MAX_INPUT } from "../base/limits.js";

/** The most nodes in one tree. A real file of 256 MiB has fewer, and they fit Node's default heap of 4 GB. */
const MAX_NODES = 25_000_000;

/** A declaration, or a name that is new, takes the memory of about this many elements. */
export const DECLARATION_COST = 4;

/** V8 hashes a longer string by its length alone, so that many of them would make its tables slow. */
const LONGEST_KEY = 16_383;

/** The part of a cursor that a budget needs. */
interface Place {
  readonly dropped: number;
  readonly entityDepth: number;
  inputOffset(at: number): number;
  fail(message: string, at: number, code: ErrorCode): never;
}

/** Counts what an input costs while it is read, and refuses it when that is too much. */
export class Budget {
  readonly #place: Place;
  readonly #size: number | undefined;
  /** What entities and defaults have added in all. */
  addedCharacters = 0;
  #addedNodes = 0;
  /** What is held in memory at once. */
  #nodes = 0;
  #charactersReleased = 0;
  #longKeys = 0;

  /** `size` is the length of the input, if that is known. */
  constructor(place: Place, size: number | undefined) {
    this.#place = place;
    this.#size = size;
  }

  /** Notes that nothing read so far is held any more. */
  release(): void {
    this.#nodes = 0;
    this.#charactersReleased = this.addedCharacters;
  }

  /** Counts nodes of the tree, which may come from an entity. */
  addNodes(count: number, at: number): void {
    this.#hold(count, at);
    if (this.#place.entityDepth > 0) this.addExtraNodes(count, at);
  }

  /** Counts nodes that the input does not spell out. It may add as many as it could hold itself. */
  addExtraNodes(count: number, at: number): void {
    this.#addedNodes += count;
    if (this.#addedNodes > Math.max(500_000, this.#sizeAt(at) / 4))
      this.#refuse(
        "Entities and defaults add more than 500,000 nodes and one for every four characters of the input; write them out",
        at,
      );
  }

  /** Counts characters that an entity or a default adds. */
  addCharacters(count: number, at: number): void {
    this.addedCharacters += count;
    if (
      this.addedCharacters > Math.max(8e6, 10 * this.#sizeAt(at)) ||
      this.addedCharacters - this.#charactersReleased > LONGEST_STRING - Math.min(this.#sizeAt(at), MAX_INPUT)
    )
      this.#refuse("Entities and defaults add more than 8 million characters and ten times the input", at);
  }

  /** Counts a name or a URI that has to be stored. */
  addKey(key: string, at: number): void {
    this.#hold(DECLARATION_COST, at);
    if (key.length > LONGEST_KEY && ++this.#longKeys > 100)
      this.#refuse("More than 100 names and URIs are longer than 16,383 characters; shorten them", at);
  }

  #hold(count: number, at: number): void {
    this.#nodes += count;
    if (this.#nodes > MAX_NODES)
      this.#refuse(
        "One tree cannot hold more than 25 million nodes; read smaller parts of it with records()",
        at,
      );
  }

  #sizeAt(at: number): number {
    return this.#size ?? this.#place.dropped + this.#place.inputOffset(at);
  }

  #refuse(message: string, at: number): never {
    this.#place.fail(message, at, "TOO_LARGE");
  }
}
