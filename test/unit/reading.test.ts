import { DOMParser } from "@xmldom/xmldom";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { Element, fromDOM, parse, parseFragment, toDOM, xml } from "../../src/index.js";
import { refusal, refuses } from "../support/errors.js";
import { plugIn } from "../support/parse.js";
import { PROJECT, run } from "../support/run.mjs";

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

test("entities gives text, never markup", () => {
  const { root } = parse("<!DOCTYPE a [<!ENTITY x SYSTEM 'x'>]><a k='&e;'>1&e;&x;</a>", {
    entities: { e: "<b>", x: "" },
  });
  expect([root.get("k"), root.nodes]).toEqual(["<b>", ["1<b>"]]);
});

test.each([
  ["<a>\n <b>\n  <!--c-->\n </b>\n <c>\n </c>\n</a>", "<a><b><!--c--></b><c>\n </c></a>"],
  ["<a>x<b>\n<c/>\n</b></a>"],
  ["<a>\n<b/> <c/>\n</a>"],
  ["<a>\n<![CDATA[]]>\n</a>"],
  ["<a>&#10;<b/></a>", "<a>\n<b/></a>"],
  ['<a xml:space="preserve">\n<b>\n<c/></b></a>'],
])("dropBlanks on %j", (text, expected = text) => {
  expect(`${parse(text, { dropBlanks: true }).root}`).toBe(expected);
});

describe("a parsed name", () => {
  const inDefault = (content) => `${new Element("r", { namespace: "urn:d" }).append(content)}`;

  test("keeps its URI wherever it goes, also when it has none", () => {
    const { root } = parse("<a><b><c/></b></a>");
    expect(inDefault(root.find("b/c").clone())).toBe('<r xmlns="urn:d"><c xmlns=""/></r>');
    expect(inDefault([root.find("b"), root])).toBe('<r xmlns="urn:d"><b xmlns=""><c/></b><a xmlns=""/></r>');
    expect(
      inDefault(parse("<a><b><c/></b></a>").root.rename("z", { namespace: "urn:z" }).find("b/c")),
    ).toContain('xmlns=""');
  });

  test("follows a declaration on the root", () => {
    const { root } = parse("<a><b/><c/></a>");
    root.find("c").append(root.find("b"));
    expect(`${root.set("xmlns", "urn:d")}`).toBe('<a xmlns="urn:d"><c><b/></c></a>');
  });

  test("owes nothing to the registry", ({ onTestFinished }) => {
    Element.registerNamespace("g", "urn:g", { promoted: true });
    onTestFinished(() => Element.unregisterNamespace("g"));
    refuses(() => parse("<g:a/>"), "MALFORMED");
    expect(`${parse('<g:a k="1" xmlns:g="urn:g"/>').root}`).toBe('<g:a k="1" xmlns:g="urn:g"/>');
  });
});

test("a fragment takes its namespaces from its place", () => {
  const content = parseFragment("a &amp; <p:b>c</p:b><d/><!--e-->");
  expect(content[0]).toBe("a & ");
  const root = xml`<r xmlns:p="urn:p" xmlns="urn:d">${content}</r>`;
  expect(root.children.map((each) => each.namespace.uri)).toEqual(["urn:p", "urn:d"]);
  expect([parseFragment(""), parseFragment("\n<a/>\n", { dropBlanks: true }).length]).toEqual([[], 1]);
  for (const text of ["<a>", "</r>", "<!DOCTYPE a>", declaring("UTF-8")])
    refuses(() => parseFragment(text), "MALFORMED");
});

describe("fromDOM", () => {
  const read = (text) => new DOMParser().parseFromString(text, "text/xml");

  test.each(['<!ENTITY e "&#0;">', '<!ATTLIST a p:k CDATA "1">'])("refuses the subset %s", (subset) => {
    refuses(() => fromDOM(read(`<!DOCTYPE a [${subset}]><a/>`)), "MALFORMED");
  });

  test("keeps the order round the doctype, as toDOM does", () => {
    const text = "<!--1--><!DOCTYPE a><!--2--><a/>";
    expect(fromDOM(toDOM(fromDOM(read(text)), read("<o/>"))).tostring({ declaration: false })).toBe(text);
  });
});

test("hostile input is refused, and large input read, under a 256 MB heap", () => {
  const program = `
    import { parse } from "maxml";
    const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");
    const nested = (seed, sign = "&", kind = "") =>
      '<!ENTITY ' + kind + 'e0 "' + seed + '">' + times(30, (i) => '<!ENTITY ' + kind + 'e' + (i + 1) + ' "' + (sign + "e" + i + ";").repeat(10) + '">');
    const doc = (subset, root) => "<!DOCTYPE a [" + subset + "]>" + root;
    for (const input of [
      () => doc(nested("lol"), "<a>&e30;</a>"),
      () => doc(nested(""), "<a k='&e30;'/>"),
      () => doc(nested("<b/>"), "<a>&e30;</a>"),
      () => doc(nested("x") + "<!ATTLIST a k CDATA '&e30;'>", "<a/>"),
      () => doc(nested("", "&#37;", "% ") + "%e30;", "<a/>"),
      () => doc('<!ENTITY e "' + "<b/>".repeat(1e4) + '">', "<a>" + "&e;".repeat(1e6) + "</a>"),
      () => doc("<!ATTLIST b " + times(1000, (i) => "k" + i + " CDATA '' ") + ">", "<a>" + "<b/>".repeat(1e6) + "</a>"),
      () => new Uint8Array(2 ** 28 + 1),
      () => "<a>".repeat(1e6),
      () => doc("<!ELEMENT a " + "(".repeat(1e6) + ">", "<a/>"),
      () => doc('<!ENTITY e0 "<b/>">' + times(1e4, (i) => '<!ENTITY e' + (i + 1) + ' "&e' + i + ';">'), "<a>&e10000;</a>"),
      () => "<a>".repeat(1001) + "</a>".repeat(1001),
      () => doc(nested("x"), "<a>&e6;&e6;&e6;</a>"),
      () => doc('<!ENTITY e "">', "<a>" + "&e;&amp;".repeat(1e6) + "</a>"),
      () => "<a " + times(1e5, (i) => "xmlns:p" + i + "='u" + i + "' p" + i + ":k='' ") + "/>",
    ]) {
      try { parse(input()).toString(); console.log("read"); } catch (error) { console.log(error.code ?? error); }
    }`;
  const { stdout } = run(
    process.execPath,
    ["--max-old-space-size=256", "--input-type=module", "-e", program],
    { cwd: PROJECT },
  );
  expect(stdout.trim().split("\n")).toEqual([
    ...Array(8).fill("TOO_LARGE"),
    ...Array(3).fill("TOO_DEEP"),
    ...Array(4).fill("read"),
  ]);
});

test("no cache keeps the input alive", () => {
  const program = `
    import { parse } from "maxml";
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external);
    const before = used();
    const kept = (() => {
      const tag = 'a-rather-long-prefix:a-rather-long-name';
      const { root } = parse("<" + tag + ' xmlns:a-rather-long-prefix="urn:a-rather-long-uri">' + "x".repeat(5e7) + "</" + tag + ">");
      return [root.fullname, root.namespace.uri];
    })();
    console.log(used() - before < 1e7, kept.length);`;
  expect(
    run(process.execPath, ["--expose-gc", "--input-type=module", "-e", program], { cwd: PROJECT }).stdout,
  ).toBe("true 2\n");
});
