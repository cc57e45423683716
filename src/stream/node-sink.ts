import { MaXMLError } from "../base/errors.js";
import type { NodeSink, SinkAdapter, SinkMonitor } from "./sinks.js";

/** What Node's streams and HTTP responses tell of themselves. Other implementations may lack any of it. */
interface NodeState {
  destroyed?: boolean;
  closed?: boolean;
  errored?: unknown;
  writableEnded?: boolean;
  writableCorked?: number;
  writableLength?: number;
  _writableState?: { emitClose?: boolean; errored?: unknown };
  /** The HTTP/2 stream under a compatibility response. */
  stream?: { destroyed?: boolean; headRequest?: boolean; rstCode?: number };
  setHeader?: unknown;
  /** Compression middleware adds this to a response, and holds output back until it is called. */
  flush?(): void;
}

function isStandardOutput(sink: unknown): boolean {
  const { process } = globalThis as { process?: { stdout?: unknown; stderr?: unknown } };
  return sink === process?.stdout || sink === process?.stderr;
}

/**
 * Adapts a Node `Writable`. Like `pipe`, it goes by the result of `write` and by `drain`, and ends the sink without
 * waiting, because many sinks call a write's callback late or never.
 */
export function adaptNode(sink: NodeSink & NodeState, monitor: SinkMonitor): SinkAdapter {
  const staysOpen = isStandardOutput(sink);
  // HTTP/1 drops the body of an answer to HEAD by itself, while HTTP/2 refuses it.
  const hasNoBody = sink.stream?.headRequest;
  let unconfirmed = 0;
  let behind = false;
  let ending = false;
  let finished = false;
  let attached = true;
  let onDetach = (): void => {};

  const closedEarly = (): void =>
    monitor.fail(
      sink.errored ??
        new MaXMLError("WRITER_STATE", "The sink was closed before the document was complete; stop writing"),
    );
  const detach = (): void => {
    for (const [event, listener] of listeners) sink.removeListener(event, listener);
    attached = false;
    onDetach();
    monitor.changed();
  };
  // The listeners stay until the sink has finished, because an `error` event without a listener ends the process.
  const listeners = Object.entries<(error?: Error) => void>({
    error: (error) => monitor.fail(error),
    drain() {
      behind = false;
      monitor.changed();
    },
    finish() {
      // An HTTP/2 response also says this when its client has reset the stream.
      finished = ending && !sink.stream?.rstCode;
      if (!finished) return closedEarly();
      // A file closes its descriptor just after this, and can still fail then.
      Promise.resolve().then(() => {
        if (!sink.destroyed || sink.closed !== false || sink._writableState?.emitClose === false) detach();
      });
    },
    close() {
      if (!finished) closedEarly();
      // Standard output comes back to life, and fails again at the next write.
      if (!staysOpen) detach();
    },
  });
  for (const [event, listener] of listeners) sink.on(event, listener);

  /** A sink may have failed before it came to us, or be destroyed without an event. */
  const isDead = (): boolean => {
    const destroyed = sink.destroyed || (sink.stream?.destroyed && !hasNoBody && !ending);
    const dead = sink.errored || sink._writableState?.errored || (destroyed && !finished);
    if (dead) closedEarly();
    return Boolean(dead);
  };
  const wasDead = isDead();
  if (sink.writableEnded) closedEarly();

  const wait = (done: () => boolean, idle?: () => unknown): Promise<void> =>
    monitor.until(done, () => Boolean(isDead() || idle?.()));
  // A corked sink takes nothing until its owner says so, which may be only by ending it.
  const flush = (): Promise<void> =>
    wait(
      () => !unconfirmed,
      () => sink.writableCorked || !(behind || sink.writableLength),
    );
  const confirm = (error?: Error | null): void => {
    if (error) monitor.fail(sink.errored ?? error);
    unconfirmed--;
    monitor.changed();
  };

  return {
    write(chunk) {
      if (hasNoBody) return;
      unconfirmed++;
      behind = sink.write(chunk, confirm) === false;
    },
    drain: () =>
      behind
        ? wait(
            () => !behind,
            () => sink.writableCorked,
          )
        : undefined,
    flush() {
      if (sink.setHeader) sink.flush?.();
      return flush();
    },
    async close() {
      if (staysOpen) return flush().then(detach);
      ending = true;
      // A sink that is neither a stream nor a response may never report that it has finished.
      finished = !sink._writableState && !sink.setHeader;
      const waits = !finished;
      sink.end();
      await wait(() => !waits || !attached);
    },
    async abort(reason) {
      if (staysOpen) return;
      sink.destroy?.(reason as Error);
      if (attached && !wasDead) {
        await new Promise<void>((resolve) => {
          onDetach = resolve;
        });
      }
    },
  };
}
