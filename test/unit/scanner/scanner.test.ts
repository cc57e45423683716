// The productions and constraints of XML 1.0 and of Namespaces in XML, one by one.
import { describe, expect, test } from "vitest";
import { parse } from "../../../src/index.js";
import { refusal } from "../../support/errors.js";

const inSubset = (subset, root = "<a/>") => `<!DOCTYPE a [${subset}]>${root}`;
const inRoot = (content) => `<a>${content}</a>`;
const withValue = (value) => `<a k=${value}/>`;
const declared = (declaration) => `<?xml${declaration}?><a/>`;

/** For each production: what it accepts, and what it refuses. */
const PRODUCTIONS = {
  document: [
    ["<a/>", " <!--c--> <?p?> <a/> <!--c--> <?p?>\n"],
    ["", " ", "<!--c-->", "<a/><a/>", "x<a/>", "<a/>x", "<a/>&#32;", "<![CDATA[]]><a/>", "<a/><!DOCTYPE a>"],
  ],
  Char: [
    ["\t\n\r \uD7FF\uE000\uFFFD\u{10000}\u{10FFFF}\x7F\x85"].map(inRoot),
    ["\0", "\x0C", "\x1F", "\uD800", "\uDC00\uD800", "\uFFFE", "<!--\uFFFF-->", "<?p \x01?>"].map(inRoot),
  ],
  Name: [
    ["<_-.9\xB7\u0300/>", "<\u{10000}\u2070/>", "<名/>"],
    ["<-a/>", "<9/>", "<\xB7/>", "<a\xD7/>", "<\u{F0000}/>", "<a\xA0/>", "< a/>", "<>"],
  ],
  CharData: [
    ["]]", "]>", "] ]>", "]]&gt;", "]&#93;>", ">\"'"].map(inRoot),
    ["]]>", "]]]>", "a < b", "a & b"].map(inRoot),
  ],
  Comment: [
    ["<!---->", "<!-- - <&> -->"].map(inRoot),
    ["<!-- -- -->", "<!-- --->", "<!-->", "<!- -->"].map(inRoot),
  ],
  PI: [
    ["<?p?>", "<?p ?>", "<?xml-x ??>", "<?p\n<&?>"].map(inRoot),
    ["<??>", "<? p?>", "<?p?x?>", "<?XmL?>", "<?xml ?>", "<?a:b?>", "<?p"].map(inRoot),
  ],
  CDSect: [
    ["<![CDATA[]]>", "<![CDATA[<&]]]>"].map(inRoot),
    ["<![cdata[]]>", "<![CDATA []]>", "<![CDATA[]>"].map(inRoot),
  ],
  XMLDecl: [
    [' version="1.0"', "\tversion = '1.1' ", ' version="1.0" encoding="x" standalone="no"'].map(declared),
    [
      "",
      ' encoding="x"',
      ' version="2.0"',
      ' version="1."',
      " version='1.0\"",
      ' version="1.0"encoding="x"',
      ' version="1.0" encoding="8"',
      ' version="1.0" standalone="YES"',
      ' version="1.0" standalone="no" encoding="x"',
    ].map(declared),
  ],
  doctypedecl: [
    [
      "<!DOCTYPE b><a/>",
      "<!DOCTYPE a[] ><a/>",
      "<!DOCTYPE a SYSTEM ''[]><a/>",
      `<!DOCTYPE a PUBLIC "-'" 'x'><a/>`,
    ],
    [
      "<!DOCTYPEa><a/>",
      "<!doctype a><a/>",
      "<!DOCTYPE a SYSTEM><a/>",
      "<!DOCTYPE a PUBLIC 'p'><a/>",
      "<!DOCTYPE a PUBLIC 'p''s'><a/>",
      "<!DOCTYPE a PUBLIC '{' 's'><a/>",
      "<!DOCTYPE a><!DOCTYPE a><a/>",
      "<!DOCTYPE a [<a/>",
      inSubset("<![INCLUDE[]]>"),
      inSubset("&e;"),
    ],
  ],
  "STag and ETag": [
    ["<a\n></a\n>", "<a k = '1'\tl=\"\" />"],
    [
      "<a>",
      "</a>",
      "<a></A>",
      "<a></ab>",
      "<ab></a>",
      "<a></ a>",
      "<a></a k=''>",
      "<a/ >",
      "<a><b></a></b>",
      "<a k/>",
      "<a k=''l=''/>",
      "<a k='' k=''/>",
      `<a ${Array.from({ length: 40 }, (_, i) => `k${i % 39}=''`).join(" ")}/>`,
    ],
  ],
  AttValue: [
    [`"'>]]>"`, "'\"'", "'&lt;&#60;'"].map(withValue),
    ["1", "'<'", "'&'", "'", "'\""].map(withValue),
  ],
  CharRef: [
    ["&#9;", "&#0000065;", "&#x10fFfF;"].map(inRoot),
    ["&#0;", "&#xD800;", "&#xFFFE;", "&#x110000;", "&#X41;", "&#;", "&#x;", "&#65", "&#1e2;"].map(inRoot),
  ],
  elementdecl: [
    ["EMPTY", "ANY ", "(#PCDATA)", "( #PCDATA )*", "(#PCDATA | b|c)*", "(b)", "(b?, (c | d*)+ )?"].map(
      (model) => inSubset(`<!ELEMENT a ${model}>`),
    ),
    [
      "",
      "any",
      "b",
      "()",
      "(b,)",
      "(b|c,d)",
      "(b) *",
      "(b *)",
      "(#PCDATA|b)",
      "(#PCDATA)+",
      "(b|#PCDATA)*",
      "((#PCDATA))",
      "(#PCDATA,b)*",
    ].map((model) => inSubset(`<!ELEMENT a ${model}>`)),
  ],
  AttlistDecl: [
    [
      "",
      "k ID #IMPLIED l IDREFS #REQUIRED ",
      "k (1|-b| c ) 'c'",
      "k NOTATION (n|m) #FIXED 'n'",
      "k ENTITIES ''",
    ].map((rest) => inSubset(`<!ATTLIST a ${rest}>`)),
    [
      "k",
      "k CDATA",
      "k NAME ''",
      "k CDATA''",
      "k () ''",
      "k (a,b) ''",
      "k NOTATION(n) ''",
      "k NOTATION (1) ''",
      "k CDATA #FIXED",
      "k CDATA '<'",
      "k CDATA ''l CDATA ''",
    ].map((rest) => inSubset(`<!ATTLIST a ${rest}>`)),
  ],
  EntityDecl: [
    ["e '<&u;&#37;'", "% e ''", "e SYSTEM 's' NDATA n", "% e PUBLIC 'p' 's' "].map((rest) =>
      inSubset(`<!ENTITY ${rest}>`),
    ),
    [
      "e",
      "e'x'",
      "%e ''",
      "e '&'",
      "e '%p;'",
      "e '&#0;'",
      "a:b ''",
      "% e SYSTEM 's' NDATA n",
      "e SYSTEM 's'NDATA n",
      "e 'x' NDATA n",
      "e PUBLIC 'p'",
    ].map((rest) => inSubset(`<!ENTITY ${rest}>`)),
  ],
  NotationDecl: [
    ["n SYSTEM 's'", "n PUBLIC 'p' ", "n PUBLIC 'p' 's'"].map((rest) => inSubset(`<!NOTATION ${rest}>`)),
    ["n", "n 's'", "a:b SYSTEM 's'"].map((rest) => inSubset(`<!NOTATION ${rest}>`)),
  ],
  PEReference: [
    ["%unread;", "<!ENTITY % p '<!--c--> '>%p;%p;"].map((subset) => inSubset(subset)),
    [
      "% p;",
      "%p",
      "<!ENTITY % p '<!ELEMENT a'>%p; ANY>",
      "<!ENTITY % p '&#37;p;'>%p;",
      "<!ENTITY % p ']>'>%p;",
      "<!ENTITY % p 'ANY'><!ELEMENT a %p;>",
    ].map((subset) => inSubset(subset)),
  ],
  "parsed entities": [
    [inSubset("<!ENTITY e '&e;'>"), inSubset("<!ENTITY e '<!--&e;-->'>", inRoot("&e;"))],
    [
      ...["&e;", "<b>", "</a><a>", "&#38;", "&#60;", "]]>", "<!--", '<b k="&e;"/>'].map((text) =>
        inSubset(`<!ENTITY e '${text}'>`, inRoot("&e;")),
      ),
      inSubset("<!ENTITY e '<b/>'>", withValue("'&e;'")),
      inSubset("<!ENTITY e SYSTEM 's' NDATA n>", inRoot("&e;")),
    ],
  ],
  namespaces: [
    [
      "<p:a xmlns:p='u' p:k='' k=''/>",
      "<a xmlns=''/>",
      "<xml:a xmlns:xml='http://www.w3.org/XML/1998/namespace'/>",
      inSubset("<!ATTLIST p:a xmlns:p CDATA 'u'>", "<p:a/>"),
    ],
    [
      "<p:a/>",
      "<a p:k=''/>",
      "<a><b xmlns:p='u'/><p:b/></a>",
      "<a:b:c xmlns:a='u'/>",
      "<:a/>",
      "<xmlns:a/>",
      "<a xmlns:p=''/>",
      "<a xmlns:xml='u'/>",
      "<a xmlns:xmlns='u'/>",
      "<a xmlns='http://www.w3.org/2000/xmlns/'/>",
      "<a xmlns:p=' u'/>",
      "<a xmlns:p='u' xmlns:q='u' p:k='' q:k=''/>",
    ],
  ],
};

