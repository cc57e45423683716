import { once } from "node:events";
import { createWriteStream, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { createGzip, gunzipSync } from "node:zlib";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { Element, stream, Writer } from "../../../src/index.js";
import { parse } from "../../support/parse.js";
import { PROJECT, run } from "../../support/run.mjs";

const folder = mkdtempSync(join(tmpdir(), "maxml-"));
afterAll(() => rmSync(folder, { recursive: true }));

const TEXT = "é & 🚀 ".repeat(100);
/** More than a chunk. */
const LARGE = { text: "x".repeat(100_000) };

function* rows(count, state = { pulled: 0 }) {
  try {
    for (; state.pulled < count; state.pulled++) yield new Element("row", { text: TEXT });
  } finally {
    state.ended = true;
  }
}

const FORMS = {
  stream: (items, sink) => pipeline(stream(new Element("rows"), { items }), sink),
  async Writer(items, sink) {
    const writer = new Writer(sink).start("rows");
    for (const item of items) await writer.write(item).drain();
    await writer.end().close();
  },
};

function expectRows(xml, count) {
  expect(parse(xml.toString()).content.map((row) => row.content[0])).toEqual(Array(count).fill(TEXT));
}

/** Serves one request on loopback, and returns the client's response and the server's outcome. */
async function served(produce) {
  const server = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  const outcome = once(server, "request").then(([, response]) => produce(response).catch((error) => error));
  return { response: await fetch(`http://127.0.0.1:${server.address().port}/`), outcome };
}

describe.each(Object.entries(FORMS))("%s", (name, produce) => {
  test("writes a file", async () => {
    const file = join(folder, `${name}.xml`);
    await produce(rows(500), createWriteStream(file));
    expectRows(readFileSync(file), 500);
  });

  test("writes through gzip", async () => {
    const file = join(folder, `${name}.xml.gz`);
    const gzip = createGzip();
    await Promise.all([produce(rows(500), gzip), pipeline(gzip, createWriteStream(file))]);
    expectRows(gunzipSync(readFileSync(file)), 500);
  });

  test("answers an HTTP request", async () => {
    const { response, outcome } = await served((sink) => produce(rows(500), sink));
    expectRows(await response.text(), 500);
    expect(await outcome).toBeUndefined();
  });

  test("waits for a client that does not read, and stops when it leaves", async () => {
    const state = { pulled: 0 };
    const { response, outcome } = await served((sink) => produce(rows(200_000, state), sink));
    for (let seen = -1; seen !== state.pulled; await sleep(100)) seen = state.pulled;
    expect(state.ended).toBeUndefined();
    await response.body.cancel();
    expect(await outcome).toBeInstanceOf(Error);
    await expect.poll(() => state.ended).toBe(true);
    expect(state.pulled).toBeLessThan(200_000);
  });

  test("reports a file that cannot be opened", async () => {
    await expect(produce(rows(500), createWriteStream(join(folder, "no", "file")))).rejects.toMatchObject({
      code: "ENOENT",
    });
  });
});

/** A sink of each kind that hands every chunk to `take`, and says whether it was ended well. */
const SINKS = {
  function: (take) => take,
  web: (take, ends = []) =>
    new WritableStream({
      write: take,
      close: () => void ends.push("close"),
      abort: () => void ends.push("abort"),
    }),
  Node: (take, ends = []) =>
    new Writable({
      write: (chunk, _, done) => void take(chunk).then(() => done(), done),
      destroy(error, done) {
        ends.push(error ? "abort" : "close");
        done(error);
      },
    }),
};

describe.each(Object.entries(SINKS))("a Writer on a %s sink", (kind, sinkFor) => {
  test("drain waits while the sink is behind, and chunks are never reused", async () => {
    const chunks = [];
    let release = () => {};
    const gate = new Promise((resolve) => {
      release = resolve;
    });
    const writer = new Writer(sinkFor((chunk) => gate.then(() => chunks.push(chunk))));
    await writer.start("r").drain();
    const drained = writer.element("a", LARGE).element("b", LARGE).drain();
    expect(await Promise.race([drained, sleep(20, "waiting")])).toBe("waiting");
    release();
    await drained;
    await writer.end().close();
    expect(Buffer.concat(chunks).toString()).toBe(`<r><a>${LARGE.text}</a><b>${LARGE.text}</b></r>`);
  });

  test.each(["during drain", "between calls"])("an error %s rejects every later wait", async (when) => {
    const failure = new Error("disk full");
    const writer = new Writer(sinkFor(() => sleep(1).then(() => Promise.reject(failure))));
    writer.element("r", LARGE);
    if (when === "between calls") await sleep(30);
    for (const wait of ["drain", "flush", "close"]) await expect(writer[wait]()).rejects.toBe(failure);
  });

  test("abort fails the sink instead of ending it", async () => {
    const ends = [];
    const reason = new Error("gave up");
    const writer = new Writer(sinkFor(async () => {}, ends)).start("r");
    await writer.abort(reason);
    expect(ends).toEqual(kind === "function" ? [] : ["abort"]);
    await expect(writer.close()).rejects.toBe(reason);
  });
});

describe("a Node sink", () => {
  const stuck = () => new Writable({ write() {} });
  const listeners = (sink) => ["error", "close", "finish", "drain"].flatMap((event) => sink.listeners(event));

  test.each([undefined, new Error("reset")])("destroyed with %s during drain rejects it", async (reason) => {
    const sink = stuck();
    const drained = new Writer(sink).element("r", LARGE).drain();
    sink.destroy(reason);
    await expect(drained).rejects.toMatchObject(reason ?? { code: "WRITER_STATE" });
    expect(listeners(sink)).toEqual([]);
  });

  test.each(["destroy", "end"])("that gets %s() between calls rejects the next wait", async (method) => {
    const sink = SINKS.Node(async () => {});
    const writer = new Writer(sink).start("r");
    sink[method]();
    await sleep(5);
    await expect(writer.end().close()).rejects.toMatchObject({ code: "WRITER_STATE" });
    expect(listeners(sink)).toEqual([]);
  });

  test("that fails while ending rejects close", async () => {
    const failure = new Error("final");
    const sink = new Writable({ write: (_, __, done) => done(), final: (done) => done(failure) });
    await expect(new Writer(sink).element("r").close()).rejects.toBe(failure);
  });

  test("that is standard output stays open", () => {
    const program = `import { Writer } from "maxml"; await new Writer(process.stdout).element("a").close(); console.log("!");`;
    expect(run(process.execPath, ["--input-type=module", "-e", program], { cwd: PROJECT }).stdout).toBe(
      "<a/>!\n",
    );
  });

  test("keeps no listener after close", async () => {
    const sink = SINKS.Node(async () => {});
    await FORMS.Writer(rows(500), sink);
    expect([sink.writableFinished, listeners(sink)]).toEqual([true, []]);
  });
});
