import { Document, expectSource, withDefaults } from "../api/document.js";
import { asPublic, type Content, type Element } from "../api/element.js";
import { checkOptions, invalidOption, isIterable, type Rule } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import { type AsyncSource, discard, isAsync } from "../base/sources.js";
import type { Bytes } from "../base/unicode.js";
import { OUTPUT_RULES, type OutputOptions } from "../output/options.js";
import { declarationFor, writeMisc, writeProlog } from "../output/prolog.js";
import { prepare } from "../output/walk.js";
import { firstChild, isElement, itemsOf, lineage } from "../tree/storage.js";
import { ChunkSource, Pause } from "./chunk-source.js";
import { Composer } from "./composer.js";

declare global {
  // Merges with the runtime's own, and lets these types compile where neither the DOM's nor Node's are loaded.
  // biome-ignore lint/suspicious/noExplicitAny: merged declarations must agree on their type parameters
  interface ReadableStream<R = any> {}
}

/** Options for `stream`. */
export interface StreamOptions extends OutputOptions {
  /** Content to write after what `into` holds. It is pulled as the reader asks, and not kept. */
  items?: Iterable<Content> | AsyncSource<Content> | undefined;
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
  // Options that contradict the document are refused now, and not at the first read.
  declarationFor(composer.emitter, document.standalone);
  return new ReadableStream(
    new ChunkSource(composer, writeDocument(composer, document, items && into), items),
    {
      highWaterMark: 0,
    },
  );
}

/** The program's own code runs between chunks and items, and may change the tree. So each part is read when its turn comes. */
function* writeDocument(composer: Composer, document: Document, into: Element | undefined): Generator<Pause> {
  let awaited = into;
  function* writeElement(element: Element): Generator<Pause> {
    composer.start(element, null);
    for (const item of asPublic(itemsOf(element))) {
      if (isElement(item) && (item === awaited || firstChild(item))) yield* writeElement(item);
      else composer.write([item]);
      if (composer.full) yield Pause.Full;
    }
    if (element === awaited) {
      awaited = undefined;
      yield Pause.ForItems;
    }
    if (awaited && composer.open.length === 1) {
      fail(
        "HIERARCHY",
        `Option into, <${awaited.fullname}>, has left its place in the source, so the items have none; leave it there until the stream has been read`,
      );
    }
    composer.end();
  }
  writeProlog(composer.emitter, document._surroundings, document.root.fullname);
  prepare(composer.emitter, document.root);
  yield* writeElement(document.root);
  writeMisc(composer.emitter, document.epilog);
}
