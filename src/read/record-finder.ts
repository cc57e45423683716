import { MAX_INPUT } from "../base/limits.js";
import type { Handler, StartTag } from "../scanner/handler.js";
import { Scanner } from "../scanner/scanner.js";
import type { NodeKind } from "../syntax/markup.js";
import { type Namespace, XML_NAMESPACE } from "../tree/namespace.js";
import { isSpacePreserved } from "../tree/scope.js";
import { parentOf, type StoredElement } from "../tree/storage.js";
import { dropBlanks } from "./blanks.js";
import { type RecordOptions, scanSettings } from "./read-options.js";
import { RecordPaths } from "./record-paths.js";
import type { Ancestor } from "./record-queue.js";
import { RecordQueue } from "./record-queue.js";
import { elementFor, markAsRoot, TreeBuilder } from "./tree-builder.js";

/** V8 copies a shorter slice of a string. One of this length or more points into the whole, and keeps it alive. */
const SHORTEST_SLICE = 13;

/** An equal string that keeps no chunk of the input alive. Slicing a concatenation makes the engine copy it first. */
function ownCopy(text: string): string {
  return text.length < SHORTEST_SLICE ? text : ` ${text}`.slice(1);
}

/** Builds the elements that match the paths and puts them into the queue. Of all else it keeps only their ancestors' tags. */
export class RecordFinder implements Handler<Namespace> {
  readonly xml = XML_NAMESPACE;
  readonly scanner: Scanner<Namespace>;
  readonly queue = new RecordQueue();
  readonly #paths: RecordPaths;
  readonly #builder = new TreeBuilder();
  /** The innermost open element outside any record. */
  #ancestor: Ancestor | null = null;
  #record: StoredElement | null = null;
  #recordStart = 0;
  /** The number of open elements in the record. */
  #depth = 0;

  constructor(paths: readonly string[], options: RecordOptions | undefined) {
    this.#paths = new RecordPaths(paths, options);
    this.scanner = new Scanner(this, scanSettings(options, undefined));
    if (options?.dropBlanks) this.#builder.referring = new Set();
  }

  declaration(prefix: string, uri: string, leading: boolean): Namespace {
    return this.#builder.declaration(prefix, uri, leading);
  }

  startTag(tag: StartTag<Namespace>, start: number): void {
    for (let each = tag.attributes; each !== null; each = each.next) each.value = ownCopy(each.value);
    if (this.#isInRecord(start)) {
      this.#builder.startTag(tag);
      this.#depth++;
      return;
    }
    const { cursor } = this.scanner;
    const outer = this.#ancestor;
    const depth = outer ? outer.depth + 1 : 0;
    const element = elementFor(tag, outer?.element ?? null);
    if (!outer) markAsRoot(element);
    if (this.#paths.matches(element, depth)) {
      this.#builder.continueIn(element);
      this.#record = element;
      this.#recordStart = cursor.dropped + cursor.inputOffset(start);
      this.#depth = 1;
    } else {
      this.#ancestor = { element, outer, depth };
    }
  }

  endTag(start: number): void {
    const record = this.#record;
    const { referring } = this.#builder;
    if (!this.#isInRecord(start) || !record) {
      this.#ancestor = this.#ancestor?.outer ?? null;
      return;
    }
    this.#builder.endTag();
    if (--this.#depth > 0) return;
    if (referring) dropBlanks([record], referring, isSpacePreserved(parentOf(record)));
    referring?.clear();
    this.#record = null;
    this.queue.add(record, this.#ancestor);
    this.scanner.pause();
  }

  text(text: string, start: number, end: number, literal: boolean): void {
    if (this.#isInRecord(start)) this.#builder.text(ownCopy(text), start, end, literal);
  }

  node(kind: NodeKind, text: string, target: string | null, start: number): void {
    if (this.#isInRecord(start)) this.#builder.node(kind, ownCopy(text), target);
  }

  /** Whether what starts at `at` is part of a record. The limits on size hold for each record, and start anew outside them. */
  #isInRecord(at: number): boolean {
    const { cursor } = this.scanner;
    if (this.#record === null) {
      if (cursor.entityDepth === 0) cursor.budget.release();
      return false;
    }
    if (cursor.dropped + cursor.inputOffset(at) - this.#recordStart > MAX_INPUT)
      cursor.fail(
        "One record is larger than 256 MiB; give records() a path to smaller parts of it",
        at,
        "TOO_LARGE",
      );
    return true;
  }
}
