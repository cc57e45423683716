import { isThenable } from "../base/arguments.js";
import type { Bytes } from "../base/unicode.js";

/** The part of a Node `Writable` that a writer uses. */
export interface NodeSink {
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): boolean;
  end(): unknown;
  destroy(error?: Error): unknown;
  on(event: string, listener: (error?: Error) => void): unknown;
  removeListener(event: string, listener: (error?: Error) => void): unknown;
}

/** The part of a web `WritableStream` that a writer uses. */
export interface WebSink {
  getWriter(): {
    readonly closed: Promise<unknown>;
    readonly desiredSize: number | null;
    write(chunk: Bytes): Promise<void>;
    close(): Promise<void>;
    abort(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** Where a `Writer` writes. A function that returns a promise gets the next chunk after that has settled. */
export type Sink = NodeSink | WebSink | ((chunk: Bytes) => unknown);

/** What an adapter can ask of the connection that it serves. */
export interface SinkMonitor {
  /** Has the waits look at their conditions again. */
  changed(): void;
  /** Rejects every wait, now and from now on. */
  fail(error: unknown): void;
  /** Waits for `done`, or for `polled`, which is asked now and then about what a sink has no event for. */
  until(done: () => boolean, polled?: () => boolean): Promise<void>;
}

/** The three kinds of sink, in one form. */
export interface SinkAdapter {
  write(chunk: Bytes): void;
  /** Waits until the sink wants more. Returns nothing if it does already. */
  drain(): Promise<void> | undefined;
  /** Waits until the sink has taken every chunk. */
  flush(): Promise<void>;
  /** Ends the sink, and waits for it. */
  close(): Promise<void>;
  /** Fails the sink. The promise, for its cleaning up, may never settle. */
  abort(reason: unknown): Promise<void>;
}

/** Adapts a function that takes each chunk. */
export function adaptFunction(sink: (chunk: Bytes) => unknown, monitor: SinkMonitor): SinkAdapter {
  let queue: Bytes[] = [];
  let busy = false;
  const run = async (): Promise<void> => {
    busy = true;
    try {
      for (let chunk = queue.shift(); chunk; chunk = queue.shift()) {
        const result = sink(chunk);
        if (isThenable(result)) await result;
      }
    } catch (error) {
      queue = [];
      monitor.fail(error);
    }
    busy = false;
    monitor.changed();
  };
  const flush = (): Promise<void> => monitor.until(() => !busy);
  return {
    write(chunk) {
      queue.push(chunk);
      if (!busy) run();
    },
    drain: () => (busy ? flush() : undefined),
    flush,
    close: flush,
    async abort() {
      queue = [];
    },
  };
}

/** Adapts a web `WritableStream`. Its lock is released however it ends. */
export function adaptWeb(sink: WebSink, monitor: SinkMonitor): SinkAdapter {
  const writer = sink.getWriter();
  let unwritten = 0;
  let locked = true;
  const release = (): void => {
    if (locked) writer.releaseLock();
    locked = false;
    monitor.changed();
  };
  const failed = (error: unknown): void => {
    // Releasing the lock rejects `closed` too, which is no failure.
    if (locked) monitor.fail(error);
    release();
  };
  const written = (): void => {
    unwritten--;
    monitor.changed();
  };
  const isReady = (): boolean => !unwritten || (writer.desiredSize ?? 0) > 0;
  writer.closed.catch(failed);
  return {
    write(chunk) {
      unwritten++;
      writer.write(chunk).then(written, failed);
    },
    drain: () => (isReady() ? undefined : monitor.until(isReady)),
    flush: () => monitor.until(() => !unwritten),
    close() {
      writer.close().then(release, failed);
      return monitor.until(() => !locked);
    },
    async abort(reason) {
      const aborted = locked ? writer.abort(reason) : undefined;
      release();
      await aborted;
    },
  };
}
