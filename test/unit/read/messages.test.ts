import japanese from "encoding-japanese";
import { describe } from "vitest";
import { edit, parse, parseFragment } from "../../../src/index.js";
import { follow, swap } from "../../support/messages.js";
import { plugIn } from "../../support/parse.js";

const latin1 = (text) => Buffer.from(text, "latin1");
const textOf = (input, options) => parse(input, options).root.textContent;

describe("reading", () => {
  const declared = (name, content) => latin1(`<?xml version="1.0" encoding="${name}"?><a>${content}</a>`);
  const withOptions = (advice, input, options, expected) =>
    swap(advice, (each) => textOf(input, each), {}, options, expected);
  const jis = {
    name: "ISO-2022-JP",
    encode: (text) => Uint8Array.from(japanese.convert(japanese.stringToCode(text), "JIS", "UNICODE")),
    decode: (bytes) => japanese.codeToString(japanese.convert(bytes, "UNICODE", "JIS")),
  };
  follow([
    swap("must be written &amp;", textOf, "<a>&</a>", "<a>&amp;</a>", "&"),
    swap("must be written &lt;", textOf, "<a>< </a>", "<a>&lt; </a>", "< "),
    swap("write ]]&gt;", textOf, "<a>]]></a>", "<a>]]&gt;</a>", "]]>"),
    swap("write &lt;, or close its quotes", parse, '<a k="<"/>', '<a k="&lt;"/>', '<a k="&lt;"/>'),
    swap("write &#x1F600;", textOf, "<a>&#55357;&#56832;</a>", "<a>&#x1F600;</a>", "😀"),
    swap("remove the reference", textOf, "<a>x&#1;</a>", "<a>x</a>", "x"),
    swap(
      "put a space between the dashes",
      parse,
      "<a><!-- -- --></a>",
      "<a><!-- - - --></a>",
      "<a><!-- - - --></a>",
    ),
    swap("end it with ]]>", textOf, "<a><![CDATA[x</a>", "<a><![CDATA[x]]></a>", "x"),
    swap("remove one", parse, '<a k="1" k="2"/>', '<a k="1"/>', '<a k="1"/>'),
    swap('add xmlns:p="..."', parse, "<p:a/>", '<p:a xmlns:p="urn:p"/>', '<p:a xmlns:p="urn:p"/>'),
    swap(
      "or any blank line",
      parse,
      latin1('\n<?xml version="1.0" encoding="latin1"?><a>\xE9</a>'),
      declared("latin1", "\xE9"),
      "<a>é</a>",
    ),
    swap(
      "write it as a reference",
      textOf,
      '<!DOCTYPE a [<!ENTITY e "%">]><a>&e;</a>',
      '<!DOCTYPE a [<!ENTITY e "&#37;">]><a>&e;</a>',
      "%",
    ),
    ["use parseFragment()", () => parse("<a/><b/>"), () => parseFragment("<a/><b/>"), "<a/>,<b/>"],
    swap("read the file, and pass its content", parse, "data/a.xml", "<a/>", "<a/>"),
    withOptions("the option entities", "<a>&own;</a>", { entities: { own: "x" } }, "x"),
    withOptions("or use the option repair", "<a>Q&A</a>", { repair: true }, "Q&A"),
    withOptions('such as "windows-1252"', latin1("<a>\x80</a>"), { encoding: "windows-1252" }, "€"),
    withOptions(
      "a plug-in that has this character",
      declared("Big5-HKSCS", "\x88\x66"),
      { encoding: plugIn("Big5-HKSCS") },
      "Ê",
    ),
    withOptions(
      "or { name, encode, decode }",
      declared("IBM437", "\x82"),
      { encoding: plugIn("IBM437") },
      "é",
    ),
    withOptions("or give the option encoding", declared("UTF-16", "x"), { encoding: "utf-8" }, "x"),
    swap(
      "has states",
      (options) => textOf(edit(declared("ISO-2022-JP", ""), (root) => root.append("日"), options)),
      {},
      { encoding: jis },
      "日",
    ),
  ]);
});
