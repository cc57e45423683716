import { afterEach, describe, expect, test } from "vitest";
import { cdata, Document, Element, parse, raw, xpath } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";

const SHOP = parse(`<?pi top?><shop xmlns="urn:shop" xmlns:p="urn:p" xml:lang="en-GB">
<book xml:id="b1" p:k="x"><title>Du<![CDATA[ne]]></title><price>30</price></book>
<book xml:id="b2"><title>🚀 Up<!--c-->!</title><price> 42.5 </price></book><p:pen/></shop><!--end-->`);

describe("results", () => {
  test.each([
    ["//book[price > 35]/title", ["🚀 Up!"]],
    ["//title/text()", ["Dune", "🚀 Up", "!"]],
    ["/node()[not(self::*)]", ["top", "end"]],
    ["/*/@*", ["en-GB"]],
    ["//p:pen/namespace::*", ["http://www.w3.org/XML/1998/namespace", "urn:shop", "urn:p"]],
    ["//@p:k/following::*[1]", ["Dune"]],
    ["//price | //title", ["Dune", "30", "🚀 Up!", " 42.5 "]],
    ["(//p:pen/preceding::price)[1] | //p:pen/preceding::title[1]", ["30", "🚀 Up!"]],
    ["id('b2 b1')/price", ["30", " 42.5 "]],
    ["0 div 0 = //title", ["false"]],
    ["sum(//price) div 2", ["36.25"]],
    [
      "concat(string-length(//book[2]/title), substring(//book[2]/title, 1, 1), translate('🚀a', '🚀', '🌍'))",
      ["5🚀🌍a"],
    ],
    [
      "concat(lower-case('ÉA'), upper-case('é'), ends-with('ab', 'b'), boolean(//book[lang('en')]))",
      ["éaÉtruetrue"],
    ],
    [
      "concat(1 div 0, ' ', 0 div 0, ' ', -0, ' ', 1 div 3, ' ', 0.0000001, ' ', 1000000 * 1000000 * 1000000 * 1000000)",
      ["Infinity NaN 0 0.3333333333333333 0.0000001 1000000000000000000000000"],
    ],
    [
      "concat(number('1e3'), number('+1'), number('-'), round(-0.5), round(2.5), 1 div round(-0.2))",
      ["NaNNaNNaN03-Infinity"],
    ],
    [
      "concat(substring('12345', 1.5, 2.6), substring('12345', -42, 1 div 0), substring('12345', -1 div 0, 1 div 0))",
      ["23412345"],
    ],
  ])("%s", (expression, strings) => expect(xpath(SHOP, expression).strings).toEqual(strings));

  test("each member converts as XPath does", () => {
    const { elements, element, string, number, boolean } = xpath(SHOP, "//price");
    expect([elements, element, string, number, boolean]).toEqual([
      SHOP.root.findall(".//price"),
      elements[0],
      "30",
      30,
      true,
    ]);
    const none = xpath(SHOP, "//none");
    expect([none.elements, none.element, none.string, none.number, none.boolean]).toEqual([
      [],
      null,
      "",
      NaN,
      false,
    ]);
    for (const expression of ["1", "//@*", "/"])
      expect(() => xpath(SHOP, expression).element).toThrow(TypeError);
  });

  test("for an element, / holds only its root, and a document's root has no parent", () => {
    const [book] = SHOP.root.children;
    expect([xpath(book, "count(/node())").number, xpath(book, "name(..)").string]).toEqual([1, "shop"]);
    expect(xpath(new Document(book), "count(//*/ancestor::* | /*/following::*)").number).toBe(1);
  });

  test("node-sets are in document order after a change", () => {
    const { root } = parse("<r><a>1</a><b>2</b><a>3</a></r>");
    expect(xpath(root, "b | a").strings).toEqual(["1", "2", "3"]);
    root.append(root.children[0], "x", "", cdata("y"));
    expect(xpath(root, "text() | b | a").strings).toEqual(["2", "3", "1", "xy"]);
  });

  test("raw() is refused only when it is reached", () => {
    const { root } = parse("<r><a>1</a><b/></r>");
    root.find("b").append(raw("<c/>"));
    expect(xpath(root, "a").string).toBe("1");
    refuses(() => xpath(root, "//c"), "INVALID_CONTENT", "/r/b");
  });
});

