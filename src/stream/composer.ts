import { asPublic, type Element } from "../api/element.js";
import { checkDepth } from "../base/limits.js";
import { type Bytes, endsInHalf } from "../base/unicode.js";
import { OutputBuffer, START } from "../output/buffer.js";
import { ContentKind, Emitter } from "../output/emitter.js";
import type { OutputOptions } from "../output/options.js";
import { walk } from "../output/walk.js";
import { declarationName } from "../syntax/declarations.js";
import { type Name, parseName } from "../syntax/names.js";
import { asGuest, flatten } from "../tree/content.js";
import type { Namespace } from "../tree/namespace.js";
import { placed } from "../tree/place.js";
import { firstAttribute, headerOf, type Item, isElement, nameOf, parentOf, rootOf } from "../tree/storage.js";
import { type ChunkEncoder, chunkEncoder } from "./chunk-encoder.js";
import { SiblingCounts } from "./sibling-counts.js";

/** Output is handed on once there is this much. */
const CHUNK = 32_768;

/** Drives the emitter a piece at a time, for `Writer` and `stream`. Each step is written whole or not at all. */
export class Composer {
  readonly emitter: Emitter;
  /** The open elements, outermost first. */
  readonly open: Element[] = [];
  /** The innermost open element, if its start tag is not written yet and so can still change. */
  pending: Element | null = null;
  /** The last element whose start tag could not be written. */
  #refused: Element | null = null;
  /** The first half of a surrogate pair, which waits for the next text. */
  #half = "";
  /** The names that the open elements were written with, by depth. */
  readonly #names: Name[] = [];
  /** Whether the output ends in a node, where no reference can stand for a character. */
  #afterNode = false;
  readonly #encodeChunk: ChunkEncoder | undefined;
  readonly #counts = new SiblingCounts();

  constructor(options: OutputOptions) {
    this.emitter = new Emitter(new OutputBuffer(), { ...options });
    this.#encodeChunk = chunkEncoder(this.emitter.charset);
  }

  /** The innermost open element. */
  get current(): Element | null {
    return this.open.length ? (this.open[this.open.length - 1] ?? null) : null;
  }

  /** Whether enough has been written for a chunk. */
  get full(): boolean {
    return this.emitter.out.end >= CHUNK;
  }

  /** Takes what has been written, or returns `null` if that is nothing. */
  take(): Bytes | null {
    const { out, charset } = this.emitter;
    if (out.end === START) return null;
    return this.#encodeChunk ? this.#encodeChunk(out.takeString(), this.#afterNode) : out.takeBytes(charset);
  }

  /** Runs `step`, and takes back all that it wrote if it throws, or if `keep` is false. */
  atomically(step: () => void, keep = true): void {
    const { emitter, pending } = this;
    const half = this.#half;
    const undo = emitter.save();
    let done = false;
    try {
      step();
      done = keep;
    } catch (error) {
      throw this.placed(error);
    } finally {
      if (!done) {
        undo();
        this.pending = pending;
        this.#half = half;
      }
    }
  }

  /** `error` with its place in the output. */
  placed(error: unknown): unknown {
    return this.#counts.placed(placed(error, this.current), this.open.length, this.open[0]?.depth ?? 0);
  }

  /** Checks content that is to be written next. */
  flatten(content: unknown[]): Item[] {
    try {
      return flatten(content);
    } catch (error) {
      throw this.placed(error);
    }
  }

  /** Opens `element`. Its start tag waits for what comes next, unless `text` does. `prelude` is part of the same step. */
  start(element: Element, text: string | null, prelude?: () => void): void {
    const { emitter } = this;
    this.#settle();
    this.atomically(() => {
      prelude?.();
      this.#commit(false);
      try {
        if (text === null) {
          this.#check(element);
        } else {
          this.#names[this.open.length] = emitter.open(element, false);
          emitter.text(element, text);
        }
      } catch (error) {
        throw placed(error, element);
      }
    });
    if (text === null) this.pending = element;
    this.#counts.open(this.open.length);
    this.open.push(element);
  }

