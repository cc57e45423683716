import { wrongType } from "../base/arguments.js";
import type { Bytes } from "../base/unicode.js";
import { adaptNode } from "./node-sink.js";
import { adaptFunction, adaptWeb, type Sink, type SinkAdapter, type SinkMonitor } from "./sinks.js";

/** The longest time between two looks at a sink, and the time that an aborted one gets to clean up, in ms. */
const PATIENCE = 100;

function adapt(sink: Sink, monitor: SinkMonitor): SinkAdapter {
  if (typeof sink === "function") return adaptFunction(sink, monitor);
  if (Object(sink) === sink) {
    if ("getWriter" in sink) return adaptWeb(sink, monitor);
    if ("write" in sink && "on" in sink && "end" in sink) return adaptNode(sink, monitor);
  }
  wrongType(
    "A sink",
    "a Node Writable (for a file or a FileHandle, call createWriteStream()), a web WritableStream or a function",
    sink,
  );
}

/** Hands chunks to a sink of any kind, and turns its progress and its first failure into promises. */
export class SinkConnection implements SinkMonitor {
  #failure: { error: unknown } | null = null;
  #closed = false;
  readonly #waiters = new Set<() => void>();
  readonly #adapter: SinkAdapter;

  constructor(sink: Sink) {
    this.#adapter = adapt(sink, this);
  }

  /** Hands a chunk to the sink, unless that has failed. */
  send(chunk: Bytes): void {
    try {
      if (!this.#failure) this.#adapter.write(chunk);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Waits for the sink if it is behind. */
  async drain(): Promise<void> {
    this.check();
    const wait = this.#adapter.drain();
    if (wait) await wait;
  }

  /** Waits until the sink has taken every chunk. */
  async flush(): Promise<void> {
    this.check();
    if (!this.#closed) await this.#adapter.flush();
  }

  /** Ends the sink, and waits for it. */
  async close(): Promise<void> {
    this.check();
    await this.#adapter.close();
    this.#closed = true;
  }

  /** Fails the sink, and every wait from now on. A sink that is stuck in a write never answers, so the wait is short. */
  async abort(reason: unknown): Promise<void> {
    if (this.#closed) return;
    this.fail(reason);
    await new Promise<void>((resolve, reject) => {
      const timer = setTimeout(resolve, PATIENCE);
      this.#adapter
        .abort(reason)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }

  /** Throws the first failure, if there has been one. */
  check(): void {
    if (this.#failure) throw this.#failure.error;
  }

  fail(error: unknown): void {
    this.#failure ??= { error };
    this.changed();
  }

  changed(): void {
    for (const wake of this.#waiters) wake();
  }

  async until(done: () => boolean, polled?: () => boolean): Promise<void> {
    for (let delay = 1; !this.#failure && !done(); ) {
      const timedOut = await new Promise<boolean | undefined>((resolve) => {
        const wake = (byTimer?: boolean): void => {
          clearTimeout(timer);
          this.#waiters.delete(wake);
          resolve(byTimer);
        };
        const timer = polled && setTimeout(() => wake(true), delay);
        this.#waiters.add(wake);
      });
      if (!timedOut) continue;
      if (polled?.()) break;
      delay = Math.min(2 * delay, PATIENCE);
    }
    this.check();
  }
}
