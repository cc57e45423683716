// Runs in the page, and for comparison on Node. `maxml` is the built package.
import { SAMPLE, SINGLE_BYTE, UNICODE } from "../support/encodings.mjs";

export { tour } from "../examples/tour.mjs";

export function readShiftJis({ parse }) {
  const head = new TextEncoder().encode('<?xml version="1.0" encoding="Shift_JIS"?><a>');
  return parse(Uint8Array.of(...head, 0x93, 0xfa, 60, 47, 97, 62)).root.text;
}

export function templateRoundTrip({ fromDOM, toDOM, xml }) {
  const node = toDOM(xml`<template xmlns="http://www.w3.org/1999/xhtml"><p>in</p></template>`, document);
  return [node.innerHTML, fromDOM(node).textContent];
}

export function evalIsForbidden() {
  try {
    return !new Function("return 1")();
  } catch (error) {
    return error instanceof EvalError;
  }
}

export function drawSvg({ tags, toDOM, fromDOM }) {
  const { svg, rect, circle, text } = tags("http://www.w3.org/2000/svg");
  const picture = svg(
    { width: 320, height: 120 },
    rect({ width: 320, height: 120, fill: "navy" }),
    circle({ cx: 60, cy: 60, r: 40, fill: "gold" }),
    text({ x: 120, y: 68, fill: "white", "font-size": 24 }, "Salt & <light>"),
  );
  const node = document.body.appendChild(toDOM(picture, document));
  const { width, height } = node.querySelector("circle").getBoundingClientRect();
  return { width, height, text: node.textContent, same: `${fromDOM(node)}` === `${picture}` };
}

export function documentRoundTrip({ fromDOM, toDOM }, xml) {
  return `${fromDOM(toDOM(fromDOM(new DOMParser().parseFromString(xml, "text/xml")), document))}`;
}

export function encodeAll({ Element }) {
  const root = new Element("a", { text: SAMPLE });
  return Object.fromEntries(
    [...SINGLE_BYTE, ...UNICODE].map((encoding) => [encoding, root.tostring({ encoding }).join()]),
  );
}

export async function streamRows({ Element, stream, Writer }) {
  const items = Array.from(
    { length: 5000 },
    (_, id) => new Element("row", { attributes: { id }, text: "é & 🚀" }),
  );
  const { readable, writable } = new TransformStream();
  const [pulled, pushed] = await Promise.all([
    new Response(stream(new Element("rows"), { items })).text(),
    new Response(readable).text(),
    new Writer(writable).start("rows").write(items).end().close(),
  ]);
  const rows = new DOMParser().parseFromString(pulled, "text/xml").querySelectorAll("row");
  return { count: rows.length, last: rows[rows.length - 1].textContent, same: pulled === pushed };
}

export async function readRecords({ records }) {
  const texts = [];
  for await (const item of records((await fetch("/feed.xml")).body, "item")) texts.push(item.text);
  return [texts.length, texts.at(-1)];
}

/** A checksum of what `parse` reads, or refuses, of each code of two bytes. */
export function decodeAll({ parse }) {
  const sumOf = (encoding) => {
    let sum = 0;
    for (let code = 0x8040; code < 0xffff; code += 7) {
      const bytes = Uint8Array.of(60, 97, 62, code >> 8, code & 255, 60, 47, 97, 62);
      try {
        sum = (31 * sum + parse(bytes, { encoding }).root.text.codePointAt(0)) % 1_000_003;
      } catch (error) {
        if (error.code !== "MALFORMED") throw error;
      }
    }
    return sum;
  };
  const names = [
    "Shift_JIS",
    "EUC-JP",
    "GBK",
    "Big5",
    "EUC-KR",
    "windows-949",
    "IBM866",
    "TIS-620",
    "macintosh",
  ];
  return Object.fromEntries(names.map((name) => [name, sumOf(name)]));
}
