import { once } from "node:events";
import { createReadStream, writeFileSync } from "node:fs";
import { createServer, get, request as httpRequest } from "node:http";
import { connect, createServer as createHttp2Server } from "node:http2";
import { join } from "node:path";
import { Readable } from "node:stream";
import { createGunzip, gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { Element, parse, records, stream } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";
import { plugIn, parse as saxes } from "../../support/parse.js";
import { scratchFolder } from "../../support/run.mjs";
import { all, bytesOf, cut, written } from "../../support/streams.js";

const COUNT = 5000;
const FEED = Buffer.from(
  `<rss><channel>${Array.from({ length: COUNT }, (_, n) => `<item n="${n}">é &amp; 🚀</item>\r\n`).join("")}</channel></rss>`,
);
const numbers = async (...args) => (await all(records(...args))).map((each) => each.get("n")).join(" ");

/** The number of records that come before the loop fails, and its error. */
async function failureOf(...args) {
  let count = 0;
  try {
    for await (const _ of records(...args)) count++;
  } catch (error) {
    return { count, error };
  }
  expect.unreachable("The loop did not fail");
}

describe("real sources", () => {
  const file = join(scratchFolder(), "feed.xml");
  const server = createServer((request, response) => {
    if (request.url === "/") return response.end(FEED);
    response.write(FEED.subarray(0, 1000), () => request.url === "/cut" && response.destroy());
    response.on("close", () => server.emit("released"));
  });
  const url = (path) => `http://127.0.0.1:${server.address().port}${path}`;
  const viaHttp = (path) => new Promise((resolve) => get(url(path), resolve));
  const viaFetch = async (path) => (await fetch(url(path))).body;
  beforeAll(async () => {
    writeFileSync(file, FEED);
    await once(server.listen(0, "127.0.0.1"), "listening");
  });
  afterAll(() => server.close().closeAllConnections());

  test.each([
    ["a file", () => createReadStream(file)],
    ["a file as strings", () => createReadStream(file, "utf8")],
    ["gunzip", () => createGunzip().end(gzipSync(FEED))],
    ["an HTTP response", () => viaHttp("/")],
    ["the body from fetch", () => viaFetch("/")],
    ["a Blob", () => new Blob([FEED])],
    ["a stream with only getReader", () => ({ getReader: () => new Blob([FEED]).stream().getReader() })],
    ["one string", () => `${FEED}`],
    ["one array of bytes", () => new Uint8Array(FEED)],
    [
      "a producer that reuses its chunk",
      function* () {
        const buffer = Buffer.alloc(77);
        for (const piece of cut(FEED, 77)) yield buffer.fill(0).subarray(0, piece.copy(buffer));
      },
    ],
  ])("%s", async (_, source) => {
    const found = await all(records(await source(), "channel/item"));
    expect(found.map((each) => `${each.get("n")}${each.text}`)).toEqual(
      Array.from({ length: COUNT }, (_, n) => `${n}é & 🚀`),
    );
  });

  test("a source's failure comes out of the loop", async () => {
    expect((await failureOf(createReadStream(`${file}.none`), "a")).error.code).toBe("ENOENT");
    expect((await failureOf(createGunzip().end(gzipSync(FEED).subarray(0, 2000)), "a")).error.code).toBe(
      "Z_BUF_ERROR",
    );
    expect((await failureOf(await viaHttp("/cut"), "a")).error.code).toBe("ECONNRESET");
    expect((await failureOf(await viaFetch("/cut"), "a")).error.name).toBe("TypeError");
  });

  test("a file that is cut short gives its records, and then the error of parse", async () => {
    const { count, error } = await failureOf(createReadStream(file, { end: 999 }), ".//item");
    expect(count).toBe(`${FEED.subarray(0, 1000)}`.split("</item>").length - 1);
    expect(() => parse(FEED.subarray(0, 1000))).toThrow(
      expect.objectContaining({ code: "MALFORMED", line: error.line, column: error.column }),
    );
  });

  test.each([viaHttp, viaFetch])("leaving the loop closes the connection: %o", async (request) => {
    const released = once(server, "released");
    for await (const item of records(await request("/open"), ".//item")) {
      expect(item.get("n")).toBe("0");
      break;
    }
    await released;
  });

  test("a fault in a cloned body comes out while the other body is unread", async () => {
    const response = await fetch(url("/open"));
    for await (const _ of records(response.clone().body, ".//item")) break;
    const bad = new Response(
      new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from("<a></b>")) }),
    );
    expect((await failureOf(bad.clone().body, "a")).error.code).toBe("MALFORMED");
    await response.body.cancel();
  });

  test("an error, refused options and a refused path release the source", async () => {
    const sources = [
      Readable.from(["<a><b></a>", "more"]),
      createReadStream(file),
      createReadStream(file),
      createReadStream(file),
    ];
    await failureOf(sources[0], "b");
    refuses(() => records(sources[1], "a", { trim: true }), "INVALID_OPTION");
    refuses(() => records(sources[2], "a[1]"), "INVALID_PATH");
    refuses(
      () => stream(new Element("r"), { items: records(sources[3], "a"), trim: true }),
      "INVALID_OPTION",
    );
    await new Promise(setImmediate);
    expect(sources.map((each) => each.destroyed)).toEqual([true, true, true, true]);
  });
});

