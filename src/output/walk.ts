import { checkSize } from "../limits.js";
import { layoutAt } from "../namespaces/layout.js";
import { endsInHalf } from "../syntax/characters.js";
import type { Element } from "../tree/element.js";
import { placed } from "../tree/place.js";
import type { Link } from "../tree/storage.js";
import { CAPACITY, OutputBuffer } from "./buffer.js";
import { Emitter } from "./emitter.js";
import type { Bytes, OutputOptions } from "./options.js";

/** Output up to this size is copied out of the buffer once. Beyond it, pieces are joined, and the buffer stops growing. */
const PIECE = 1 << 24;

/** Sets the emitter up for `top` as the outermost element of the output. */
export function prepare(emitter: Emitter, top: Element): void {
  const { layout, options } = emitter;
  if (options.fragment) layoutAt(top._parent, layout);
  else if (top._parent) layout.alone = top;
  if (options.hoistNamespaces) layout.hoist(top);
}

/** Writes `top` as the outermost element of the output. */
export function writeTree(emitter: Emitter, top: Element): void {
  prepare(emitter, top);
  walk(emitter, top);
}

/** Writes `element` and all below it. */
export function walk(emitter: Emitter, element: Element): void {
  try {
    const content = element._content;
    if (typeof content === "string") {
      emitter.leaf(element, content);
    } else {
      emitter.open(element, !content);
      if (content) walkContent(emitter, element, content);
      emitter.close(element);
    }
  } catch (error) {
    throw placed(error, element);
  }
}

function walkContent(emitter: Emitter, element: Element, first: Link): void {
  let half = "";
  for (let link: Link | null = first; link; link = link._next) {
    if (link._name) {
      walk(emitter, link);
    } else if (typeof link.value === "string") {
      // A surrogate pair may be cut between two pieces of text.
      const text: string = half + link.value;
      const next = link._next;
      half = endsInHalf(text) && next && !next._name && typeof next.value === "string" ? text.slice(-1) : "";
      emitter.text(element, half ? text.slice(0, -1) : text);
    } else {
      link.value._write(emitter, element, link.value);
    }
    if (emitter.out.end > PIECE) emitter.spill?.();
  }
}

/** The last call's buffer, since fresh memory costs about as much as filling it. The collector may take a grown one. */
let spare: OutputBuffer | WeakRef<OutputBuffer> | undefined;

/** Runs `write` on an emitter, and returns its output in one piece. */
export function render(options: OutputOptions, write: (emitter: Emitter) => void): string | Bytes {
  const out = spare instanceof OutputBuffer ? spare : (spare?.deref() ?? new OutputBuffer());
  const emitter = new Emitter(out, options);
  // A callback of the user's may write another tree meanwhile.
  spare = undefined;
  // Other encodings than UTF-8 are converted in one call, since a plug-in may start each result with a mark.
  const { encode } = emitter.charset;
  const direct = options.encoding !== undefined && !encode;
  const chunks: Bytes[] = [];
  let text = "";
  let size = 0;
  const spill = (): void => {
    const chunk = direct ? out.takeBytes(emitter.charset) : out.takeString();
    size += chunk.length;
    checkSize(size);
    if (typeof chunk === "string") text += chunk;
    else chunks.push(chunk);
  };
  emitter.spill = spill;
  write(emitter);
  spill();
  if (out.bytes.length === CAPACITY) spare = out;
  else if (out.bytes.length <= 2 * PIECE && globalThis.WeakRef) spare = new WeakRef(out);
  return direct ? join(chunks, size) : encode ? encode(text) : text;
}

function join(chunks: Bytes[], size: number): Bytes {
  if (chunks.length === 1) return chunks[0] as Bytes;
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