describe("names and variables", () => {
  afterEach(() => Element.unregisterNamespace("s"));

  test.each([
    ["//book", {}, 2],
    ["//book", { "": "" }, 0],
    ["//book[@xml:id]", { "": "urn:shop" }, 2],
    ["//p:*", {}, 1],
    ["//p:*", { p: "urn:shop" }, 7],
    ["//@q:k", { q: "urn:p" }, 1],
    ["//s:book", {}, 2],
  ])("%s with %j matches as in find", (expression, given, count) => {
    Element.registerNamespace("s", "urn:shop");
    expect(xpath(SHOP, `count(${expression})`, given).number).toBe(count);
  });

  test("a variable keeps its type, and any other value is its text", () => {
    const books = SHOP.root.findall("book");
    const given = { n: 2, text: "2", no: false, one: books[1], both: books.toReversed(), day: new Date(0) };
    const values = [
      "//book[$n]/price",
      "count(//book[$text])",
      "not($no)",
      "$one/price",
      "$both[1]/price",
      "$day",
    ];
    expect(values.map((each) => xpath(SHOP, each, given).string)).toEqual([
      " 42.5 ",
      "2",
      "true",
      " 42.5 ",
      "30",
      "1970-01-01T00:00:00.000Z",
    ]);
    refuses(() => xpath(SHOP, "$text/a", given), "INVALID_PATH");
  });
});

describe("a bad expression", () => {
  test.each([
    ["", 0],
    ["a[", 2],
    ["a b", 2],
    ["false() and nope()", 12],
    ["count(1)", 6],
    ["sideways::a", 0],
    ["concat('a')", 0],
    ["false() and $missing", 12],
    [`${"(".repeat(201)}1${")".repeat(201)}`, 201],
  ])("%j is refused at offset %i", (expression, offset) => {
    expect(refusal(() => xpath(SHOP, expression))).toMatchObject({
      code: "INVALID_PATH",
      message: expect.stringContaining(`offset ${offset};`),
    });
  });

  test.each([
    "a eq 1",
    "for $x in a return $x",
    "if (a) then 1 else 2",
    "matches(a, 'x')",
    "(1, 2)",
    "a/string()",
    "1 to 3",
    "*:a",
    "a ! b",
    "1e3",
    "a/(b|c)",
  ])("%s is said to be of a later version", (expression) =>
    expect(refusal(() => xpath(SHOP, expression)).message).toContain("XPath 2.0 or later"),
  );
});

test("a position from the end, and a test for any node, agree with the long way round", () => {
  const many = "<a><c/></a>t".repeat(100);
  const document = parse(`<!--0--><r>x<a><b>1</b></a><!--1-->${many}<a><c/><b>2</b>y</a>z</r><!--2-->`);
  const contexts = document.root.findall(".//.").filter((_, i) => i < 6 || i > 200);
  for (const axis of ["child", "following-sibling", "preceding-sibling", "following", "preceding"]) {
    for (const context of contexts) {
      const strings = (text) => xpath(context, `${axis}::${text}`).strings;
      for (const test of ["*", "b", "node()"]) {
        expect(strings(`${test}[last()]`)).toEqual(strings(`${test}[0 + last()]`));
        expect(strings(`${test}[position() = last() - 2]`)).toEqual(strings(`${test}[last() + -2]`));
      }
      expect(xpath(context, `boolean(${axis}::a/b)`).boolean).toBe(strings("a/b").length > 0);
    }
  }
});
