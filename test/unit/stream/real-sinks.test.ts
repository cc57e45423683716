import { once } from "node:events";
import { get } from "node:http";
import { connect, createServer as createHttp2Server } from "node:http2";
import { PassThrough, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { createGunzip } from "node:zlib";
import compression from "compression";
import express from "express";
import tar from "tar-stream";
import { describe, expect, onTestFinished, test } from "vitest";
import { Writer } from "../../../src/index.js";
import { PROJECT, run } from "../../support/run.mjs";

const LARGE = { text: "x".repeat(100_000) };
const THREE = "<rows><row>0</row><row>1</row><row>2</row></rows>";

async function threeRows(sink) {
  const writer = new Writer(sink).start("rows");
  for (let i = 0; i < 3; i++) {
    await writer.element("row", { text: i }).drain();
    await writer.flush();
  }
  await writer.end().close();
}

async function listening(server) {
  onTestFinished(() => {
    // In newer versions of Node, an HTTP/2 server's `close` returns nothing.
    server.close();
    server.closeAllConnections?.();
  });
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}/`;
}

describe("behind Express's compression()", () => {
  async function request(produce) {
    const served = {};
    const app = express().use(compression({ threshold: 0 }), (_, response) => {
      served.outcome = produce(response.type("text/xml")).catch((error) => error);
    });
    const url = await listening(app.listen(0, "127.0.0.1"));
    const [response] = await once(get(url, { headers: { "accept-encoding": "gzip" } }), "response");
    expect(response.headers["content-encoding"]).toBe("gzip");
    return { response, outcome: served.outcome };
  }

  test("a short document arrives", async () => {
    const { response, outcome } = await request(threeRows);
    expect([await text(response.pipe(createGunzip())), await outcome]).toEqual([THREE, undefined]);
  });

  test("flush reaches the client before the end", async () => {
    const { response } = await request((sink) => new Writer(sink).start("r").element("a").flush());
    response.on("error", () => {});
    const body = response.pipe(createGunzip());
    expect(String((await once(body, "data"))[0])).toBe("<r><a/>");
  });

  test("a client that does not read holds the writer back, and leaving stops it", async () => {
    let rows = 0;
    const { response, outcome } = await request(async (sink) => {
      const writer = new Writer(sink).start("r");
      for (; rows < 1e7; rows++) await writer.element("a", { text: crypto.randomUUID() }).drain();
    });
    for (let seen = -1; seen !== rows; await sleep(200)) seen = rows;
    response.destroy();
    expect(await outcome).toMatchObject({ code: "WRITER_STATE" });
    expect(rows).toBeLessThan(1e7);
  });
});

test("a tar entry is written", async () => {
  const pack = tar.pack();
  const extract = pack.pipe(tar.extract());
  const read = once(extract, "entry").then(([, entry]) => text(entry));
  await threeRows(pack.entry({ name: "rows.xml", size: THREE.length }));
  pack.finalize();
  expect(await read).toBe(THREE);
});

test("a corked Writable gets all, however much", async () => {
  const [small, large] = [new PassThrough(), new PassThrough()];
  const read = Promise.all([text(small), text(large)]);
  small.cork();
  large.cork();
  await threeRows(small);
  const writer = new Writer(large).element("a", LARGE);
  await writer.drain();
  await writer.close();
  expect(await read).toEqual([THREE, `<a>${LARGE.text}</a>`]);
});

test.each(["keeps", "drops"])("flush waits for a slow Writable whose write %s the callback", async (does) => {
  const taken = [];
  const sink = new Writable({
    write: (chunk, _, done) => sleep(20).then(() => done(void taken.push(chunk))),
  });
  if (does === "drops") sink.write = (chunk) => Writable.prototype.write.call(sink, chunk);
  await new Writer(sink).element("a").flush();
  expect(taken.join()).toBe("<a/>");
});

test.each(["before", "after"])(
  "a sink without autoDestroy that failed %s the writer came rejects",
  async (when) => {
    const failure = new Error("full");
    const sink = new Writable({ autoDestroy: false, write: (_, __, done) => done(failure) }).on(
      "error",
      () => {},
    );
    const early = when === "after" && new Writer(sink);
    sink.write("x");
    await sleep(5);
    const writer = early || new Writer(sink);
    await expect(writer.element("a").close()).rejects.toBe(failure);
    await writer.abort();
  },
);

describe("an HTTP/2 compatibility response", () => {
  async function exchange(method) {
    const server = createHttp2Server().listen(0, "127.0.0.1");
    const client = connect(await listening(server));
    onTestFinished(() => client.destroy());
    const request = client.request({ ":method": method }).on("error", () => {});
    const [, response] = await once(server, "request");
    return { request, response };
  }

  test.each([
    ["GET", THREE],
    ["HEAD", ""],
  ])("answers %s", async (method, body) => {
    const { request, response } = await exchange(method);
    expect((await Promise.all([text(request), threeRows(response)]))[0]).toBe(body);
  });

  test.each(["GET", "HEAD"])("to %s can be aborted once the client has left", async (method) => {
    const { request, response } = await exchange(method);
    const first = new Writer(response).start("r");
    request.close(8);
    await sleep(20);
    for (const writer of [first, new Writer(response)]) {
      await writer.abort();
      await expect(writer.flush()).rejects.toMatchObject({ code: "WRITER_STATE" });
    }
  });
});

test("abort returns on a TransformStream that nobody reads, and ends a close that waits", async () => {
  const { readable, writable } = new TransformStream();
  const reason = new Error("gave up");
  const writer = new Writer(writable).element("a", LARGE);
  const closing = writer.close().catch((error) => error);
  await sleep(1);
  await writer.abort(reason);
  expect([await closing, writable.locked]).toEqual([reason, false]);
  await expect(new Response(readable).text()).rejects.toBe(reason);
});

test("a web sink that fails is unlocked", async () => {
  const failure = new Error("full");
  const sink = new WritableStream({ write: () => Promise.reject(failure) });
  const writer = new Writer(sink).element("a");
  await expect(writer.flush()).rejects.toBe(failure);
  expect(sink.locked).toBe(false);
  await writer.abort(failure);
});

describe("standard output", () => {
  test("may be cut off by head", () => {
    const program = `
      import { Writer } from "maxml";
      const writer = new Writer(process.stdout).start("r");
      try {
        for (let i = 0; i < 1e7; i++) await writer.element("row", { text: i }).drain();
      } catch (error) {
        await writer.abort(error);
        setTimeout(() => console.error(error.code), 20);
      }`;
    const script = 'set -o pipefail; "$0" --input-type=module -e "$1" | head -c 10';
    expect(run("bash", ["-c", script, process.execPath, program], { cwd: PROJECT })).toMatchObject({
      stdout: "<r><row>0<",
      stderr: "EPIPE\n",
    });
  });

  test("stays open in a worker", () => {
    const inner =
      'new (require("maxml").Writer)(process.stdout).element("a").close().then(() => console.log("!"))';
    const program = `new worker_threads.Worker(${JSON.stringify(inner)}, { eval: true })`;
    expect(run(process.execPath, ["-e", program], { cwd: PROJECT }).stdout).toBe("<a/>!\n");
  });
});
