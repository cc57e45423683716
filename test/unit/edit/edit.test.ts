import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { cdata, comment, Element, edit, xml } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";
import { plugIn, parse as saxes } from "../../support/parse.js";

const nested = () => xml`<c><d>1</d><e/></c>`;
const value = (path, text) => (root) => Object.assign(root.find(path), { textContent: text });
const byText = (left, right) => left.textContent.localeCompare(right.textContent);

function table(cases) {
  test.each(cases)("%s", (_, input, change, expected = input) => expect(edit(input, change)).toBe(expected));
}

describe("tags", () =>
  table([
    [
      "a value changes between its quotes",
      "<a  k = 'x'\tl=\"&#65;\" />",
      (a) => a.set("k", "'\"<>\n"),
      '<a  k = \'&apos;"&lt;&gt;&#xA;\'\tl="&#65;" />',
    ],
    [
      "setting what was there",
      "<a k='&#65;'><![CDATA[x]]>&#66;</a>",
      (a) => value(".", "xB")(a.set("k", "A").rename("a")),
    ],
    ["a new attribute follows the last", "<a k='1' ></a>", (a) => a.set("l", 2), "<a k='1' l='2' ></a>"],
    [
      "and gets its own line",
      '<a k="1"\r\n   l="2"/>',
      (a) => a.set("m", 3),
      '<a k="1"\r\n   l="2"\r\n   m="3"/>',
    ],
    [
      "a removed one takes the space before it",
      '<a\n k="1"\n l="2" m="3"/>',
      (a) => a.unset("k").unset("m"),
      '<a\n l="2"/>',
    ],
    ["a rename changes two names", "<a k='1' >x</a\n>", (a) => a.rename("long"), "<long k='1' >x</long\n>"],
    [
      "a namespace is declared once",
      "<a><b/></a>",
      (a) => a.set("xmlns", "urn:d"),
      '<a xmlns="urn:d"><b/></a>',
    ],
    [
      "a lost declaration is made up for",
      "<a xmlns:p='u'><b><p:c  /></b></a>",
      (a) => a.unset("xmlns:p"),
      '<a><b><p:c xmlns:p="u"  /></b></a>',
    ],
    [
      "a moved element gains what it lacks",
      "<a xmlns:p='u'><b xmlns:q='v'><q:c p:k='1'/></b></a>",
      (a) => a.append(a.find("b/*")),
      "<a xmlns:p='u'><b xmlns:q='v'></b><q:c p:k='1' xmlns:q='v'/></a>",
    ],
    [
      "a new one declares what it needs",
      "<a><b/></a>",
      (a) => a.find("b").subelement("p:c", { namespace: "u" }),
      '<a><b><p:c xmlns:p="u"/></b></a>',
    ],
  ]));

describe("lines", () =>
  table([
    [
      "a new element has the file's step",
      "<a>\n    <b/>\n</a>\n",
      (a) => a.append(nested()),
      "<a>\n    <b/>\n    <c>\n        <d>1</d>\n        <e/>\n    </c>\n</a>\n",
    ],
    [
      "its line ending and empty form",
      "<a>\r\n\t<b />\r\n</a>",
      (a) => a.insert(0, nested()),
      "<a>\r\n\t<c>\r\n\t\t<d>1</d>\r\n\t\t<e />\r\n\t</c>\r\n\t<b />\r\n</a>",
    ],
    [
      "a removed one takes its line",
      "<a>\n <b/>\n\n <c>\n  <d/>\n </c> \n <e/>\n</a>",
      (a) => a.find("c").remove(),
      "<a>\n <b/>\n\n <e/>\n</a>",
    ],
    ["the last one too", "<a>\n <b/>\n</a>", (a) => a.find("b").remove(), "<a>\n</a>"],
    [
      "a first child opens its parent",
      "<a>\n  <deps />\n</a>",
      (a) => a.find("deps").subelement("d"),
      "<a>\n  <deps>\n    <d />\n  </deps>\n</a>",
    ],
    ["an open root shows no step", "<a>\n</a>", (a) => a.subelement("b"), "<a>\n  <b/>\n</a>"],
    [
      "before and after keep to their element",
      "<a>\n <b/>\n\n <c/>\n</a>",
      (a) => [a.find("b").after(comment("1")), a.find("c").before(comment("2"))],
      "<a>\n <b/>\n <!--1-->\n\n <!--2-->\n <c/>\n</a>",
    ],
    [
      "a replacement takes the line",
      "<a>\n <b/>\n\n <c/> <!--c-->\n</a>",
      (a) => a.find("c").replaceWith(xml`<z/>`),
      "<a>\n <b/>\n\n <z/> <!--c-->\n</a>",
    ],
    [
      "sorted elements keep their spelling",
      "<r>\n  <s n='1'>it's</s>\n  <s>a&#160;b</s>\n  <s >b</s>\n</r>",
      (r) => r.replaceChildren(r.children.toSorted(byText)),
      "<r>\n  <s>a&#160;b</s>\n  <s >b</s>\n  <s n='1'>it's</s>\n</r>",
    ],
    ["the same children change nothing", "<a>\n <b/>\n\n <c/>\n</a>", (a) => a.replaceChildren(a.children)],
    [
      "replaceChildren on a value",
      "<a>\n <b>x</b>\n</a>",
      (a) => a.find("b").replaceChildren(xml`<c/>`),
      "<a>\n <b><c/></b>\n</a>",
    ],
    [
      "a clone is laid out anew",
      "<a>\n <b>\n  <c/>\n </b>\n</a>",
      (a) => a.find("b").append(a.find("b").clone()),
      "<a>\n <b>\n  <c/>\n  <b>\n   <c/>\n  </b>\n </b>\n</a>",
    ],
    [
      "white space can be a value",
      "<a>\n <b>\n  <c/>\n </b>\n</a>",
      value("b", "\n"),
      "<a>\n <b>\n</b>\n</a>",
    ],
    [
      "mixed content gets none",
      "<a>x\n <b>\n  <i/>\n </b>\n</a>",
      (a) => a.find("b").append(nested()),
      "<a>x\n <b>\n  <i/>\n <c><d>1</d><e/></c></b>\n</a>",
    ],
    [
      "nor does preserved space",
      "<a xml:space='preserve'>\n <b/>\n</a>",
      (a) => a.find("b").remove(),
      "<a xml:space='preserve'>\n \n</a>",
    ],
    [
      "nor a file without indentation",
      "<a><b/></a>\n",
      (a) => a.find("b").append(nested()),
      "<a><b><c><d>1</d><e/></c></b></a>\n",
    ],
  ]));

