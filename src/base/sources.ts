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

/** What a server has received: a request of `node:http` or `node:http2`, or an HTTP/2 stream. */
interface ServerRequest<T> {
  iterator(options: { destroyOnReturn: boolean }): AsyncIterator<T>;
  resume(): unknown;
}

function isServerRequest<T>(source: object): source is ServerRequest<T> {
  const { method, httpVersion, respond, iterator } = Object(source);
  // A response that a client has received is of the same class as a request, but has no method.
  return typeof iterator === "function" && Boolean((method && httpVersion) || respond);
}

/** What an iterator gives at its end. */
export const DONE = { done: true, value: undefined } as const;

/** Whether the values of `source` have to be awaited. */
export function isAsync(source: unknown): source is AsyncSource<unknown> {
  return Symbol.asyncIterator in Object(source) || typeof Object(source).getReader === "function";
}

/** An iterator whose `return` releases a stream at once. A stream's own iterator does so only after a read, and never during one. */
export function iterateAsync<T>(source: AsyncSource<T> & NodeSource): AsyncIterator<T> {
  if ("getReader" in source) return iterateReader(source.getReader());
  if (!source.on || !source.destroy) return source[Symbol.asyncIterator]();
  // An `error` event that nobody hears ends the process. The next read still gets the error.
  source.on("error", () => {});
  if (isServerRequest<T>(source)) return iterateRequest(source);
  const iterator = source[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    async return() {
      source.destroy?.();
      return DONE;
    },
  };
}

/** Destroying a request would close its socket before the handler has answered, so the rest of its body is read and dropped. */
function iterateRequest<T>(request: ServerRequest<T>): AsyncIterator<T> {
  let iterator: AsyncIterator<T> | undefined;
  return {
    next() {
      iterator ??= request.iterator({ destroyOnReturn: false });
      return iterator.next();
    },
    async return() {
      // A client may read the answer only when it has sent all. It may also stall, so this is not waited for.
      iterator?.return?.().then(
        () => request.resume(),
        () => {},
      );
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
      // The `cancel` of a cloned body settles only when the other body has ended too, so it is not waited for.
      reader.cancel().catch(() => {});
      reader.releaseLock();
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