describe.each(Object.entries(PRODUCTIONS))("%s", (_, [accepted, refused]) => {
  test.each(accepted)("accepts %j", (text) => {
    const written = parse(text).toString();
    expect(parse(written).toString()).toBe(written);
  });

  test.each(refused)("refuses %j", (text) => {
    expect(refusal(() => parse(text))).toMatchObject({
      code: "MALFORMED",
      line: expect.any(Number),
      column: expect.any(Number),
    });
  });
});

test.each([
  [
    "line ends",
    "<a k='1\r\n2\r3\t&#13;&#9;'>1\r\n2\r3&#13;<![CDATA[\r\n]]><!--\r--></a>",
    '<a k="1 2 3 &#xD;&#x9;">1\n2\n3&#xD;<![CDATA[\n]]><!--\n--></a>',
  ],
  [
    "references in an entity",
    inSubset("<!ENTITY e '&#38;#60;&f;&#13;&#10;'><!ENTITY f '&amp;'>", "<a k='&e;'>&e;</a>"),
    '<a k="&lt;&amp;  ">&lt;&amp;&#xD;\n</a>',
  ],
  [
    "markup in an entity",
    inSubset("<!ENTITY e '1<p:b/>2'>", "<a xmlns:p='u'>0&e;&e;3</a>"),
    '<a xmlns:p="u">01<p:b/>21<p:b/>23</a>',
  ],
  [
    "the first declaration",
    inSubset("<!ENTITY e '1'><!ENTITY e '2'><!ATTLIST a k CDATA '&e;' k CDATA '3'>"),
    '<a k="1"/>',
  ],
  [
    "types and defaults",
    inSubset("<!ATTLIST a k NMTOKENS 'x' l CDATA ' y ' m ID #IMPLIED>", "<a k=' 1  2 '/>"),
    '<a k="1 2" l=" y "/>',
  ],
  ["a parameter entity", inSubset("<!ENTITY % p '<!ENTITY e \"1\">'>%p;", inRoot("&e;")), "<a>1</a>"],
  ["an unread one", inSubset("<!ATTLIST a k CDATA '1'>%p;<!ATTLIST a l CDATA '&u;'>"), '<a k="1"/>'],
  [
    "an unread one, standalone",
    `<?xml version="1.0" standalone="yes"?>${inSubset("%p;<!ATTLIST a k CDATA '1'>")}`,
    '<a k="1"/>',
  ],
])("reads %s as the recommendation says", (_, text, expected) =>
  expect(`${parse(text).root}`).toBe(expected),
);

test.each([
  inRoot("&e;"),
  withValue("'&constructor;'"),
  inSubset("<!ENTITY e SYSTEM 'e.xml'>", inRoot("&e;")),
  inSubset("%p;<!ENTITY e 'x'>", inRoot("&e;")),
  inSubset("<!ATTLIST a k CDATA '&e;'><!ENTITY e 'x'>"),
])("%j has an unknown entity", (text) =>
  expect(refusal(() => parse(text, { entities: {} })).code).toBe("UNKNOWN_ENTITY"),
);