describe("text", () =>
  table([
    [
      "is escaped, with the file's line ending",
      "<a>\r\n<b/></a>",
      value("b", "<&>'\"\r\n"),
      "<a>\r\n<b>&lt;&amp;&gt;'\"&#xD;\r\n</b></a>",
    ],
    ["does not join to ]]>", "<a>]<b/>]<b/>></a>", (a) => a.children.map((b) => b.remove()), "<a>]]&gt;</a>"],
    ["nor to CRLF", "<a>x\r<b/>\ny</a>", (a) => a.find("b").remove(), "<a>x\r\n\ny</a>"],
    [
      "keeps each of two spellings",
      "<a>&#65;<b/>A<c/></a>",
      (a) => a.find("b").remove(),
      "<a>&#65;A<c/></a>",
    ],
    ...["ISO-8859-1", "Shift_JIS"].map((name) => {
      const head = `<?xml version="1.0" encoding="${name}"?>`;
      return [
        `gets references for what ${name} lacks`,
        `${head}<a/>`,
        (a) => a.append("€", cdata("€")),
        `${head}<a>&#x20AC;&#x20AC;</a>`,
      ];
    }),
  ]));

describe("a subset", () => {
  const doctype =
    "<!DOCTYPE a [<!ENTITY t 'T'><!ENTITY e \"1<b k='&t;'>x</b>2\"><!ATTLIST a d CDATA 'D' n NMTOKEN #IMPLIED>]>";
  const inside = (name, input, change, expected) => [name, doctype + input, change, doctype + expected];
  table([
    inside(
      "only the changed reference is written out",
      "<a>&e;&t;&e;&e;</a>",
      value("b[2]", "y"),
      "<a>&e;&t;1<b k='&t;'>y</b>2&e;</a>",
    ),
    inside("references stay beside a change", "<a>&e;<c/></a>", (a) => a.find("c").remove(), "<a>&e;</a>"),
    inside("a default stays unwritten", "<a/>", (a) => a.set("d", "D").set("k", 1), '<a k="1"/>'),
    inside("until it changes", "<a/>", (a) => a.set("d", "E"), '<a d="E"/>'),
    inside("or its element is renamed", "<a/>", (a) => a.rename("z"), '<z d="D"/>'),
  ]);

  test("refuses what would not read back", () => {
    refuses(() => edit(`${doctype}<a/>`, (a) => a.unset("d")), "INVALID_CONTENT", "/a/@d");
    refuses(() => edit(`${doctype}<a/>`, (a) => a.set("n", " 1")), "INVALID_CONTENT", "/a/@n");
    refuses(
      () => edit("<!DOCTYPE a [<!ATTLIST b xmlns CDATA 'u'>]><a/>", (a) => a.subelement("b")),
      "INVALID_CONTENT",
    );
  });
});

