import { describe } from "vitest";
import {
  cdata,
  comment,
  Document,
  Element,
  encodeName,
  instruction,
  Namespace,
  parse,
  raw,
  tags,
  xhtml,
  xml,
} from "../../../src/index.js";
import { follow, swap } from "../../support/messages.js";

const a = (options) => new Element("a", options);
const withDoctype = (doctype) => new Document(a(), { doctype });

describe("building", () => {
  const loop = a();
  follow([
    swap(
      "encodeName()",
      (name) => new Element(name),
      "unit price",
      encodeName("unit price"),
      "<unit_x0020_price/>",
    ),
    swap("at least one character", encodeName, "", "1", "_x0031_"),
    swap("join an array", (value) => a().set("k", value), [1, 2], [1, 2].join(" "), '<a k="1 2"/>'),
    [
      "append takes elements, nodes",
      () => a({ text: cdata("x") }),
      () => a().append(cdata("x")),
      "<a><![CDATA[x]]></a>",
    ],
    swap("document.root", (content) => a().append(content), parse("<b/>"), parse("<b/>").root, "<a><b/></a>"),
    swap('attributes go under "attributes"', a, { id: 1 }, { attributes: { id: 1 } }, '<a id="1"/>'),
    swap(
      "the namespace option",
      (options) => new Element("p:a", options),
      {},
      { namespace: "urn:p" },
      '<p:a xmlns:p="urn:p"/>',
    ),
    [
      "registerNamespace()",
      () => xml`<p:a/>`,
      () => xml`<p:a/>`.registerNamespace("p", "urn:p"),
      '<p:a xmlns:p="urn:p"/>',
    ],
    swap(
      "a prefix of its own",
      (name) => xml`<a xmlns:p="urn:1"/>`.set(name, "urn:2"),
      "xmlns:p",
      "xmlns:q",
      '<a xmlns:p="urn:1" xmlns:q="urn:2"/>',
    ),
    [
      "give an element the namespace option",
      () => Element.registerNamespace("", "urn:d"),
      () => a({ namespace: "urn:d" }),
      '<a xmlns="urn:d"/>',
    ],
    swap(
      "give the URI once",
      (namespace) => new Element("{urn:1}a", { namespace }),
      "urn:2",
      undefined,
      '<ns1:a xmlns:ns1="urn:1"/>',
    ),
    swap(
      "use an XML name without a colon",
      (prefix) => new Namespace(prefix, "urn:p").prefix,
      "p:",
      "p",
      "p",
    ),
    swap("a prefix needs a URI", (uri) => new Namespace("p", uri).uri, "", "urn:p", "urn:p"),
    swap("trim it", (namespace) => a({ namespace }), " urn:d", "urn:d", '<a xmlns="urn:d"/>'),
    swap("add a clone() of it", (child) => loop.append(child), loop, loop.clone(), "<a><a/></a>"),
    swap(
      "append it to one first",
      (element) => element.after("x").root,
      a(),
      new Element("r").subelement("a"),
      "<r><a/>x</r>",
    ),
    ["call child.remove()", () => loop.remove(loop.subelement("b")), () => loop.find("b").remove(), "<b/>"],
    swap("add a space after the dash", (text) => a().append(comment(text)), "x-", "x- ", "<a><!--x- --></a>"),
    swap(
      "put a space between the two",
      (data) => a().append(instruction("pi", data)),
      "?>",
      "? >",
      "<a><?pi ? >?></a>",
    ),
    [
      "the declaration option",
      () => instruction("xml"),
      () => a().tostring({ declaration: true }).length,
      "42",
    ],
    swap(
      "give a systemId too",
      withDoctype,
      { publicId: "p" },
      { publicId: "p", systemId: "s" },
      '<!DOCTYPE a PUBLIC "p" "s"><a/>',
    ),
    swap(
      "percent-encode them",
      (systemId) => withDoctype({ systemId }),
      "'\"",
      "'%22",
      `<!DOCTYPE a SYSTEM "'%22"><a/>`,
    ),
    swap(
      "pass it as raw(...)",
      (subset) => withDoctype({ subset }),
      "<!--c-->",
      raw("<!--c-->"),
      "<!DOCTYPE a [<!--c-->]><a/>",
    ),
    swap("make them agree", (name) => withDoctype({ name }), "b", "a", "<!DOCTYPE a><a/>"),
    swap(
      "only comment() and instruction()",
      (node) => new Document(a(), { after: [node] }),
      "c",
      comment("c"),
      "<a/><!--c-->",
    ),
    swap("add it there", (names) => tags(null, names).b(), ["a"], ["a", "b"], "<b/>"),
    ['use new Element("then")', () => tags(null, ["then"]), () => new Element("then"), "<then/>"],
    swap(
      'an XHTML page needs "html"',
      (name) => xhtml.document(new Element(name)).root.name,
      "a",
      "html",
      "html",
    ),
    swap(
      "move that part into",
      (code) => xhtml.script(code).name,
      "t`</script>`",
      `t\`$\{"</script>"}\``,
      "script",
    ),
  ]);
});
