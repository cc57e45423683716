// Documents in every spelling that XML allows. Each element has an attribute `n` that no other has.
import fc from "fast-check";
import { mostly, pick } from "./arbitraries.js";

const SUBSET = `<!DOCTYPE r [
<!ENTITY t "entity&#32;text"><!ENTITY none ''>
<!ENTITY m "x<i k='&t;'>in</i>y"><!ENTITY mm "<j>&m;&m;</j>">
<!ELEMENT b (#PCDATA | a)*> <!ATTLIST b d CDATA "default">
]>`;

const space = pick("", "", " ", "\n  ");
const pieces = (units) => fc.array(pick(...units), { maxLength: 4 }).map((parts) => parts.join(""));

function elements(hasSubset, indented) {
  const references = [
    "&amp;",
    "&lt;",
    "&apos;",
    "&#160;",
    "&#x20AC;",
    "&#13;",
    ...(hasSubset ? ["&t;", "&none;"] : []),
  ];
  const value = pieces(["v", " ", "é", ">", "\n", "\t", ...references]);
  const attribute = fc.tuple(pick(" ", "  ", "\n    "), space, space, pick("'", '"'), value).map(
    ([before, left, right, quote, text]) =>
      (name) =>
        `${before}${name}${left}=${right}${quote}${text}${quote}`,
  );
  const attributes = fc
    .tuple(
      fc.shuffledSubarray(["k", "l", "p:k"]),
      fc.array(attribute, { maxLength: 3 }),
      mostly(pick(""), pick(" xmlns='urn:d'", ' xmlns=""', " xmlns:p = 'urn:2'", ' xml:space="preserve"'), 4),
    )
    .map(
      ([names, spellings, special]) =>
        special + spellings.map((spell, i) => (names[i] ? spell(names[i]) : "")).join(""),
    );
  const text = pieces(["text", " ", "\n", "é", "]", "x>", "it's", ...references]);
  const misc = pick("<!-- c -->", "<!--\n-->", "<?pi  data ?>");
  return fc.letrec((tie) => ({
    element: fc
      .tuple(pick("a", "b", "p:c"), attributes, space, tie("content"), space)
      .map(([name, attributes, last, content, end]) => (indent) => {
        const inner = content(indent);
        return `<${name} n="#"${attributes}${last}${inner ? `>${inner}</${name}${end}>` : "/>"}`;
      }),
    content: fc.oneof(
      { maxDepth: 3 },
      text.map((text) => () => text),
      fc
        .array(fc.tuple(mostly(tie("element"), misc, 5), mostly(pick("\n"), pick("\n\n", " \n"), 5)), {
          minLength: 1,
          maxLength: 4,
        })
        .map((lines) => (indent) => {
          const start = (lineBreak, indent) => (indented ? lineBreak + indent : "");
          return (
            lines
              .map(
                ([item, lineBreak]) =>
                  start(lineBreak, `${indent}  `) + (item.call ? item(`${indent}  `) : item),
              )
              .join("") + start("\n", indent)
          );
        }),
      fc
        .array(
          fc.oneof(
            tie("element"),
            text,
            misc,
            pick("<![CDATA[<\n]]>", ...(hasSubset ? ["&m;", "&mm;"] : [])),
          ),
          { maxLength: 5 },
        )
        .map((items) => (indent) => items.map((item) => (item.call ? item(indent) : item)).join("")),
    ),
  }));
}

/** The text of a document, without an XML declaration. */
export const spelledDocument = fc
  .tuple(
    fc.boolean(),
    fc.boolean(),
    pick("\n", "\n", "\r\n", "\r"),
    pick("", "<!-- licence -->\n"),
    pick("", "\n", "\n<?end?>\n"),
  )
  .chain(([hasSubset, indented, lineEnd, before, after]) =>
    fc.array(elements(hasSubset, indented).element, { minLength: 1, maxLength: 3 }).map((children) => {
      let count = 0;
      const lines =
        children.map((child) => (indented ? "\n  " : "") + child("  ")).join("") + (indented ? "\n" : "");
      return `${before}${hasSubset ? SUBSET : ""}<r n="#" xmlns:p="urn:p">${lines}</r>${after}`
        .replaceAll('n="#"', () => `n="${count++}"`)
        .replaceAll("\n", lineEnd);
    }),
  );
