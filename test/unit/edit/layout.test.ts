// What a careful person would have committed.
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { canonical, comment, Element, edit, parse, parseFragment, xml } from "../../../src/index.js";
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

describe("white space that may be text", () => {
  const PRESERVED = '<!DOCTYPE r [<!ATTLIST pre xml:space CDATA "preserve">]>';
  const append = (text) => (r) => r.append(parseFragment(text));
  const appendClone = (change) => (r) => r.append(change(r.children[0].clone().rename("t")));
  rows([
    [
      "in an element that held text",
      "<r>| <s>x</s>|</r>",
      (r) => r.find("s").replaceChildren(parseFragment("<b><i>Save</i></b>")),
      "<r>| <s><b><i>Save</i></b></s>|</r>",
    ],
    [
      "in one that held CDATA",
      "<r>| <s><![CDATA[x]]></s>|</r>",
      (r) => r.find("s").replaceChildren(xml`<b/>`),
      "<r>| <s><b/></s>|</r>",
    ],
    [
      "in one that held a space",
      "<r>| <sep> </sep>|</r>",
      (r) => r.find("sep").append(comment("c")),
      "<r>| <sep> <!--c--></sep>|</r>",
    ],
    [
      "round a comment in an empty element",
      "<r>| <v/>|</r>",
      (r) => r.find("v").append(comment("c")),
      "<r>| <v><!--c--></v>|</r>",
    ],
    [
      "in a clone",
      '<r>| <s><g id="1">Save</g></s>|</r>',
      appendClone((t) => t),
      '<r>| <s><g id="1">Save</g></s>| <t><g id="1">Save</g></t>|</r>',
    ],
    [
      "in a clone of text that gets markup",
      "<r>| <s>x</s>|</r>",
      appendClone((t) => t.replaceChildren(xml`<b/>`)),
      "<r>| <s>x</s>| <t><b/></t>|</r>",
    ],
    [
      "between a clone's children that touch",
      "<r>| <s>|  <a/><b/>| </s>|</r>",
      appendClone((t) => t),
      "<r>| <s>|  <a/><b/>| </s>| <t>|  <a/><b/>| </t>|</r>",
    ],
    [
      "but an indented clone gives a new child a line",
      "<r>| <s>|  <a/>| </s>|</r>",
      appendClone((t) => t.append(xml`<b/>`)),
      "<r>| <s>|  <a/>| </s>| <t>|  <a/>|  <b/>| </t>|</r>",
    ],
    [
      "where a namesake holds text",
      "<r>| <seg>Hello <ph/></seg>|</r>",
      append("<seg><ph/><ph/></seg>"),
      "<r>| <seg>Hello <ph/></seg>| <seg><ph/><ph/></seg>|</r>",
    ],
    [
      "also in an empty element",
      "<r>| <s>x</s>| <s/>|</r>",
      (r) => r.children[1].subelement("b"),
      "<r>| <s>x</s>| <s><b/></s>|</r>",
    ],
    [
      "where a namesake elsewhere keeps to one line",
      "<r>| <u>|  <s><g/></s>| </u>|</r>",
      append("<u><s><g/></s></u>"),
      "<r>| <u>|  <s><g/></s>| </u>| <u>|  <s><g/></s>| </u>|</r>",
    ],
    [
      "a value that equals an old gap",
      "<r>|\t<a>|\t\t<b/>|\t</a>|</r>",
      (r) => Object.assign(r.find("a"), { textContent: "\n\t\t" }),
      "<r>|\t<a>|\t\t</a>|</r>",
    ],
    [
      "under xml:space from the subset",
      `${PRESERVED}<r>| <a/>|</r>`,
      append("<pre><b><i/></b></pre>"),
      `${PRESERVED}<r>| <a/>| <pre><b><i/></b></pre>|</r>`,
    ],
    [
      "equal text keeps its spelling",
      "<r>&#49;<![CDATA[2]]><!--c-->3</r>",
      (r) => Object.assign(r, { text: "123" }),
      "<r>&#49;<![CDATA[2]]><!--c-->3</r>",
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
      "<r>| <a><b/></a>|</r>",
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
    [
      "replace changes only the declaration's value",
      "<p:r  xmlns:p = 'urn:1' p:k='1'>| <p:a   xmlns='urn:d'>&#65;<b/></p:a>||</p:r>",
      (r) =>
        r
          .registerNamespace("p", "urn:2", { replace: true })
          .children[0].registerNamespace("", "urn:e", { replace: true }),
      "<p:r  xmlns:p = 'urn:2' p:k='1'>| <p:a   xmlns='urn:e'>&#65;<b/></p:a>||</p:r>",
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
