// What a careful person would have committed.
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { canonical, comment, Element, edit, parse, xml } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";

/** Rows of a name, the input, the change and the result. `|` stands for a line break, and each kind of line ending is tried. */
function rows(list) {
  test.each(list)("%s", (_, input, change, expected) => {
    for (const newline of ["\n", "\r\n"])
      expect(edit(input.replaceAll("|", newline), change)).toBe(expected.replaceAll("|", newline));
  });
}

const sorted = (root) => root.replaceChildren(root.children.toSorted((a, b) => a.name.localeCompare(b.name)));

describe("lines", () => {
  rows([
    [
      "a new element among spaced siblings",
      "<r>| <a/>|| <a/>|</r>",
      (r) => r.subelement("b"),
      "<r>| <a/>|| <a/>|| <b/>|</r>",
    ],
    [
      "a new first element among them",
      "<r>| <a/>|| <a/>|</r>",
      (r) => r.insert(0, xml`<b/>`),
      "<r>| <b/>|| <a/>|| <a/>|</r>",
    ],
    [
      "siblings that are only partly spaced",
      "<r>| <a/>|| <a/>| <a/>|</r>",
      (r) => r.subelement("a"),
      "<r>| <a/>|| <a/>| <a/>| <a/>|</r>",
    ],
    [
      "a new element is spaced inside as its namesake is",
      "<r>| <g>|  <a/>||  <b/>|  <b/>| </g>|</r>",
      (r) => r.append(xml`<g><a/><b/><b/></g>`),
      "<r>| <g>|  <a/>||  <b/>|  <b/>| </g>| <g>|  <a/>||  <b/>|  <b/>| </g>|</r>",
    ],
    [
      "a removed element takes the smaller gap",
      "<r>| <a/>| <b/>|| <c/>|</r>",
      (r) => r.find("b").remove(),
      "<r>| <a/>|| <c/>|</r>",
    ],
    [
      "a removed last element leaves no blank line",
      "<r>| <a/>|| <b/>|</r>",
      (r) => r.find("b").remove(),
      "<r>| <a/>|</r>",
    ],
    [
      "sorting leaves the gaps in place",
      "<r>| <c/>|| <b/>| <a/>|</r>",
      sorted,
      "<r>| <a/>|| <b/>| <c/>|</r>",
    ],
    [
      "a space between two words stays",
      "<p>| <b>1</b><i/> <b>2</b>|</p>",
      (r) => r.find("i").remove(),
      "<p>| <b>1</b> <b>2</b>|</p>",
    ],
    [
      "the program's own white space stays",
      "<r>| <a/>|</r>",
      (r) => r.find("a").after(" ", xml`<b/>`),
      "<r>| <a/> <b/>|</r>",
    ],
    [
      "assigned white space stays",
      "<r>| <a/>|</r>",
      (r) => Object.assign(r, { text: "  " }),
      "<r>  <a/>|</r>",
    ],
    [
      "a comment stays on its element's line",
      "<r>| <a/> <!--why-->|</r>",
      (r) => r.find("a").after(xml`<b/>`),
      "<r>| <a/> <!--why-->| <b/>|</r>",
    ],
    [
      "a new comment gets a line",
      "<r>| <a/>|</r>",
      (r) => r.find("a").before(comment("c")),
      "<r>| <!--c-->| <a/>|</r>",
    ],
  ]);
});

describe("depth", () => {
  rows([
    [
      "a moved element shifts, but its text, values and comments do not",
      '<r>| <g>|  <x/>| </g>| <a k="1| 2"|    l="3">|  <t>1|  2</t>|  <!--1|  2-->| </a>|</r>',
      (r) => r.find("g").append(r.find("a")),
      '<r>| <g>|  <x/>|  <a k="1| 2"|     l="3">|   <t>1|  2</t>|   <!--1|  2-->|  </a>| </g>|</r>',
    ],
    [
      "an emptied element takes the file's form",
      "<r><a>x</a><b /></r>",
      (r) => Object.assign(r.find("a"), { text: null }),
      "<r><a /><b /></r>",
    ],
    [
      "text that gives way to an element leaves no line behind",
      "<r>| <a>x|y</a>|</r>",
      (r) => r.find("a").replaceChildren(xml`<b/>`),
      "<r>| <a>|  <b/>| </a>|</r>",
    ],
    [
      "empty text keeps the end tag",
      "<r><a>x</a><b /></r>",
      (r) => Object.assign(r.find("a"), { text: "" }),
      "<r><a></a><b /></r>",
    ],
  ]);
});

