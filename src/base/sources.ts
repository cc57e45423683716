/** A web stream, which not every browser makes iterable. */
export interface WebSource<T> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: T | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** A source whose values have to be awaited. */
export type AsyncSource<T> = AsyncIterable<T> | WebSource<T>;

/** What tells a Node `Readable` from other async iterables. */
interface NodeSource {
  on?(event: "error", listener: () => void): unknown;
  destroy?(): unknown;
}

/** What an iterator gives at its end. */
export const DONE = { done: true, value: undefined } as const;

/** Whether the values of `source` have to be awaited. */
export function isAsync(source: unknown): source is AsyncSource<unknown> {
  return Symbol.asyncIterator in Object(source) || typeof Object(source).getReader === "function";
}

/** An iterator whose `return` releases a stream at once. Their own do so only after a read, and never during one. */
export function iterateAsync<T>(source: AsyncSource<T> & NodeSource): AsyncIterator<T> {
  if ("getReader" in source) return iterateReader(source.getReader());
  const iterator = source[Symbol.asyncIterator]();
  if (!source.on || !source.destroy) return iterator;
  // An `error` event that nobody hears ends the process. The next read still gets the error.
  source.on("error", () => {});
  return {
    next: () => iterator.next(),
    async return() {
      source.destroy?.();
      return DONE;
    },
  };
}

function iterateReader<T>(reader: ReturnType<WebSource<T>["getReader"]>): AsyncIterator<T> {
  return {
    async next() {
      const { done, value } = await reader.read();
      if (done) reader.releaseLock();
      return done ? DONE : { value: value as T };
    },
    async return() {
      await reader.cancel().finally(() => reader.releaseLock());
      return DONE;
    },
  };
}

/** Releases a source that will never be read, if it is a stream or stands for one. It never fails, since the caller has an error to throw. */
export function discard(source: unknown): void {
  const { getReader, destroy } = Object(source);
  if (isAsync(source) && (getReader || destroy))
    (async () => iterateAsync(source).return?.())().catch(() => {});
}