describe.each([
  ["a fault", "<r><a/></b>", "a", 400],
  ["break", "<r><stop/>", "stop", 202],
  ["a refused path", "<r>", "a[1]", 400],
])("after %s in an upload, the server can answer", (_, head, path, status) => {
  const BODY = head + "<a/>".repeat(1_000_000);
  async function handle(request, response) {
    try {
      for await (const each of records(request, path)) if (each.name === "stop") break;
      response.writeHead(202).end();
    } catch {
      response.writeHead(400).end();
    }
  }
  async function listening(server) {
    onTestFinished(() => void server.close());
    await once(server.listen(0, "127.0.0.1"), "listening");
    return `http://127.0.0.1:${server.address().port}`;
  }

  test("over HTTP/1, to a client that sends all first", async () => {
    const server = createServer(handle);
    const upload = httpRequest(await listening(server), { method: "POST" }).end(BODY);
    const [[response]] = await Promise.all([once(upload, "response"), once(upload, "finish")]);
    await once(response.resume(), "end");
    expect(response.statusCode).toBe(status);
  });

  test("over HTTP/2", async () => {
    const client = connect(await listening(createHttp2Server(handle))).on("error", () => {});
    const [headers] = await once(
      client
        .request({ ":method": "POST" })
        .on("error", () => {})
        .end(BODY),
      "response",
    );
    client.destroy();
    expect(headers[":status"]).toBe(status);
  });
});

test("the iterator can be thrown into and disposed of, as a generator can", async () => {
  const sources = [Readable.from(["<r><a/>", "<a/></r>"]), Readable.from(["<r><a/>", "<a/></r>"])];
  const [thrown, disposed] = sources.map((source) => records(source, "a"));
  await thrown.next();
  await expect(thrown.throw(new RangeError("stop"))).rejects.toThrow(RangeError);
  await disposed[Symbol.asyncDispose]();
  expect([await thrown.next(), await disposed.next()].map(({ done }) => done)).toEqual([true, true]);
  expect(sources.map((each) => each.destroyed)).toEqual([true, true]);
});

test.each([
  ["parent", '<g k="1"><a n="1"/></g><g k="1"><a n="2"/></g><g k="2"><a n="3"/></g>'],
  ["root", '<r><g k="1"><a n="1"/></g></r><r><g k="1"><a n="2"/></g></r><r><g k="2"><a n="3"/></g></r>'],
])("a record's %s can be put into another tree", async (member, expected) => {
  const mine = new Element("mine").append(new Element("own"));
  const paths = [];
  for await (const each of records(
    '<r><g k="1"><a n="1"/><a n="2"/></g><g k="2"><a n="3"/></g></r>',
    "g/a",
  )) {
    paths.push(each.path);
    mine.append(each[member]);
  }
  expect([`${mine}`, paths]).toEqual([`<mine><own/>${expected}</mine>`, Array(3).fill("/r/g/a")]);
});

test("below many declarations, a kept record is as one that was removed", async () => {
  const many = Array.from({ length: 40 }, (_, i) => ` xmlns:p${i}="urn:${i}"`).join("");
  const text = `<r xmlns="urn:d"${many}><g xmlns:p1="urn:other"><a p1:k="1"><p2:b/></a></g><g><a xmlns:q="urn:q"/><a/></g></r>`;
  const uses = [
    String,
    (a) => a.namespace.uri,
    (a) => a.subelement("p1:c").namespace.uri,
    (a) => `${a.set("xmlns:p3", "urn:x")}`,
    (a) => `${a.clone()}`,
    (a) => `${new Element("o").append(a)}`,
  ];
  for (const use of uses)
    expect((await all(records(text, "g/a"))).map(use)).toEqual(
      parse(text)
        .root.findall("g/a")
        .map((each) => use(each.remove())),
    );
});