describe("attributes", () => {
  rows([
    [
      "a new tag wraps as its namesakes do",
      '<r>| <a|   k="1"|   l="2"/>|</r>',
      (r) => r.append(xml`<a k="3" l="4"/>`),
      '<r>| <a|   k="1"|   l="2"/>| <a|   k="3"|   l="4"/>|</r>',
    ],
    [
      "so does a clone",
      '<r>| <a k="1"|    l="2"/>|</r>',
      (r) => r.append(r.find("a").clone()),
      '<r>| <a k="1"|    l="2"/>| <a k="1"|    l="2"/>|</r>',
    ],
    [
      "a new attribute goes where namesakes have it",
      '<r><a k="" l="" m=""/><a k="" m=""/></r>',
      (r) => r.children[1].set("l", 1).set("z", 2),
      '<r><a k="" l="" m=""/><a k="" l="1" m="" z="2"/></r>',
    ],
    [
      "a new declaration follows the old ones",
      '<r xmlns:p="urn:p" k="1"/>',
      (r) => r.set("xmlns:q", "urn:q"),
      '<r xmlns:p="urn:p" xmlns:q="urn:q" k="1"/>',
    ],
    ["quotes and the spaces round = follow", "<r k = '1'/>", (r) => r.set("l", 2), "<r k = '1' l = '2'/>"],
  ]);
});

describe("values", () => {
  const replace = (from, to) => (r) => Object.assign(r, { text: r.text.replace(from, to) });
  rows([
    [
      "the ends of a text keep their spelling",
      "<r>&#169; &quot;2024&quot;|&#x41;</r>",
      replace("2024", "2025"),
      "<r>&#169; &quot;2025&quot;|&#x41;</r>",
    ],
    [
      "the ends of a value keep their line breaks",
      '<r k="a&#59;| b| c"/>',
      (r) => r.set("k", r.get("k").replace("b", "x")),
      '<r k="a&#59;| x| c"/>',
    ],
    ["pieces do not join into ]]>", "<r>]]x></r>", replace("x", ""), "<r>]]&gt;</r>"],
    [
      "one CDATA section stays one",
      "<r><![CDATA[<old>]]></r>",
      replace("old", "new & <b"),
      "<r><![CDATA[<new & <b>]]></r>",
    ],
    ["a private-use character becomes a reference", "<r>x</r>", replace("x", "\uE000"), "<r>&#xE000;</r>"],
  ]);
});

test.each([
  ["Shift_JIS", "表"],
  ["EUC-JP", "表"],
  ["GBK", "汉"],
  ["GB18030", "汉"],
  ["Big5", "漢"],
  ["EUC-KR", "한"],
  ["windows-949", "똠"],
  ["IBM866", "я"],
  ["TIS-620", "ก"],
  ["macintosh", "é"],
])("%s is edited without a plug-in", (name, letter) => {
  const saved = (content) =>
    iconv.encode(`<?xml version="1.0" encoding="${name}"?><a k='${letter}'>${content}</a>`, name);
  const rocket = name === "GB18030" ? "🚀" : "&#x1F680;";
  expect(Buffer.from(edit(saved(letter), (root) => root.append(`${letter}🚀`)))).toEqual(
    saved(letter + letter + rocket),
  );
});

describe("layout: false", () => {
  test("gives the canonical form that the callback saw", () => {
    let inside = "";
    const change = (root, document) => {
      root.find("a").remove();
      root.find("b").subelement("p:c", { namespace: "urn:p" }).append(new Element("d"));
      inside = canonical(document);
    };
    const result = edit("<r>\n  <a/>\n  <b  k='1'/>\n</r>", change, { layout: false });
    expect(canonical(parse(result))).toBe(inside);
    expect(result).toContain("<r>\n  \n  <b  k='1'");
  });

  test("refuses a new element that a default would change", () => {
    const text = '<!DOCTYPE r [<!ATTLIST a k CDATA "d">]><r/>';
    refuses(
      () => edit(text, (root) => root.subelement("a"), { layout: false }),
      "INVALID_CONTENT",
      "/r/a/@k",
    );
  });
});
