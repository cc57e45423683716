// Tries the built package in headless Chromium. Set SCREENSHOT to a file name to see the SVG.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import * as maxml from "maxml";
import { chromium } from "playwright-core";
import { TOUR } from "../examples/tour.mjs";
import { PROJECT } from "../support/run.mjs";
import { decodeAll, encodeAll } from "./jobs.mjs";

const { tags, xhtml } = maxml;
const { html, head, title, body, p, div } = tags();
const AWKWARD = "]]> </script> </style> <!-- & <b>";

const xhtmlPage = xhtml.document(
  html(
    head(
      title("XHTML"),
      xhtml.style({ "body > p": { color: "rgb(0, 128, 0)" }, "p::after": { content: `"${AWKWARD}"` } }),
    ),
    body(
      div(),
      p(xhtml.lines("one\ntwo")),
      xhtml.script(`var a = [1], b = [0]; window.result = [a[b[0]]>0 && 1 < 2, "${AWKWARD}"];`),
    ),
  ),
);

const ROUTES = new Map([
  ["/", ["text/html", "<!DOCTYPE html><title>maxml</title><body></body>", "default-src 'self'"]],
  [
    "/feed.xml",
    ["text/xml", `<feed>${"<item>é &amp; 🚀</item>".repeat(20_000)}</feed>`, "default-src 'self'"],
  ],
  ...["application/xhtml+xml", "text/html"].map((type) => [
    `/${type}`,
    [type, `${xhtmlPage}`, "default-src 'unsafe-inline'"],
  ]),
  ...["dist/index.js", "test/browser/jobs.mjs", "test/examples/tour.mjs", "test/support/encodings.mjs"].map(
    (file) => [`/${file}`, ["text/javascript", readFileSync(join(PROJECT, file)), "default-src 'self'"]],
  ),
]);

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  return candidates.find(existsSync) ?? assert.fail("Chromium is not on PATH");
}

test("in Chromium", async (t) => {
  const server = createServer((request, response) => {
    if (!ROUTES.has(request.url)) return response.writeHead(404).end();
    const [type, content, policy] = ROUTES.get(request.url);
    response
      .writeHead(200, { "content-type": `${type}; charset=utf-8`, "content-security-policy": policy })
      .end(content);
  }).listen(0, "127.0.0.1");
  t.after(() => server.close().closeAllConnections());
  await once(server, "listening");
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
  t.after(() => browser.close());
  const page = await browser.newPage({
    baseURL: `http://127.0.0.1:${server.address().port}`,
    viewport: { width: 400, height: 160 },
  });
  const job = (name, argument) =>
    page.evaluate(
      async ([name, argument]) =>
        (await import("/test/browser/jobs.mjs"))[name](await import("/dist/index.js"), argument),
      [name, argument],
    );
  await page.goto("/");

  await t.test("the page forbids eval", async () => assert.equal(await job("evalIsForbidden"), true));

  await t.test("each way in and out works", async () => {
    assert.deepEqual([await job("tour"), await job("readShiftJis")], [TOUR, "日"]);
  });

  await t.test("an HTML template keeps its content", async () => {
    assert.deepEqual(await job("templateRoundTrip"), ["<p>in</p>", "in"]);
  });

  await t.test("an SVG renders through toDOM", async () => {
    assert.deepEqual(await job("drawSvg"), { width: 80, height: 80, text: "Salt & <light>", same: true });
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  });

  await t.test("a parsed document survives fromDOM and toDOM", async () => {
    const xml =
      '<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE r SYSTEM "r.dtd"><?pi x?><r xmlns:p="urn:p" p:k="1"><p:a><![CDATA[<]]></p:a><!--c--></r>';
    assert.equal(await job("documentRoundTrip", xml), xml);
  });

  await t.test("every encoding has the same bytes as on Node", async () => {
    const inBrowser = await job("encodeAll");
    const differing = Object.entries(encodeAll(maxml)).filter(([name, bytes]) => inBrowser[name] !== bytes);
    assert.deepEqual(
      differing.map(([name]) => name),
      [],
    );
  });

  await t.test("the encodings that are only read give the same text as on Node", async () => {
    assert.deepEqual(await job("decodeAll"), decodeAll(maxml));
  });

  await t.test("records reads the body from fetch", async () => {
    assert.deepEqual(await job("readRecords"), [20_000, "é & 🚀"]);
  });

  await t.test("stream and Writer fill a Response", async () => {
    assert.deepEqual(await job("streamRows"), { count: 5000, last: "é & 🚀", same: true });
  });

  for (const type of ["application/xhtml+xml", "text/html"]) {
    await t.test(`script and style work as ${type}`, async () => {
      await page.goto(`/${type}`);
      const seen = await page.evaluate(() => {
        const p = document.querySelector("p");
        return [
          document.contentType,
          window.result,
          getComputedStyle(p).color,
          getComputedStyle(p, "::after").content,
          p.querySelectorAll("br").length,
        ];
      });
      assert.deepEqual(seen, [type, [true, AWKWARD], "rgb(0, 128, 0)", `"${AWKWARD}"`, 1]);
    });
  }
});
