import { asPublic, type Element } from "../api/element.js";
import { checkOptions, isIterable, isRecord, wrongType } from "../base/arguments.js";
import { type AsyncSource, DONE, isAsync, iterateAsync } from "../base/sources.js";
import { BINDINGS } from "../path/name-test.js";
import { ChunkFeed } from "./chunk-feed.js";
import { charsetOfOption } from "./detection.js";
import { asTextOrBytes, type Input } from "./parse.js";
import { PARSE_RULES, type RecordOptions } from "./read-options.js";
import { RecordFinder } from "./record-finder.js";

/** What `records` reads: a Node or web stream, a `Blob`, an iterable or async iterable of chunks, or all of the input at once. */
export type RecordSource =
  Input | Iterable<Input> | AsyncSource<Input> | { stream(): AsyncSource<Uint8Array> };

type Chunks = Iterator<unknown> | AsyncIterator<unknown>;

function chunksOf(source: RecordSource): Chunks {
  if (asTextOrBytes(source) !== undefined) return [source].values();
  if (isAsync(source)) return iterateAsync<unknown>(source);
  if (isIterable(source) && !ArrayBuffer.isView(source)) return source[Symbol.iterator]();
  if (typeof Object(source).stream === "function") return iterateAsync<unknown>(Object(source).stream());
  wrongType(
    "The source",
    "a stream (of a Response, its body), a Blob, an iterable of chunks, a string or a Uint8Array",
    source,
  );
}

/**
 * Reads a document of any size, and yields each element that matches `path` as soon as it is complete. The path starts at
 * the root, as for `findall`. During its turn of the loop a record stands in its ancestors, and then it is detached.
 */
export function records(
  source: RecordSource,
  path: string | readonly string[],
  options?: RecordOptions,
): AsyncIterableIterator<Element> {
  const chunks = chunksOf(source);
  try {
    checkOptions(options, { ...PARSE_RULES, namespaces: BINDINGS, variables: [isRecord, "an object"] });
    if (options?.encoding !== undefined) charsetOfOption(options.encoding);
    const finder = new RecordFinder([path].flat(), options);
    return new RecordIterator(
      finder,
      new ChunkFeed(finder.scanner, options?.encoding),
      chunks,
      asTextOrBytes(source) === undefined,
    );
  } catch (error) {
    release(chunks);
    throw error;
  }
}

/** Ends a source. It never fails, since the caller has an error to throw. */
function release(chunks: Chunks | null): Promise<unknown> {
  return (async () => chunks?.return?.())().catch(() => {});
}

/** Unlike a generator, it releases its source before the first read and during one, and it takes no extra turn for a record. */
class RecordIterator implements AsyncIterableIterator<Element> {
  readonly #finder: RecordFinder;
  readonly #feed: ChunkFeed;
  /** Whether the producer of the chunks may use their memory again. */
  readonly #areLent: boolean;
  /** `null` once the source has ended or has been released. */
  #chunks: Chunks | null;
  #isClosed = false;
  #reading: Promise<IteratorResult<Element>> | undefined;
  #failure: { error: unknown } | undefined;

  constructor(finder: RecordFinder, feed: ChunkFeed, chunks: Chunks, areLent: boolean) {
    this.#finder = finder;
    this.#feed = feed;
    this.#chunks = chunks;
    this.#areLent = areLent;
    // Compilers look for the registered symbol where the runtime has none. As a method's key it would keep the class in every bundle.
    const { asyncDispose = Symbol.for("Symbol.asyncDispose") } = Symbol as { asyncDispose?: symbol };
    Object.defineProperty(this, asyncDispose, { value: async () => void (await this.return()) });
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Element>> {
    if (this.#reading) {
      const again = (): Promise<IteratorResult<Element>> => this.next();
      return this.#reading.then(again, again);
    }
    this.#finder.queue.endTurn();
    const value = this.#take();
    if (value) return Promise.resolve({ done: false, value });
    this.#reading = this.#read().finally(() => {
      this.#reading = undefined;
    });
    return this.#reading;
  }

  async return(value?: unknown): Promise<IteratorResult<Element>> {
    const chunks = this.#chunks;
    this.#finder.queue.endTurn();
    this.#isClosed = true;
    this.#chunks = null;
    await chunks?.return?.();
    return { done: true, value: await value };
  }

  async throw(error: unknown): Promise<never> {
    await release(this);
    throw error;
  }

  /** `stream` calls this on its `items` when it refuses its options, as it would on a Node stream. */
  destroy(): void {
    release(this);
  }

  /** The next record in what has arrived. A fault waits until the records before it have been taken. */
  #take(): Element | undefined {
    const { queue, scanner } = this.#finder;
    if (this.#isClosed) return undefined;
    try {
      while (queue.isEmpty && !this.#failure) {
        if (scanner.isPaused) scanner.resume();
        else if (!this.#feed.step()) return undefined;
      }
    } catch (error) {
      this.#failure = { error };
    }
    return asPublic(queue.take());
  }

  async #read(): Promise<IteratorResult<Element>> {
    while (this.#chunks && !this.#failure) {
      try {
        const { done, value } = await this.#chunks.next();
        if (done) this.#chunks = null;
        if (done) this.#feed.end();
        else this.#feed.push(value, this.#areLent);
      } catch (error) {
        this.#failure = { error };
      }
      const value = this.#take();
      if (value) return { done: false, value };
    }
    if (this.#isClosed || !this.#failure) return DONE;
    await release(this);
    throw this.#failure.error;
  }
}
