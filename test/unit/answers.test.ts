// What the accessors say of XML that someone else wrote.
import { DOMParser } from "@xmldom/xmldom";
import { afterEach, describe, expect, test } from "vitest";
import {
  canonical,
  cdata,
  comment,
  Document,
  Element,
  edit,
  fromDOM,
  fromObject,
  instruction,
  Namespace,
  parse,
  parseFragment,
  records,
  xml,
} from "../../src/index.js";
import { refusal, refuses } from "../support/errors.js";
import { all } from "../support/streams.js";

const rootOf = (text, options) => parse(text, options).root;
const names = (elements) => Array.from(elements, (each) => each.get("n") ?? each.fullname).join(" ");

describe("text", () => {
  const SPELLED = "<a>x<!--c-->y<?pi d?><![CDATA[z]]><b/>tail</a>";

  test("counts CDATA and passes over comments, in every way of reading", async () => {
    let edited = null;
    edit(SPELLED, (root) => (edited = root));
    const read = [
      rootOf(SPELLED),
      parseFragment(SPELLED)[0],
      edited,
      fromDOM(new DOMParser().parseFromString(SPELLED, "text/xml").documentElement),
      ...(await all(records(`<r>${SPELLED}</r>`, "a"))),
    ];
    for (const each of read) {
      expect([each.text, each.clone().text]).toEqual(["xyz", "xyz"]);
      expect(new Element("w").append(each).children[0].text).toBe("xyz");
    }
  });

  test("is not cut short by a comment", () => {
    expect(rootOf("<u>a@x.org<!---->.evil.example</u>").text).toBe("a@x.org.evil.example");
  });

  test.each([
    ["new", "<a>new<!--c--><?pi d?><b/>tail</a>"],
    [null, "<a><!--c--><?pi d?><b/>tail</a>"],
    ["xyz", SPELLED],
  ])("assigning %j replaces the character data and keeps the rest", (text, expected) => {
    expect(`${Object.assign(rootOf(SPELLED), { text })}`).toBe(expected);
  });

  test("ends at a node that the program made", () => {
    const made = [
      new Element("a").append("x", cdata("y")),
      rootOf("<a>x</a>").append(comment("c"), "y"),
      xml`<a>x<![CDATA[y]]></a>`,
      fromObject({ a: { "#text": "x", "#cdata": "y" } }),
    ];
    expect(made.map((each) => each.text)).toEqual(["x", "x", "x", "x"]);
  });
});

describe("names", () => {
  afterEach(() => Element.unregisterNamespace("soap"));
  const ENVELOPE = `<S:Envelope xmlns:S="urn:soap" xmlns="urn:d">
    <S:Body n="1" S:role="r" role="plain"/><Body n="2" xmlns="urn:soap"/><Body n="3"/><Body n="4" xmlns=""/>
    <soap:Body n="5" xmlns:soap="urn:other"/><in xmlns:soap="urn:other"><S:Body n="6" S:role="r"/></in>
  </S:Envelope>`;

  test.each([
    ["s:Body", { s: "urn:soap" }, "1 2"],
    ["s:Body", { s: new Namespace("other", "urn:soap") }, "1 2"],
    ["S:Body", { S: "urn:d" }, "3"],
    ["s:*[@s:role=$role]", { s: "urn:soap", role: "r" }, "1"],
    ["*[s:Body]", { s: "urn:soap" }, "in"],
    ["S:Body", {}, "1"],
    ["Body", {}, "2 3 4"],
    ["Body", { "": "urn:soap" }, "1 2"],
    ["Body", { "": "" }, "4"],
    ["Body[@role]", { "": "urn:soap" }, "1"],
    ["S:Body[@n=$S]", { S: "1" }, "1"],
    ["s:Body", Object.create({ s: "urn:soap" }), ""],
  ])("%s with %j", (path, given, expected) => {
    const root = rootOf(ENVELOPE);
    expect([names(root.findall(path, given)), names(root.iterfind(path, given))]).toEqual([
      expected,
      expected,
    ]);
  });

  test("a registered prefix also matches by URI, except where the tree binds it to another", () => {
    Element.registerNamespace("soap", "urn:soap");
    const root = rootOf(ENVELOPE);
    expect(names(root.findall(".//soap:Body"))).toBe("1 2 5");
    expect(root.findall(".//S:Body").map((each) => each.get("soap:role"))).toEqual(["r", null]);
    const body = root.find("S:Body");
    expect(body.set("soap:role", "new").attributes).toEqual({ n: "1", "S:role": "new", role: "plain" });
    expect(body.unset("soap:role").attributes).toEqual({ n: "1", role: "plain" });
  });

  test("get takes a URI or a wildcard", () => {
    const body = rootOf(ENVELOPE).find(".//in/*");
    expect(["{urn:soap}role", "{*}role", "role", "{*}n"].map((name) => body.get(name))).toEqual([
      "r",
      "r",
      null,
      "6",
    ]);
  });

  test("findtext gives an attribute of the first match that has it", () => {
    const root = rootOf('<r k="0"><a/><a k="1" xmlns:p="urn:p" p:k="2"/><a k="3"/></r>');
    const found = ["@k", "a/@k", ".//a/@q:k", "a/@{urn:p}k", "a/@none"].map((path) =>
      root.findtext(path, { q: "urn:p" }),
    );
    expect(found).toEqual(["0", "1", "2", "2", null]);
  });
});