describe("bytes", () => {
  test.each(["utf8", "utf-16le", "utf-16be", "utf-32be"])(
    "keep their mark and their order in %s",
    (encoding) => {
      const saved = (version) =>
        iconv.encode(`<P>\r\n\t<R I='é'  V='${version}' />\r\n</P>\r\n`, encoding, { addBOM: true });
      expect(Buffer.from(edit(saved(1), (root) => root.find("R").set("V", 2)))).toEqual(saved(2));
    },
  );

  test("in another encoding keep either of two codes for a character", () => {
    const saved = (text) =>
      Buffer.from(
        `<?xml version="1.0" encoding="Windows-31J"?><a k="\xED\x40\x87\x90">${text}</a>`,
        "latin1",
      );
    expect(Buffer.from(edit(saved("1"), value(".", "日é")))).toEqual(saved("\x93\xFA&#xE9;"));
    expect(Buffer.from(edit(saved("1"), value(".", "日é"), { encoding: plugIn("Windows-31J") }))).toEqual(
      saved("\x93\xFA&#xE9;"),
    );
  });
});

test("a character whose two codes differ in length keeps its own", () => {
  const saved = (k) => Buffer.from(`<a>\xA1\xC1<b k="${k}"/>\x8F\xA2\xB7</a>`, "latin1");
  expect(Buffer.from(edit(saved(1), (a) => a.find("b").set("k", 2), { encoding: plugIn("EUC-JP") }))).toEqual(
    saved(2),
  );
});

test("a promise from the change gives a promise, and its errors come out", async () => {
  const failure = new Error("mine");
  expect(await edit("<a/>", async (_, { root }) => root.set("k", await 1))).toBe('<a k="1"/>');
  await expect(edit("<a/>", () => Promise.reject(failure))).rejects.toBe(failure);
  expect(() => edit("<a/>", () => expect.fail("mine"))).toThrow("mine");
});

test("what cannot be written throws as in tostring", () => {
  const latin1 = '<?xml version="1.0" encoding="latin1"?><a><b/></a>';
  refuses(() => edit(latin1, value("b", "\0")), "INVALID_CHARACTER", "/a/b");
  refuses(() => edit(latin1, (a) => a.set("k", "\0")), "INVALID_CHARACTER", "/a/@k");
  refuses(() => edit(latin1, (a) => a.set("p:k", 1)), "UNKNOWN_PREFIX", "/a/@p:k");
  refuses(() => edit(latin1, (a) => a.rename("я")), "UNENCODABLE");
  refuses(
    () => edit(latin1, (a) => a.subelement("c", { mixed: false }).append("x", new Element("d"))),
    "MIXED_CONTENT",
    "/a/c",
  );
  refuses(() => edit(latin1, () => {}, { dropBlanks: true }), "INVALID_OPTION");
});

test("1,000 levels can be edited, and no more", () => {
  const deep = (text) => `${"<a>".repeat(1001)}${text}${"</a>".repeat(1001)}`;
  const last = (root) => root.findall(".//a").at(-1);
  expect(edit(deep("1"), (root) => value(".", 2)(last(root)))).toBe(deep("2"));
  refuses(() => edit(deep("1"), (root) => last(root).subelement("b")), "TOO_DEEP");
});

test("edit writes the new root when the old one has been wrapped", () => {
  expect(edit("<!--c--><a  k='1'/>", (a) => void new Element("w").append(a))).toBe(
    "<!--c--><w><a  k='1'/></w>",
  );
});

test("edit writes as references what a reader of XML 1.1 would refuse or change", () => {
  const text = "\x7F\x85\x9F\u2028é";
  const result = edit('<?xml version="1.1"?><a/>', (root) => root.set("k", text).append(text));
  expect(result).not.toMatch(/[\x7F-\x9F\u2028]/);
  expect(saxes(result)).toMatchObject({ attributes: [["{}k", text]], content: [text] });
});

test.each([
  ["a change", (root) => root.set("k", 2), '<a k="2">text</a>'],
  ["no change", () => {}, '<a k="1">text</a>'],
])("the caller may reuse its bytes while the function waits: %s", async (_, change, expected) => {
  const bytes = Buffer.from('<a k="1">text</a>');
  const pending = edit(bytes, async (root) => change(await root));
  bytes.fill("<");
  expect(`${Buffer.from(await pending)}`).toBe(expected);
});

test("a text that is cut up keeps the spelling of each part", () => {
  const cutUp = (p) => p.replaceChildren(p.text.split(" ").map((word) => [`${word} `, new Element("w")]));
  expect(edit("<p>&#65;a b&amp;\r\n &#x1F680;c d</p>", cutUp)).toBe(
    "<p>&#65;a <w/>b&amp;\r\n <w/>&#x1F680;c <w/>d <w/></p>",
  );
});
