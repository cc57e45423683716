import { fail, show } from "../base/errors.js";
import { MAX_INPUT } from "../base/limits.js";
import type { Given } from "../path/conditions.js";
import { Level } from "../path/level.js";
import { givenFor } from "../path/select.js";
import { type Path, parsePath, type Step } from "../path/steps.js";
import type { Handler, StartTag } from "../scanner/handler.js";
import { Scanner } from "../scanner/scanner.js";
import type { NodeKind } from "../syntax/markup.js";
import { type Namespace, XML_NAMESPACE } from "../tree/namespace.js";
import { isSpacePreserved } from "../tree/scope.js";
import { parentOf, type StoredElement } from "../tree/storage.js";
import { dropBlanks } from "./blanks.js";
import { type RecordOptions, scanSettings } from "./read-options.js";
import { elementFor, markAsRoot, TreeBuilder } from "./tree-builder.js";

/** A path of `records`, with how far it has come at each open element. */
interface Track {
  readonly first: Step | null;
  readonly given: Given;
  readonly levels: Level[];
}

/** Refuses a path that cannot be decided at a start tag. */
function checkPath(text: string): Path {
  const path = parsePath(text);
  const refuse = (cause: string): never =>
    fail("INVALID_PATH", `Invalid path ${show(text)} for records(); ${cause}`);
  if (path.from !== "self")
    refuse("it starts at the root, so write a/b for the b in the root's a, or .//b for b at any depth");
  let isDecided = path.runs.length === 1 && !path.attribute;
  for (let step = path.runs[0]?.first; step; step = step.next)
    isDecided &&= !step.position && step.before.every(({ attribute }) => attribute);
  return isDecided
    ? path
    : refuse("it takes only names and predicates on attributes, so test the rest in the loop");
}

/** Builds the elements that match one of some paths, and drops all else but their ancestors' tags. */
export class RecordFinder implements Handler<Namespace> {
  readonly xml = XML_NAMESPACE;
  readonly scanner: Scanner<Namespace>;
  /** The records that are complete. There is more than one only where an entity holds several. */
  readonly found: StoredElement[] = [];
  readonly #tracks: Track[];
  readonly #builder = new TreeBuilder();
  /** The open elements outside any record, outermost first. */
  readonly #ancestors: StoredElement[] = [];
  #record: StoredElement | null = null;
  #recordStart = 0;
  /** The number of open elements in the record. */
  #depth = 0;

  constructor(paths: readonly string[], options: RecordOptions | undefined) {
    this.#tracks = paths.map(checkPath).map((path) => ({
      first: path.runs[0]?.first ?? null,
      given: givenFor(path, options?.variables, options?.namespaces ?? {}),
      levels: [],
    }));
    this.scanner = new Scanner(this, scanSettings(options, undefined));
    if (options?.dropBlanks) this.#builder.referring = new Set();
  }

  declaration(prefix: string, uri: string, leading: boolean): Namespace {
    return this.#builder.declaration(prefix, uri, leading);
  }

  startTag(tag: StartTag<Namespace>, start: number): void {
    if (this.#isInRecord(start)) {
      this.#builder.startTag(tag);
      this.#depth++;
      return;
    }
    const { cursor } = this.scanner;
    const parent = this.#ancestors.at(-1) ?? null;
    const element = elementFor(tag, parent);
    if (!parent) markAsRoot(element);
    if (this.#matches(element)) {
      this.#builder.continueIn(element);
      this.#record = element;
      this.#recordStart = cursor.dropped + cursor.inputOffset(start);
      this.#depth = 1;
    } else {
      this.#ancestors.push(element);
    }
  }

  endTag(start: number): void {
    const record = this.#record;
    const { referring } = this.#builder;
    if (!this.#isInRecord(start) || !record) {
      this.#ancestors.pop();
      return;
    }
    this.#builder.endTag();
    if (--this.#depth > 0) return;
    if (referring) dropBlanks([record], referring, isSpacePreserved(parentOf(record)));
    referring?.clear();
    this.#record = null;
    this.found.push(record);
    this.scanner.pause();
  }

  text(text: string, start: number, end: number, literal: boolean): void {
    if (this.#isInRecord(start)) this.#builder.text(text, start, end, literal);
  }

  node(kind: NodeKind, text: string, target: string | null, start: number): void {
    if (this.#isInRecord(start)) this.#builder.node(kind, text, target);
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

  #matches(element: StoredElement): boolean {
    const depth = this.#ancestors.length;
    let isMatch = false;
    for (const { first, given, levels } of this.#tracks) {
      levels[depth] ??= new Level();
      const level = levels[depth];
      if (depth ? level.enter(levels[depth - 1] as Level, element, given) : level.reach(first))
        isMatch = true;
    }
    return isMatch;
  }
}
