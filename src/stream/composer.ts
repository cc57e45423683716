import { checkDepth } from "../limits.js";
import type { Namespace } from "../namespaces/namespace.js";
import { OutputBuffer, START } from "../output/buffer.js";
import { Emitter, Kind } from "../output/emitter.js";
import type { Bytes, OutputOptions } from "../output/options.js";
import { walk } from "../output/walk.js";
import { endsInHalf } from "../syntax/characters.js";
import { parseDeclaration } from "../syntax/declarations.js";
import { type Name, parseName } from "../syntax/names.js";
import { flatten } from "../tree/content.js";
import type { Element } from "../tree/element.js";
import { placed } from "../tree/place.js";
import { type Item, isElement } from "../tree/storage.js";
import { type ChunkEncoder, chunkEncoder } from "./chunk-encoder.js";
import { Tally } from "./tally.js";

/** Output is handed on once there is this much. */
const CHUNK = 32 * 1024;

/** Drives the emitter a piece at a time, for `Writer` and `stream`. Each step is written whole or not at all. */
export class Composer {
  readonly emitter: Emitter;
  /** The open elements, outermost first. */
  readonly open: Element[] = [];
  /** The innermost open element, if its start tag is not written yet and so can still change. */
  pending: Element | null = null;
  /** The last element whose start tag could not be written. */
  private refused: Element | null = null;
  /** The first half of a surrogate pair, which waits for the next text. */
  private half = "";
  /** The root of the tree that the open elements belong to. */
  private top: Element | null = null;
  /** Whether the output ends in a node, where no reference can stand for a character. */
  private afterNode = false;
  private readonly encodeChunk: ChunkEncoder | undefined;
  private readonly tally = new Tally();

  constructor(options: OutputOptions) {
    this.emitter = new Emitter(new OutputBuffer(), { ...options });
    this.encodeChunk = chunkEncoder(this.emitter.charset);
  }

  /** The innermost open element. */
  get current(): Element | null {
    return this.open.length ? (this.open[this.open.length - 1] as Element) : null;
  }

  /** Whether enough has been written for a chunk. */
  get full(): boolean {
    return this.emitter.out.end >= CHUNK;
  }

  /** Takes what has been written, or returns `null` if that is nothing. */
  take(): Bytes | null {
    const { out, charset } = this.emitter;
    if (out.end === START) return null;
    return this.encodeChunk ? this.encodeChunk(out.takeString(), this.afterNode) : out.takeBytes(charset);
  }

  /** Runs `step`, and takes back all that it wrote if it throws, or if `keep` is false. */
  atomically(step: () => void, keep = true): void {
    const { emitter, pending, half } = this;
    const { out, layout, depth, holds, flatFrom, begun } = emitter;
    const { end } = out;
    const layoutDepth = layout.depth;
    const kind = depth < emitter.kinds.length ? emitter.kinds[depth] : 0;
    let done = false;
    try {
      step();
      done = keep;
    } catch (error) {
      throw this.placed(error);
    } finally {
      if (!done) {
        Object.assign(emitter, { depth, holds, flatFrom, begun });
        emitter.kinds[depth] = kind ?? 0;
        layout.leave(layoutDepth);
        out.end = end;
        this.pending = pending;
        this.half = half;
      }
    }
  }

  /** `error` with its place in the output. */
  placed(error: unknown): unknown {
    return this.tally.placed(placed(error, this.current), this.open.length, this.open[0]?.depth ?? 0);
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
    this.settle();
    this.atomically(() => {
      prelude?.();
      this.commit(false);
      try {
        if (text === null) {
          this.check(element);
        } else {
          emitter.open(element, false);
          emitter.text(element, text);
        }
      } catch (error) {
        throw placed(error, element);
      }
    });
    if (text === null) this.pending = element;
    this.top ??= element.root;
    this.tally.open(this.open.length);
    this.open.push(element);
  }

  /** Writes `items` inside the innermost open element. `prelude` is part of the same step. */
  write(items: readonly Item[], prelude?: () => void): void {
    if (!items.length) return;
    if (typeof items[0] !== "string") this.settle();
    else if (this.half && !/^[\uDC00-\uDFFF]|^$/.test(items[0])) this.settle();
    this.atomically(() => {
      prelude?.();
      this.commit(false);
      for (const item of items) this.item(item);
    });
    for (const item of items) {
      if (isElement(item)) this.tally.count(this.open.length - 1, item._name.text);
      else if (item) this.afterNode = typeof item !== "string";
    }
  }

  /** Ends the innermost open element. */
  end(): void {
    const element = this.current as Element;
    this.settle();
    if (this.pending) this.atomically(() => this.commit(true));
    this.emitter.close(element);
    this.open.pop();
    this.tally.count(this.open.length - 1, element._name.text);
  }

  /** Forgets the pending element if its start tag has been refused and still is. */
  dropRefused(): void {
    if (!this.pending || this.pending !== this.refused) return;
    try {
      this.atomically(() => this.commit(true), false);
    } catch {
      // The caller has had this error already.
      this.pending = null;
      this.open.pop();
    }
  }

  /** Refuses now what would be refused in the start tag of `element`, apart from prefixes, which can still be declared. */
  private check(element: Element): void {
    const { emitter } = this;
    checkDepth(emitter.depth);
    emitter.note(element._parent, Kind.Element);
    emitter.checkEncodable(element._name.text);
    for (let each = element._attributes; each; each = each.next)
      this.checkAttribute(element, each.name, each.value);
    for (const { namespace } of element._extra?.bindings?.values() ?? [])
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
    this.checkAttribute(element, parseDeclaration(prefix, uri).name, uri);
  }

  private commit(empty: boolean): void {
    if (!this.pending) return;
    try {
      this.emitter.open(this.pending, empty);
    } catch (error) {
      this.refused = this.pending;
      throw error;
    }
    this.pending = null;
  }

  /** Writes a half that nothing completes. It is a step of its own, so that a refusal does not leave it stuck. */
  private settle(): void {
    const { half } = this;
    if (!half) return;
    this.half = "";
    this.atomically(() => this.emitter.text(this.current, half));
  }

  private item(item: Item): void {
    const { emitter, current, half } = this;
    this.half = "";
    if (typeof item === "string") {
      const text = half + item;
      if (endsInHalf(text)) this.half = text.slice(-1);
      emitter.text(current, this.half ? text.slice(0, -1) : text);
      return;
    }
    if (half) emitter.text(current, half);
    if (isElement(item)) this.tree(item, current);
    else item._write(emitter, current, item);
  }

  /** Writes a tree as if it stood in `parent`, and leaves it as it was. */
  private tree(element: Element, parent: Element | null): void {
    if (parent && element._parent === parent) {
      walk(this.emitter, element);
      return;
    }
    // A clone brings its ancestors' namespaces along, and cannot be an ancestor of `parent`.
    const guest = element._parent || element === this.top ? element.clone() : element;
    guest._parent = parent;
    try {
      walk(this.emitter, guest);
    } finally {
      guest._parent = null;
    }
  }
}
