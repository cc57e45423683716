// The scanner and `records` give the same, wherever their input is cut.
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { MaXMLError, parse, records } from "../../src/index.js";
import { Scanner } from "../../src/scanner/scanner.js";
import { outcome } from "../support/errors.js";
import { readRoot } from "../support/slimdom.js";
import { cut } from "../support/streams.js";
import { pick } from "./arbitraries.js";
import { check } from "./check.js";
import { FAULTS, mutated } from "./mutations.js";
import { spelledDocument } from "./spelling.js";

const anyDocument = fc.oneof(mutated(spelledDocument), mutated(spelledDocument, FAULTS, 4));

function placeOf(error) {
  if (!(error instanceof MaXMLError)) throw error;
  return `${error.code} ${error.line}:${error.column}`;
}

/** All that the scanner reports of `pieces`, with adjacent text joined. */
function eventsOf(pieces, repairs) {
  let log = "";
  const note = (...event) => {
    log += `\n${JSON.stringify(event, (key, value) => (key === "name" ? value.text : value))}\n`;
  };
  const handler = {
    xml: { prefix: "xml", uri: "xml" },
    declaration: (prefix, uri) => ({ prefix, uri }),
    startTag: (tag) => note(tag),
    endTag: () => note("end"),
    text: (text) => {
      log += text;
    },
    node: (kind, text, target) => note(kind, text, target),
    doctype: ({ subset }) => note(subset),
  };
  const scanner = new Scanner(handler, {
    positions: true,
    repair: repairs && ((error) => note(placeOf(error))),
  });
  try {
    for (const piece of pieces) scanner.write(piece, false);
    scanner.write("", true);
  } catch (error) {
    note(placeOf(error));
  }
  return log;
}

test("the scanner reports the same events and the same fault for a cut at any place", () => {
  check(
    120,
    fc.property(anyDocument, fc.boolean(), (text, repairs) => {
      const expected = eventsOf([text], repairs);
      expect(eventsOf(cut(text, 1), repairs)).toBe(expected);
      for (let at = 1; at < text.length; at++)
        expect(eventsOf([text.slice(0, at), text.slice(at)], repairs)).toBe(expected);
    }),
  );
});

test("records gives the elements and the fault of parse, for any chunks in any encoding", async () => {
  const counts = { records: 0, faults: 0 };
  const described = (element) => `${element.position.line}:${element.position.column} ${element.toJSON()}`;
  await check(
    1000,
    fc.asyncProperty(
      anyDocument,
      pick(null, "UTF-8", "UTF-8", "UTF-16", "UTF-32BE", "Shift_JIS", "GB18030"),
      fc.array(pick(1, 1, 2, 3, 7, 64, 500), { minLength: 1, maxLength: 4 }),
      fc.option(fc.tuple(fc.nat(2000), pick(0x80, 0x92, 0xe3, 0xff)), { freq: 2 }),
      fc.record({ repair: fc.boolean(), positions: fc.constant(true) }),
      async (text, encoding, sizes, stray, options) => {
        const input = encoding
          ? iconv.encode(
              `<?xml version="1.0" encoding="${encoding}"?>${text.replaceAll("text", "表")}`,
              encoding,
            )
          : text;
        if (encoding && stray && stray[0] % 3 === 0) input[stray[0] % input.length] = stray[1];
        const read = async (source) => {
          const found = [];
          try {
            for await (const each of records(source, "*", options)) found.push(described(each));
          } catch (error) {
            return { found, fault: placeOf(error) };
          }
          return { found };
        };
        const inPieces = await read(cut(input, ...sizes));
        expect(inPieces).toEqual(await read(input));
        let expected = { found: inPieces.found };
        try {
          expected = { found: parse(input, options).root.children.map(described) };
        } catch (error) {
          expected.fault = placeOf(error);
        }
        expect(inPieces).toEqual(expected);
        counts.records += inPieces.found.length;
        counts.faults += Number("fault" in expected);
      },
    ),
  );
  expect(Math.min(counts.records, counts.faults)).toBeGreaterThan(200);
});

test("repair leaves well-formed input alone, and what it accepts is read again strictly or refused when written", () => {
  let repaired = 0;
  check(
    3000,
    fc.property(anyDocument, (text) => {
      const errors = [];
      const strict = outcome(() => parse(text));
      const { value: document } = outcome(() => parse(text, { repair: (error) => errors.push(error) }));
      if (strict.value) expect([`${document}`, errors]).toEqual([`${strict.value}`, []]);
      if (!document || strict.value) return;
      expect(errors.length).toBeGreaterThan(0);
      expect(strict.message).toContain("option repair");
      const { value: written, message } = outcome(() => `${document}`);
      if (!written) return void expect(message).toMatch(/^Prefix .* is not declared|^The subset has a fault/);
      expect(`${parse(written).root}`).toBe(`${document.root}`);
      expect(readRoot(`${document.root}`).name).toContain(document.root.name);
      repaired++;
    }),
  );
  expect(repaired).toBeGreaterThan(150);
});
