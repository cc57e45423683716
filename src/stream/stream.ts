import { Document, expectSource, withDefaults } from "../api/document.js";
import { asPublic, type Content, type Element } from "../api/element.js";
import { checkOptions, invalidOption, isIterable, type Rule } from "../arguments.js";
import { fail } from "../errors.js";
import { OUTPUT_RULES, type OutputOptions } from "../output/options.js";
import { writeMisc, writeProlog } from "../output/prolog.js";
import { prepare } from "../output/walk.js";
import { firstChild, isElement, itemsOf, lineage } from "../tree/storage.js";
import type { Bytes } from "../unicode.js";
import { ChunkSource, Pause } from "./chunk-source.js";
import { Composer } from "./composer.js";
import { discard, isAsync } from "./items.js";

declare global {
  // Merges with the runtime's own, and lets these types compile where neither the DOM's nor Node's are loaded.
  // biome-ignore lint/suspicious/noExplicitAny: merged declarations must agree on their type parameters
  interface ReadableStream<R = any> {}
}

/** Options for `stream`. */
export interface StreamOptions extends OutputOptions {
  /** Content to write after what `into` holds. It is pulled as the reader asks, and not kept. */
  items?: Iterable<Content> | AsyncIterable<Content> | undefined;
  /** The element of the source that takes the items. Default: the root. */
  into?: Element | undefined;
}

function rules(): Record<string, Rule> {
  return {
    items: [(value) => isIterable(value) || isAsync(value), "an iterable or async iterable of content"],
    into: [isElement, "an Element"],
    ...OUTPUT_RULES,
  };
}

/** Writes `source`, with `items` added inside `into`, as a web stream that holds only one chunk at a time. */
export function stream(source: Element | Document, options?: StreamOptions): ReadableStream<Bytes> {
  try {
    return open(source, options);
  } catch (error) {
    discard(options?.items);
    throw error;
  }
}

function open(source: Element | Document, options: StreamOptions | undefined): ReadableStream<Bytes> {
  expectSource(source);
  checkOptions(options, rules());
  const document = isElement(source) ? new Document(source) : source;
  const { items, into = document.root, ...output } = options ?? {};
  if (!lineage(into).includes(document.root)) {
    fail(
      "INVALID_OPTION",
      `Option into, <${into.fullname}>, is not part of the source; append it there first`,
    );
  }
  if (items && output.hoistNamespaces)
    invalidOption("hoistNamespaces", "false with items, which cannot be seen ahead", true);
  const composer = new Composer(isElement(source) ? output : withDefaults(source, output));
  return new ReadableStream(new ChunkSource(composer, writeDocument(composer, document, into), items), {
    highWaterMark: 0,
  });
}

function* writeDocument(composer: Composer, document: Document, into: Element): Generator<Pause> {
  writeProlog(composer.emitter, document._surroundings, document.root.fullname);
  prepare(composer.emitter, document.root);
  yield* writeElement(composer, document.root, into);
  writeMisc(composer.emitter, document.epilog);
}

function* writeElement(composer: Composer, element: Element, into: Element): Generator<Pause> {
  composer.start(element, null);
  // A snapshot, since the user's code runs between chunks.
  for (const item of asPublic(itemsOf(element))) {
    if (isElement(item) && (item === into || firstChild(item))) yield* writeElement(composer, item, into);
    else composer.write([item]);
    if (composer.full) yield Pause.Full;
  }
  if (element === into) yield Pause.ForItems;
  composer.end();
}