describe("iterfind", () => {
  const walk = (path, change) => {
    const root = rootOf('<r><a n="1"/><a n="2"><a n="3"/></a><a n="4"/><a n="5"/></r>');
    const seen = [];
    for (const each of root.iterfind(path)) {
      seen.push(each);
      change(each, root);
    }
    return names(seen);
  };

  test.each([
    ["the next is removed", "a", (a) => a.nextElement?.remove(), "1 4"],
    ["the match is removed", "a", (a) => a.remove(), "1 2 4 5"],
    ["the match is replaced", "a", (a) => a.replaceWith(new Element("b")), "1 2 4 5"],
    ["the match goes to the end", "a", (a, root) => root.append(a), "1 2 4 5"],
    [
      "the parent of the match is removed",
      ".//a",
      (a) => a.get("n") === "3" && a.parent.remove(),
      "1 2 3 4 5",
    ],
    ["all is cleared", "a", (_, root) => root.replaceChildren(), "1"],
  ])("goes on when %s", (_, path, change, expected) => expect(walk(path, change)).toBe(expected));

  test("agrees with findall beyond the limit of depth", () => {
    let root = new Element("a");
    for (let i = 0; i < 3000; i++) root = new Element("a").append(root);
    expect([root.findall(".//a").length, [...root.iterfind(".//a")].length]).toEqual([3000, 3000]);
  });
});

test("canonical leaves out what is excluded from a document whose root has a parent", () => {
  const body = rootOf('<e xmlns:p="urn:p"><p:body>a<sig/></p:body></e>').children[0];
  expect(canonical(new Document(body), { exclude: body.find("sig") })).toBe(
    '<p:body xmlns:p="urn:p">a</p:body>',
  );
});

describe("places", () => {
  const TEXT = '\uFEFF<!DOCTYPE r [<!ENTITY e "<c/>">]><r>\r\n 🚀<a/>\r<a\nk="1"/>&e;</r>';
  const places = (elements) =>
    elements.map(({ position }) => `${position.line}:${position.column}`).join(" ");

  test("path is as errors give it", () => {
    const root = rootOf(TEXT);
    expect(root.findall(".//.").map((each) => each.path)).toEqual(["/r", "/r/a[1]", "/r/a[2]", "/r/c"]);
    root.children[0].remove();
    expect(root.children[0].path).toBe("/r/a");
  });

  test("position counts lines and characters, in every way of reading", async () => {
    const options = { positions: true };
    const bytes = Buffer.from(TEXT);
    expect(places(rootOf(bytes, options).findall(".//."))).toBe("1:34 2:3 3:1 4:8");
    expect(
      places(
        await all(
          records(
            Array.from(bytes, (byte) => Uint8Array.of(byte)),
            "*",
            options,
          ),
        ),
      ),
    ).toBe("2:3 3:1 4:8");
    edit(TEXT, (root) => expect(places(root.children)).toBe("2:3 3:1 4:8"), options);
    expect(places(parseFragment("<a/>\n<b/>", options).filter((each) => each.name))).toBe("1:1 2:1");
  });

  test("position goes along with a move, and comparisons do not see it", () => {
    const root = rootOf(TEXT, { positions: true });
    expect(root).toEqual(rootOf(TEXT));
    expect(new Element("w").append(root.children[0]).children[0].position).toEqual({ line: 2, column: 3 });
    expect([rootOf(TEXT).position, new Element("a").position]).toEqual([null, null]);
  });
});

