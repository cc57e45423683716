// Inputs that are built to exhaust memory, time or the stack. Each runs in a process with a small heap.
import { expect, test } from "vitest";
import { PROJECT, run } from "../../support/run.mjs";

const PRELUDE = `
  import { canonical, edit, Element, parse, records, xpath } from "maxml";
  
  const list = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");
  const count = async (iterable) => { let n = 0; for await (const _ of iterable) n++; return n; };
  const padded = (subset, content) => "<!DOCTYPE r [" + subset + "]><r>" + content + "<!--" + " ".repeat(2e6) + "--></r>";
  const uri = (last) => "urn:" + "u".repeat(7995) + last;
  const chain = (length) => "<!ENTITY e0 'x'>" + list(length, (i) => "<!ENTITY e" + (i + 1) + " '&e" + i + ";'>");`;

/** What `attempt` gives in a process of its own, or the code of its error. */
function resultOf(attempt, heap) {
  const program = `${PRELUDE}
    Promise.resolve().then(${attempt}).catch((error) => error.code ?? String(error)).then((result) => console.log(JSON.stringify(result)));`;
  const flags = [`--max-old-space-size=${heap}`, "--input-type=module", "-e", program];
  return JSON.parse(run(process.execPath, flags, { cwd: PROJECT, timeout: 100_000 }).stdout);
}

test.each([
  [
    "an entity of elements",
    `parse(padded("<!ENTITY e '" + "<a/>".repeat(500) + "'>", "&e;".repeat(9000)))`,
    "TOO_LARGE",
  ],
  [
    "an entity of attributes",
    `parse(padded("<!ENTITY e '<a" + list(200, (i) => " k" + i + '=""') + "/>'>", "&e;".repeat(9000)))`,
    "TOO_LARGE",
  ],
  [
    "an entity of comments, in edit",
    `edit(padded("<!ENTITY e '" + "<?p?>".repeat(400) + "'>", "&e;".repeat(9000)), () => {})`,
    "TOO_LARGE",
  ],
  [
    "an entity of elements, in records",
    `count(records(padded("<!ENTITY e '" + "<a/>".repeat(500) + "'>", "&e;".repeat(9000)), "."))`,
    "TOO_LARGE",
  ],
  [
    "defaults on many elements",
    `parse(padded("<!ATTLIST a" + list(300, (i) => " k" + i + " CDATA ''") + ">", "<a/>".repeat(9000)))`,
    "TOO_LARGE",
  ],
  [
    "an entity that a default uses before what it refers to is declared",
    `parse("<!DOCTYPE r [<!ENTITY a '&b;'><!ATTLIST r k CDATA '&a;'><!ENTITY b 'late'>]><r l='&a;'>&a;</r>", { entities: { b: "early" } }).root.toString()`,
    '<r l="late" k="early">late</r>',
  ],
  [
    "a bomb behind such an entity",
    `parse("<!DOCTYPE r [<!ENTITY a '&b;'><!ATTLIST r k CDATA '&a;'><!ENTITY b '" + "x".repeat(1e5) + "'>]><r>" + "&a;".repeat(1e4) + "</r>", { entities: { b: "" } })`,
    "TOO_LARGE",
  ],
  [
    "a chain of 900 entities, used 1,500 times",
    `edit(padded(chain(900), "<a>&e900;</a>".repeat(1500)), (root) => root.children.map((a) => a.append("y"))).split("&e900;y").length`,
    1501,
  ],
  [
    "500,000 elements in edit, at 300 bytes each",
    `edit("<r>" + "<a/>".repeat(5e5) + "</r>", (root) => root.find("a").set("k", 1)).length`,
    2_000_013,
    150,
  ],
  [
    "a value of 20 million tabs",
    `parse('<a k="' + "\\t".repeat(2e7) + '"/>').root.get("k") === " ".repeat(2e7)`,
    true,
  ],
  [
    "such a value made of tokens",
    `parse('<!DOCTYPE a [<!ATTLIST a k NMTOKENS #IMPLIED>]><a k="' + "x\\t\\t".repeat(5e6) + '"/>').root.get("k").length`,
    9_999_999,
  ],
  [
    "text of 70 million CRs",
    `parse("<a>" + "\\r".repeat(7e7) + "</a>").root.text === "\\n".repeat(7e7)`,
    true,
    1024,
  ],
  [
    "a comment of 20 million CRs",
    `parse("<a><!--" + "\\r".repeat(2e7) + "--></a>").root.nodes[0].text.length`,
    2e7,
  ],
  ["5 million references", `parse("<a>" + "&lt;".repeat(5e6) + "</a>").root.text.length`, 5e6],
  [
    "a million repairs",
    `parse(Buffer.from("<a>" + "&\\x92\\0".repeat(333_333) + "</a>", "latin1"), { repair: true }).root.text.length`,
    999_999,
  ],
  [
    "a long URI on 5,000 attributes",
    `canonical(parse(String(parse('<a xmlns:p="' + uri(1) + '" xmlns:q="' + uri(2) + '"' + list(5000, (i) => " " + "pq"[i % 2] + ":k" + i + '=""') + "/>")))).length`,
    69_919,
  ],
  [
    "a long URI on 200,000 elements",
    `String(parse('<r xmlns:p="' + uri(1) + '" xmlns:q="' + uri(2) + '">' + '<a p:k="" q:k=""/>'.repeat(2e5) + "</r>").root).length`,
    3_616_029,
  ],
  [
    "a name of 10 million letters",
    `parse(String(new Element("é".repeat(1e7)))).root.findall("é".repeat(1e7)).length`,
    0,
  ],
  [
    "edit, 999 levels deep",
    `edit(list(999, (i) => " ".repeat(i) + "<a>\\n") + list(999, (i) => " ".repeat(998 - i) + "</a>\\n"), (root) => root.findall(".//a").at(-1).subelement("b")).includes(" ".repeat(999) + "<b/>")`,
    true,
  ],
  [
    "replaceChildren with 50,000 lines in edit",
    `edit("<r>" + "\\n<a/>".repeat(5e4) + "</r>", (root) => root.replaceChildren(root.children.toReversed().map((a) => ["\\n", a]))).length`,
    250_007,
  ],
  [
    "a text of 20 MB in chunks of 100 bytes",
    `count(records(function* () { yield "<r><a>"; for (let i = 0; i < 2e5; i++) yield "x".repeat(100); yield "</a></r>"; }(), "a"))`,
    1,
  ],
  [
    "xpath on 100,000 siblings",
    `["//a//b", "//a[last()]", "//a/following-sibling::*[1]", "//a/preceding-sibling::*[1]", "//b | //a", "//a/following::b", "//a[. = //b]", "//a[not(. > //b)]"].map(((root) => (each) => xpath(root, each).elements.length)(parse("<r>" + "<a><b/></a>".repeat(1e5) + "</r>")))`,
    [1e5, 1, 99_999, 99_999, 2e5, 99_999, 1e5, 1e5],
  ],
])("%s", (_, attempt, expected, heap = 256) => {
  expect(resultOf(`() => ${attempt}`, heap)).toEqual(expected);
});
