import { wrongType } from "../arguments.js";
import { MaXMLError } from "../errors.js";
import type { Bytes } from "../output/options.js";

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

/** How a sink reports back. */
export interface Progress {
  /** One chunk has been taken. */
  written(): void;
  failed(error: unknown): void;
}

/** The three kinds of sink, in one form. */
export interface Adapter {
  /** Hands over a chunk. Returns `false` if the sink is now behind. */
  write(chunk: Bytes): boolean;
  /** Ends the sink, after every chunk has been taken. */
  close(): Promise<void>;
  abort(reason: unknown): Promise<void>;
}

/** Wraps a sink of any kind. */
export function adapt(sink: Sink, progress: Progress): Adapter {
  if (typeof sink === "function") return adaptFunction(sink, progress);
  const { getWriter, write, on }: Partial<NodeSink & WebSink> = sink ?? {};
  if (getWriter) return adaptWeb(sink as WebSink, progress);
  if (write && on) return adaptNode(sink as NodeSink, progress);
  wrongType("A sink", "a Node Writable, a web WritableStream or a function", sink);
}

/** Whether `value` is a promise or acts as one. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

function adaptFunction(sink: (chunk: Bytes) => unknown, { written, failed }: Progress): Adapter {
  let queue: Bytes[] = [];
  let busy = false;
  const run = async (): Promise<void> => {
    busy = true;
    try {
      for (let chunk = queue.shift(); chunk; chunk = queue.shift()) {
        const result = sink(chunk);
        if (isThenable(result)) await result;
        written();
      }
    } catch (error) {
      queue = [];
      failed(error);
    }
    busy = false;
  };
  return {
    write(chunk) {
      queue.push(chunk);
      if (!busy) run();
      return !busy;
    },
    async close() {},
    async abort() {
      queue = [];
    },
  };
}

function adaptWeb(sink: WebSink, { written, failed }: Progress): Adapter {
  const writer = sink.getWriter();
  let released = false;
  const release = (): void => {
    released = true;
    writer.releaseLock();
  };
  // Releasing the lock can reject `closed` too, which is no failure.
  writer.closed.catch((error) => released || failed(error));
  return {
    write(chunk) {
      writer.write(chunk).then(written, failed);
      return (writer.desiredSize ?? 0) > 0;
    },
    close: () => writer.close().finally(release),
    abort: (reason) => writer.abort(reason).finally(release),
  };
}

/** What Node's streams and HTTP messages tell of themselves. Other implementations may lack any of it. */
interface NodeState {
  destroyed?: boolean;
  closed?: boolean;
  writableEnded?: boolean;
  errored?: unknown;
  _isStdio?: boolean;
  _writableState?: { emitClose?: boolean };
}

function adaptNode(sink: NodeSink & NodeState, { written, failed }: Progress): Adapter {
  const early = (): unknown =>
    sink.errored ??
    new MaXMLError("WRITER_STATE", "The sink was closed before the document was complete; stop writing");
  let ending = false;
  let finished = false;
  let detach = (): void => {};
  const listeners: Record<string, (error?: Error) => void> = {
    error(error) {
      failed(error);
      detach();
    },
    close() {
      if (!finished) failed(early());
      detach();
    },
    finish() {
      finished = ending;
      if (!finished) failed(early());
      // A file closes its descriptor just after this, and can still fail then.
      queueMicrotask(() => {
        if (!sink.destroyed || sink.closed !== false || sink._writableState?.emitClose === false) detach();
      });
    },
  };
  // The listeners stay until the sink's last word, because an `error` event that nobody hears ends the process.
  const detached = new Promise<void>((resolve) => {
    detach = () => {
      for (const [event, listener] of Object.entries(listeners)) sink.removeListener(event, listener);
      resolve();
    };
  });
  for (const [event, listener] of Object.entries(listeners)) sink.on(event, listener);
  if (sink.destroyed || sink.writableEnded) {
    failed(early());
    detach();
  }
  const callback = (error?: Error | null): void => (error ? failed(sink.errored ?? error) : written());
  return {
    write: (chunk) => sink.write(chunk, callback),
    close() {
      ending = true;
      // As with `pipe`, standard output stays open for the rest of the program.
      if (sink._isStdio) detach();
      else sink.end();
      return detached;
    },
    abort(reason) {
      sink.destroy(reason as Error);
      return detached;
    },
  };
}