test("inner writes the content, and each child declares what it needs", () => {
  const div = rootOf('<e xmlns="urn:d"><div k="1">a &lt; <b>c</b><!--d--></div></e>').children[0];
  expect(div.tostring({ inner: true })).toBe('a &lt; <b xmlns="urn:d">c</b><!--d-->');
  expect(div.tostring({ inner: true, fragment: true })).toBe("a &lt; <b>c</b><!--d-->");
  expect(rootOf("<a><b><c/></b><d/></a>").tostring({ inner: true, pretty: true })).toBe(
    "<b>\n  <c/>\n</b>\n<d/>",
  );
  expect(new Element("a").tostring({ inner: true })).toBe("");
  refuses(() => new Document(div).tostring({ inner: true }), "INVALID_OPTION");
});

test("prolog and epilog can be assigned, and a new entry goes where the next old one is", () => {
  const TEXT = "<!--old-->\n<!DOCTYPE a>\n<a/>\n<!--end-->\n";
  const change = (_, document) => {
    document.prolog = [comment("first"), ...document.prolog, instruction("last")];
    document.epilog = [];
  };
  const document = parse(TEXT);
  change(null, document);
  expect(document.tostring({ declaration: false })).toBe("<!--first--><!--old--><!DOCTYPE a><?last?><a/>");
  expect(edit(TEXT, change)).toBe("<!--first-->\n<!--old-->\n<!DOCTYPE a>\n<?last?>\n<a/>\n");
  refuses(() => Object.assign(document, { prolog: [cdata("x")] }), "INVALID_CONTENT");
});

test("an XHTML doctype brings its entities, after the subset and the option", async () => {
  const doctype = (id) => `<!DOCTYPE a PUBLIC "${id}" "x.dtd" [<!ENTITY copy "own">]>`;
  const page = `${doctype("-//W3C//DTD XHTML 1.0 Strict//EN")}<a k="&eacute;">&nbsp;&copy;&diams;&euro;</a>`;
  expect([rootOf(page).get("k"), rootOf(page, { entities: { euro: "E" } }).text]).toEqual([
    "é",
    "\u00a0own♦E",
  ]);
  expect((await all(records(page, ".")))[0].text).toBe("\u00a0own♦€");
  expect(edit(page, (root) => root.append("!"))).toBe(page.replace("</a>", "!</a>"));
  expect(refusal(() => parse(`${doctype("-//Other//EN")}<a>&nbsp;</a>`)).code).toBe("UNKNOWN_ENTITY");
});

test("a long input beyond ASCII gives the same text and the same faults as a short one", () => {
  for (const count of [1, 10_000]) {
    const text = "é\uFEFF🚀".repeat(count);
    const bytes = Buffer.from(`\uFEFF<a>${text}</a>`);
    expect(rootOf(bytes).text).toBe(text);
    expect(refusal(() => parse(bytes.subarray(0, -5)))).toMatchObject({
      code: "MALFORMED",
      column: 3 * count + 3,
    });
    expect(rootOf(bytes.fill(0x92, bytes.length - 8, bytes.length - 4), { repair: true }).text).toBe(
      `${text.slice(0, -2)}’’’’`,
    );
  }
});
