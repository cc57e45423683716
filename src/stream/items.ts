import type { Content } from "../api/element.js";

/** What tells a web stream and a Node `Readable` from other async iterables. */
interface AsyncItems extends AsyncIterable<Content> {
  getReader?(): ReadableStreamDefaultReader<Content>;
  on?(event: "error", listener: () => void): unknown;
  destroy?(): unknown;
}

/** Whether `items` have to be awaited. */
export function isAsync(items: unknown): items is AsyncIterable<Content> {
  return Symbol.asyncIterator in Object(items);
}

/** An iterator whose `return` releases a stream at once. Their own do so only after a read, and never during one. */
export function iterateAsync(items: AsyncItems): AsyncIterator<Content> {
  if (items.getReader) return iterateReader(items.getReader());
  const iterator = items[Symbol.asyncIterator]();
  if (!items.on || !items.destroy) return iterator;
  // An `error` event that nobody hears ends the process. The next read still gets the error.
  items.on("error", () => {});
  return {
    next: () => iterator.next(),
    async return() {
      items.destroy?.();
      return { done: true, value: undefined };
    },
  };
}

function iterateReader(reader: ReadableStreamDefaultReader<Content>): AsyncIterator<Content> {
  return {
    async next() {
      const { done, value } = await reader.read();
      if (done) reader.releaseLock();
      return done ? { done, value: undefined } : { value };
    },
    async return() {
      await reader.cancel().finally(() => reader.releaseLock());
      return { done: true, value: undefined };
    },
  };
}

/** Releases items that will never be read, if they are a stream. It never fails, since the caller has an error to throw. */
export function discard(items: unknown): void {
  const { getReader, destroy }: Partial<AsyncItems> = items ?? {};
  if (!isAsync(items) || !(getReader || destroy)) return;
  (async () => iterateAsync(items).return?.())().catch(() => {});
}