  /** Writes `items` inside the innermost open element. `prelude` is part of the same step. */
  write(items: readonly Item[], prelude?: () => void): void {
    if (!items.length) return;
    if (typeof items[0] !== "string") this.#settle();
    else if (this.#half && !/^[\uDC00-\uDFFF]|^$/.test(items[0])) this.#settle();
    this.atomically(() => {
      prelude?.();
      this.#commit(false);
      for (const item of items) this.#item(item);
    });
    for (const item of items) {
      if (isElement(item)) this.#counts.count(this.open.length - 1, nameOf(item).text);
      else if (item) this.#afterNode = typeof item !== "string";
    }
  }

  /** Ends the innermost open element. */
  end(): void {
    this.#settle();
    if (this.pending) this.atomically(() => this.#commit(true));
    this.open.pop();
    const name = this.#names[this.open.length] as Name;
    this.emitter.close(name);
    this.#counts.count(this.open.length - 1, name.text);
  }

  /** Forgets the pending element if its start tag has been refused and still is. */
  dropRefused(): void {
    if (!this.pending || this.pending !== this.#refused) return;
    try {
      this.atomically(() => this.#commit(true), false);
    } catch {
      // The caller has had this error already.
      this.pending = null;
      this.open.pop();
    }
  }

  /** Refuses now what would be refused in the start tag of `element`, apart from prefixes, which can still be declared. */
  #check(element: Element): void {
    const { emitter } = this;
    checkDepth(this.open.length);
    emitter.note(parentOf(element), ContentKind.Element);
    emitter.checkEncodable(nameOf(element).text);
    for (let each = firstAttribute(element); each; each = each.next)
      this.checkAttribute(element, each.name, each.value);
    for (const { namespace } of headerOf(element).bindings?.all() ?? [])
      this.checkDeclaration(element, namespace);
  }

  /** Refuses now an attribute that could not be written. */
  checkAttribute(element: Element, name: Name, value: string): void {
    const { out } = this.emitter;
    const { end } = out;
    try {
      this.emitter.attribute(element, name.uri ? parseName(name.local) : name, value, false);
    } finally {
      out.end = end;
    }
  }

  /** Refuses now a declaration that could not be written. */
  checkDeclaration(element: Element, { prefix, uri }: Namespace): void {
    this.checkAttribute(element, declarationName(prefix), uri);
  }

  #commit(empty: boolean): void {
    if (!this.pending) return;
    try {
      this.#names[this.open.length - 1] = this.emitter.open(this.pending, empty);
    } catch (error) {
      this.#refused = this.pending;
      throw error;
    }
    this.pending = null;
  }

  /** Writes a waiting half of a surrogate pair that got no partner. It is a step of its own, so that the half is dropped if it is refused. */
  #settle(): void {
    const half = this.#half;
    if (!half) return;
    this.#half = "";
    this.atomically(() => this.emitter.text(this.current, half));
  }

  #item(item: Item): void {
    const { emitter, current } = this;
    const half = this.#half;
    this.#half = "";
    if (typeof item === "string") {
      const text = half + item;
      if (endsInHalf(text)) this.#half = text.slice(-1);
      emitter.text(current, this.#half ? text.slice(0, -1) : text);
      return;
    }
    if (half) emitter.text(current, half);
    if (isElement(item)) this.#tree(asPublic(item), current);
    else emitter.node(current, item);
  }

  /** Writes a tree as if it stood in `parent`, and leaves it as it was. */
  #tree(element: Element, parent: Element | null): void {
    if (parent && parentOf(element) === parent) {
      walk(this.emitter, element);
      return;
    }
    // A clone brings its ancestors' namespaces along, and cannot be an ancestor of `parent`.
    const guest = parentOf(element) || (parent && element === rootOf(parent)) ? element.clone() : element;
    asGuest(guest, parent, () => walk(this.emitter, guest));
  }
}
