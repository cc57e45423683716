import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { Element, parse } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";
import { plugIn } from "../../support/parse.js";

const rootOf = (text, options) => parse(text, options).root;

test("a long input beyond ASCII gives the same text and the same faults as a short one", () => {
  for (const count of [1, 10_000]) {
    const text = "é\uFEFF🚀".repeat(count);
    const bytes = Buffer.from(`\uFEFF<a>${text}</a>`);
    expect(rootOf(bytes).text).toBe(text);
    expect(refusal(() => parse(bytes.subarray(0, -5)))).toMatchObject({
      code: "MALFORMED",
      column: 3 * count + 3,
    });
    expect(rootOf(bytes.fill(0x92, bytes.length - 8, bytes.length - 4), { repair: true }).text).toBe(
      `${text.slice(0, -2)}’’’’`,
    );
  }
});

const declaring = (name) => `<?xml version="1.0" encoding="${name}"?>`;
const saved = (text, encoding, addBOM = false) => iconv.encode(text, encoding, { addBOM });

describe("a file as people save it", () => {
  const BODY = '<a k="é">\n€</a>';
  test.each([
    ["a UTF-8 mark", saved(BODY, "utf8", true)],
    ["a mark left in a string", `\uFEFF${declaring("UTF-8")}${BODY}`],
    ["CRLF", saved(BODY.replace("\n", "\r\n"), "utf8")],
    ["an ArrayBuffer", new TextEncoder().encode(BODY).buffer],
    ["part of a larger buffer", saved(`xx${BODY}`, "utf-16be").subarray(4)],
    ["a string that declares utf-16", declaring("utf-16") + BODY],
    ...["utf8", "Windows-1252", "latin9", "GBK"].map((name) => [name, saved(declaring(name) + BODY, name)]),
    ...["utf-16le", "utf-16be", "utf-32le", "utf-32be"].flatMap((name) =>
      [true, false].flatMap((mark) =>
        ["", declaring(name.slice(0, 6))].map((head) => [
          `${name}, mark ${mark}, ${head}`,
          saved(head + BODY, name, mark),
        ]),
      ),
    ),
  ])("%s gives the same tree", (_, input) => expect(parse(input).root).toStrictEqual(parse(BODY).root));

  test.each(["Shift_JIS", "Windows-31J", "EUC-JP", "GBK", "Big5", "EUC-KR"])(
    "%s is read by the runtime",
    (name) => {
      const text = "日本".repeat(3000);
      expect(parse(saved(`${declaring(name)}<a>${text}</a>`, name)).root.text).toBe(text);
    },
  );

  test.each([
    '<!-- licence --><?pi?><!DOCTYPE other PUBLIC "p" "s" [ <!ENTITY % ents SYSTEM "e.ent"> %ents; ]><!--c--><a/><!--end-->',
    '<r k="1" xmlns:p="urn:p"><p:a xmlns:p="urn:p" xmlns="urn:d" p:k="2" k="3"><![CDATA[]]><b xmlns=""/></p:a></r>',
  ])("%s is written again as it was", (text) =>
    expect(parse(text).tostring({ declaration: false })).toBe(text),
  );

  test("an SVG gets its namespace from the subset", () => {
    const { root } = parse('<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg">]><svg xmlns="&ns;"/>');
    expect(root.namespace.uri).toBe("http://www.w3.org/2000/svg");
  });

  test("an XMP packet has its mark and its padding", () => {
    const { prolog, epilog } = parse(
      saved(`<?xpacket begin="\uFEFF"?><a/>${" ".repeat(2000)}\n<?xpacket end="w"?>\n`, "utf8"),
    );
    expect([prolog[0].text, epilog[0].text]).toEqual(['begin="\uFEFF"', 'end="w"']);
  });

  test.each(["cp1252", plugIn("cp1252")])("the option encoding overrides the bytes", (encoding) => {
    expect(parse(saved(`${declaring("UTF-8")}<a>€</a>`, "cp1252"), { encoding }).root.text).toBe("€");
  });

  test.each([
    [`\n${declaring("UTF-8")}<a/>`, "blank line", 2, 1],
    ["<a>\r\n🚀 R&D</a>", "&amp;", 2, 4],
    ["<a>\r&nbsp;</a>", "HTML", 2, 1],
    ["<a>\n<b>\n</a>", "<b> from line 2", 3, 1],
    ["<a>\n<b>", "<b> from line 2", 2, 4],
    [new Uint8Array(), "empty", 1, 1],
    ["data/feed.xml", "path", 1, 1],
    [saved(`${declaring("UTF-16")}<a/>`, "utf8"), "declare UTF-16", 1, 21],
    [saved(`${declaring("UTF-8")}<a/>`, "utf-16le", true), "declare UTF-8", 1, 21],
    [
      saved(`<a>${"é\n".repeat(3000)}`, "utf8")
        .toString("latin1")
        .concat("caf\xE9</a>"),
      "option encoding",
      3001,
      4,
      "latin1",
    ],
    [`${declaring("windows-1252")}\n<a>\x81</a>`, "option encoding", 2, 4, "latin1"],
    [`${declaring("ascii")}\n<a>\xE9</a>`, "option encoding", 2, 4, "latin1"],
    [`${declaring("Shift_JIS")}\n<a>\x93\xFA\x81</a>`, "option encoding", 2, 5, "latin1"],
    ["<a/>\xC3", "option encoding", 1, 5, "latin1"],
    [saved("<a/>", "utf-16le").subarray(0, 7), "option encoding", 1, 4],
    [`${declaring("klingon")}<a/>`, "not known", 1, 1, "latin1"],
  ])("mistake %# says %2$s", (input, cause, line, column, asBytes) => {
    const error = refusal(() => parse(asBytes ? Buffer.from(input, asBytes) : input));
    expect(error).toMatchObject({ message: expect.stringContaining(cause), line, column });
  });

  test("a plug-in's U+FFFD is a refusal", () => {
    refuses(() => parse(Buffer.from("<a>\x81</a>", "latin1"), { encoding: plugIn("cp1252") }), "MALFORMED");
  });
});

test("other input and options are refused", () => {
  for (const input of [undefined, 1, new Uint16Array(2), new Element("a")])
    expect(() => parse(input)).toThrow(TypeError);
  for (const options of [{ trim: true }, { entities: { e: "\0" } }])
    refuses(() => parse("<a/>", options), "INVALID_OPTION");
});
