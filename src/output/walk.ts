import { checkSize } from "../base/limits.js";
import { type Bytes, concatenate, endsInHalf } from "../base/unicode.js";
import { at, placed } from "../tree/place.js";
import {
  type Child,
  contentOf,
  isLeaf,
  isText,
  nextSibling,
  parentOf,
  type StoredElement,
} from "../tree/storage.js";
import { CAPACITY, OutputBuffer } from "./buffer.js";
import { plannerAt } from "./declaration-planner.js";
import { Emitter, isFlat } from "./emitter.js";
import type { OutputOptions } from "./options.js";

/** Output up to this size is copied out of the buffer once. Beyond it, pieces are joined, and the buffer stops growing. */
export const PIECE = 1 << 24;

/** Sets the emitter up for `top` as the outermost element of the output. */
export function prepare(emitter: Emitter, top: StoredElement): void {
  const { planner, options } = emitter;
  if (options.fragment) plannerAt(parentOf(top), planner);
  else if (parentOf(top)) planner.alone = top;
  if (options.hoistNamespaces) planner.hoist(top);
}

/** Writes `top` as the outermost element of the output. */
export function writeTree(emitter: Emitter, top: StoredElement): void {
  prepare(emitter, top);
  walk(emitter, top);
}

/** Writes the content of `element`, with each child as an outermost element of the output. */
export function writeInner(emitter: Emitter, element: StoredElement): void {
  const { planner, options } = emitter;
  const content = contentOf(element);
  if (options.fragment) plannerAt(element, planner);
  if (isFlat(element)) emitter.inline();
  at(element, () => {
    if (typeof content === "string") emitter.text(element, content);
    else if (content)
      walkContent(emitter, element, content, (_, child) => {
        if (!options.fragment) planner.alone = child;
        if (options.hoistNamespaces) planner.hoist(child);
        walk(emitter, child);
      });
  });
}

/** Writes `element` and all below it. */
export function walk(emitter: Emitter, element: StoredElement): void {
  try {
    const content = contentOf(element);
    if (typeof content === "string") {
      emitter.leaf(element, content);
    } else {
      const name = emitter.open(element, !content);
      if (content) walkContent(emitter, element, content, walk);
      emitter.close(name);
    }
  } catch (error) {
    throw placed(error, element);
  }
}

function walkContent(emitter: Emitter, element: StoredElement, first: Child, write: typeof walk): void {
  let half = "";
  for (let child: Child | null = first; child !== null; child = nextSibling(child)) {
    if (!isLeaf(child)) {
      write(emitter, child);
    } else if (typeof child.value === "string") {
      // A surrogate pair may be cut between two pieces of text.
      const text: string = half + child.value;
      half = endsInHalf(text) && isText(nextSibling(child)) ? text.slice(-1) : "";
      emitter.text(element, half ? text.slice(0, -1) : text);
    } else {
      emitter.node(element, child.value);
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
  if (direct) return (chunks.length === 1 && chunks[0]) || concatenate(chunks);
  return encode ? encode(text) : text;
}