describe("paths", () => {
  const TEXT =
    '<r n="0" xmlns:p="urn:p"><a n="1" k="x"><a n="2"/><b n="3"/></a><p:a n="4"/><c><d><b n="5"/></d></c></r>';

  test.each([
    ["a", {}, "1"],
    [".", {}, "0"],
    [".//a", {}, "1"],
    [".//b", {}, "3 5"],
    ["c//b", {}, "5"],
    ["*/b", {}, "3"],
    ["{*}a", {}, "1 4"],
    [["c//b", "a/*"], {}, "2 3 5"],
    ["*[@k=$k]/a", { variables: { k: "x" } }, "2"],
    ["q:a", { namespaces: { q: "urn:p" } }, "4"],
    ["a", { namespaces: { "": "urn:p" } }, "4"],
  ])("%j with %j", async (path, options, expected) =>
    expect(await numbers(TEXT, path, options)).toBe(expected),
  );

  test.each(["a[b]", "a[.='x']", "a[last()]", "a/..", "a/@k", "/r/a", "//a", "$/a"])(
    "%s is refused",
    (path) => {
      refuses(() => records(TEXT, path), "INVALID_PATH");
    },
  );
});

test("a record stands in its bare ancestors for its turn, and keeps its namespaces afterwards", async () => {
  const seen = [];
  const kept = [];
  for await (const item of records(
    '<r xmlns:p="urn:p" k="1">x<l>y<p:i/><other/><p:i>z</p:i></l></r>',
    "l/p:i",
  )) {
    seen.push(`${item.path} ${item.root}`);
    kept.push(item);
  }
  expect(seen).toEqual(
    ["<p:i/>", "<p:i>z</p:i>"].map((item) => `/r/l/p:i <r xmlns:p="urn:p" k="1"><l>${item}</l></r>`),
  );
  expect(kept.map((each) => [each.parent, saxes(`${each}`).name])).toEqual([
    [null, "{urn:p}i"],
    [null, "{urn:p}i"],
  ]);
});

test("it reads only when the loop asks, and yields as soon as the end tag has come", async () => {
  let pulled = 0;
  function* source() {
    for (const piece of ["<r><a>1</a>", "<a>2</a>", "</r>"]) {
      pulled++;
      yield piece;
    }
  }
  const iterator = records(source(), "a");
  expect(pulled).toBe(0);
  expect([(await iterator.next()).value.text, pulled]).toEqual(["1", 1]);
  expect([(await iterator.next()).value.text, pulled]).toEqual(["2", 2]);
});

test.each(["UTF-16", "UTF-32BE", "Shift_JIS", "EUC-JP", "GB18030", plugIn("Shift_JIS")])(
  "%o can be cut at every byte",
  async (encoding) => {
    const name = encoding.name ?? encoding;
    const bytes = iconv.encode(
      `<?xml version="1.0" encoding="${name}"?><r><a n="表\r\n日本">ソ</a></r>`,
      name,
    );
    expect(await numbers(cut(bytes, 1), "a", encoding.name && { encoding })).toBe("表 日本");
  },
);

test("dropBlanks works on each record, and goes by its ancestors' xml:space", async () => {
  const text = '<r>text<a>\n <b/>\n</a><p xml:space="preserve"><a>\n<b/></a></p></r>';
  expect((await all(records(text, ".//a", { dropBlanks: true }))).map(String)).toEqual([
    "<a><b/></a>",
    "<a>\n<b/></a>",
  ]);
});

test("records can be given to stream and to a Writer", async () => {
  const text = '<r xmlns:p="urn:p"><p:a n="1"/><b/><p:a n="2"/></r>';
  const pushed = await written(async (writer) => {
    writer.start("out");
    for await (const each of records(text, "p:a")) writer.write(each);
    writer.end();
  });
  for (const bytes of [pushed, await bytesOf(stream(new Element("out"), { items: records(text, "p:a") }))])
    expect(saxes(`${bytes}`).content.map(({ name, attributes }) => name + attributes[0][1])).toEqual([
      "{urn:p}a1",
      "{urn:p}a2",
    ]);
});

test("a source or a chunk of the wrong type is named", async () => {
  expect(() => records(new Response("<a/>"), "a")).toThrow("of a Response, its body");
  expect((await failureOf(["<a>", Buffer.from("</a>")], "a")).error.message).toContain(
    "as those before it were",
  );
});
