import type { Content } from "../api/element.js";
import { type AsyncSource, isAsync, iterateAsync } from "../base/sources.js";
import type { Bytes } from "../base/unicode.js";
import type { Composer } from "./composer.js";

/** Why writing the frame pauses. */
export enum Pause {
  Full,
  ForItems,
}

/** The source behind the stream: it writes the frame and the items, a chunk for each read. */
export class ChunkSource {
  readonly #composer: Composer;
  readonly #frame: Generator<Pause>;
  readonly #isAsync: boolean;
  /** `null` once it has ended. */
  #items: Iterator<Content> | AsyncIterator<Content> | null;
  #atItems = false;
  #waiting = false;
  #cancelled = false;
  #failure: { error: unknown } | null = null;

  constructor(
    composer: Composer,
    frame: Generator<Pause>,
    items: Iterable<Content> | AsyncSource<Content> | undefined,
  ) {
    this.#composer = composer;
    this.#frame = frame;
    this.#isAsync = isAsync(items);
    this.#items = isAsync(items) ? iterateAsync<Content>(items) : (items?.[Symbol.iterator]() ?? null);
  }

  async pull(controller: ReadableStreamDefaultController<Bytes>): Promise<void> {
    if (this.#failure) throw this.#failure.error;
    let sent = false;
    const send = (): void => {
      try {
        const chunk = this.#cancelled ? null : this.#composer.take();
        if (chunk) controller.enqueue(chunk);
        sent ||= chunk !== null;
      } catch (error) {
        this.#failure ??= { error };
      }
    };
    // Quick items share a chunk. When the source makes us wait, the reader gets what there is.
    let timer: ReturnType<typeof setTimeout> | undefined;
    let finished = false;
    try {
      while (!finished && !sent && !this.#composer.full && !this.#cancelled && !this.#failure) {
        if (!this.#atItems || !this.#items) {
          const { done, value } = this.#frame.next();
          this.#atItems = value === Pause.ForItems;
          finished = done === true;
        } else if (this.#isAsync) {
          timer ??= setTimeout(() => {
            timer = undefined;
            send();
          });
          this.#waiting = true;
          this.#accept(await this.#items.next());
        } else {
          this.#accept(this.#items.next() as IteratorResult<Content>);
        }
      }
    } catch (error) {
      this.#failure = { error };
    }
    clearTimeout(timer);
    // What came before a failure is delivered first, and the next read gets the error.
    send();
    if (this.#failure) {
      // As with `for...of`, an error while ending the iterator does not hide the first one.
      await this.#endItems().catch(() => {});
      if (!sent) throw (this.#failure as { error: unknown }).error;
    } else if (finished && !this.#cancelled) {
      controller.close();
    }
  }

  async cancel(): Promise<void> {
    this.#cancelled = true;
    const ended = this.#endItems();
    // A generator that is busy with an item ends only after it, which may be never.
    if (this.#waiting) ended.catch(() => {});
    else await ended;
  }

  #accept(result: IteratorResult<Content>): void {
    this.#waiting = false;
    if (result.done) {
      this.#items = null;
    } else if (!this.#cancelled) {
      this.#composer.write(this.#composer.flatten([result.value]));
    }
  }

  async #endItems(): Promise<void> {
    const items = this.#items;
    this.#items = null;
    await items?.return?.();
  }
}
