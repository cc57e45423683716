import type { Bytes } from "../output/options.js";
import { type Adapter, adapt, type Sink } from "./sinks.js";

/** Keeps track of what a sink has taken, and turns its progress and its first failure into promises. */
export class Outlet {
  private readonly adapter: Adapter;
  private unwritten = 0;
  private behind = false;
  private closed = false;
  private failure: { error: unknown } | null = null;
  private waiters: (() => void)[] = [];

  constructor(sink: Sink) {
    this.adapter = adapt(sink, {
      written: () => {
        if (--this.unwritten === 0) this.wake();
      },
      failed: (error) => this.fail(error),
    });
  }

  /** Hands a chunk to the sink, unless that has failed. */
  send(chunk: Bytes): void {
    if (this.failure) return;
    this.unwritten++;
    try {
      this.behind = !this.adapter.write(chunk);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Waits for the sink if it is behind. */
  async drain(): Promise<void> {
    if (this.behind) await this.flush();
    this.check();
  }

  /** Waits until the sink has taken every chunk. */
  async flush(): Promise<void> {
    if (this.unwritten && !this.failure) await new Promise<void>((resolve) => this.waiters.push(resolve));
    this.check();
  }

  /** Ends the sink, and waits for it. */
  async close(): Promise<void> {
    await this.flush();
    await this.adapter.close();
    this.check();
    this.closed = true;
  }

  /** Fails the sink, and every wait from now on. */
  async abort(reason: unknown): Promise<void> {
    if (this.closed) return;
    this.fail(reason);
    await this.adapter.abort(reason);
  }

  /** Throws the first failure, if there has been one. */
  check(): void {
    if (this.failure) throw this.failure.error;
  }

  /** Makes every wait from now on reject with `error`, unless an earlier one is known. */
  fail(error: unknown): void {
    this.failure ??= { error };
    this.wake();
  }

  private wake(): void {
    this.behind = false;
    if (this.waiters.length) for (const waiter of this.waiters.splice(0)) waiter();
  }
}
