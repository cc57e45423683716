import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { cdata, comment, Element, tags } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";
import { parse } from "../../support/parse.js";

const names = (elements) => elements.map((element) => element.name);

function list(count) {
  const root = new Element("r");
  for (let i = 0; i < count; i++) root.subelement(`e${i}`);
  return root;
}

describe("making an element", () => {
  test("takes text, attributes and a parent", () => {
    const root = new Element("r", { attributes: new Map([["a", 1]]) });
    const child = new Element("c", { parent: root, text: "t", attributes: { b: true, c: null } });
    expect(root.toString()).toBe('<r a="1"><c b="true">t</c></r>');
    expect([child.parent, child.root, child.depth, root.depth, root.parent]).toEqual([
      root,
      root,
      1,
      0,
      null,
    ]);
    expect([root.empty, child.empty, child.mixed, child.prefix]).toEqual([false, true, true, null]);
  });

  test("says where attributes go when given an unknown option", () => {
    const root = new Element("r");
    expect(refusal(() => root.subelement("a", { id: 1 }))).toMatchObject({
      code: "INVALID_OPTION",
      message: expect.stringContaining('under "attributes"'),
    });
    refuses(() => root.subelement("a", { parent: root }), "INVALID_OPTION");
    refuses(() => root.subelement("a", { attributes: "x" }), "INVALID_OPTION");
    refuses(() => root.subelement("a", { namespace: 1 }), "INVALID_OPTION");
    expect(root.toString()).toBe("<r/>");
  });

  test("throws TypeError for an argument of the wrong type", () => {
    expect(() => new Element(1)).toThrow(TypeError);
    expect(() => new Element("a", "text")).toThrow(TypeError);
    expect(() => new Element("a").insert("0", "x")).toThrow(TypeError);
  });

  test.each(["", "a b", "1a", "a:b:c", ":a", "a\n", "<a>", "a\u00D7"])("refuses the name %j", (name) => {
    refuses(() => new Element(name), "INVALID_NAME");
    refuses(() => new Element("a").set(name, ""), "INVALID_NAME");
  });

  test.each(["Größe", "名前", "_a.b-c", "a\u00B7", "\u{10000}"])("takes the name %j", (name) => {
    expect(parse(new Element(name).toString()).written).toBe(name);
  });

  test("keeps working when names outnumber the cache", () => {
    const root = list(10_000);
    expect(names(root.findall("e3"))).toEqual(["e3"]);
    expect(parse(root.toString()).content).toHaveLength(10_000);
  });

  test("prints as one short line", () => {
    const element = new Element("a", { attributes: { id: 1 }, text: "x" }).append(new Element("b"));
    expect(inspect(element)).toBe('Element <a id="1"> "x" (children: 1)');
  });
});

describe("attributes", () => {
  test.each([3, 100])("keep the order of first setting, among %i", (count) => {
    const element = new Element("a");
    const model = new Map();
    const set = (i, value) => {
      element.set(`k${i}`, value);
      if (value === null) model.delete(`k${i}`);
      else model.set(`k${i}`, value);
    };
    for (let i = 0; i < count; i++) set(i, "first");
    set(1, "second");
    for (const i of [0, count - 1, count >> 1, count - 2]) set(i, null);
    for (const i of [count - 1, 0, count]) set(i, "again");
    expect(Object.entries(element.clone().attributes)).toEqual([...model]);
    for (let i = count; i >= 0; i--) set(i, null);
    expect(element.set("z", 1).toString()).toBe('<a z="1"/>');
  });

  test("get gives the string, the fallback or null", () => {
    const element = new Element("a").set("n", 0).set("gone", 1).unset("gone");
    expect([element.get("n", "x"), element.get("gone", "x"), element.get("gone")]).toEqual(["0", "x", null]);
  });

  test("are copied without declarations, and __proto__ is an ordinary name", () => {
    const element = new Element("a").set("__proto__", "p").set("constructor", "c").set("xmlns:x", "urn:x");
    element.attributes.other = "ignored";
    expect(Object.entries(element.attributes)).toEqual([
      ["__proto__", "p"],
      ["constructor", "c"],
    ]);
  });
});

describe("values", () => {
  test.each([
    [0, "0"],
    [-0, "0"],
    [1e-7, "0.0000001"],
    [-1.5e-7, "-0.00000015"],
    [1.25e21, "1250000000000000000000"],
    [10n ** 20n, "100000000000000000000"],
    [false, "false"],
    ["", ""],
    [new Date(0), "1970-01-01T00:00:00.000Z"],
    [new URL("https://example.org/?a&b"), "https://example.org/?a&b"],
    [{ toString: () => "1.50" }, "1.50"],
  ])("%s is written %j", (value, text) => {
    const element = new Element("a", { text: value, attributes: { b: value } });
    expect([element.text, element.get("b")]).toEqual([text, text]);
  });

  const always = [NaN, -Infinity, new Date(NaN), () => 1, Symbol("s"), Promise.resolve(), Buffer.of(1), {}];
  test.each([...always, [1], new Element("b"), comment("c")].map((value) => [value]))(
    "%o is refused",
    (value) => {
      refuses(() => new Element("a", { text: value }), "INVALID_VALUE", "/a");
      refuses(() => new Element("a").set("b", value), "INVALID_VALUE", "/a/@b");
      if (always.includes(value)) refuses(() => new Element("a").append(value), "INVALID_VALUE", "/a");
    },
  );
});

describe("content", () => {
  test("text is what stands before the first other node", () => {
    const element = new Element("a").append(
      "x",
      1,
      new Element("b", { text: "in" }),
      "y",
      cdata("z"),
      comment("c"),
    );
    expect([element.text, element.textContent]).toEqual(["x1", "x1inyz"]);
    element.text = "new";
    expect(element.toString()).toBe("<a>new<b>in</b>y<![CDATA[z]]><!--c--></a>");
    element.text = null;
    expect([element.text, element.nodes.length]).toEqual([null, 4]);
  });

  test("empty text gives an end tag, and none gives a short one", () => {
    expect(`${new Element("a", { text: "" })}${new Element("a", { text: null })}`).toBe("<a></a><a/>");
  });

  test("append spreads iterables and skips null and undefined", () => {
    const element = new Element("a").append([1, [null, new Set([false])]], undefined, ["x"].values());
    expect(element.toString()).toBe("<a>1falsex</a>");
  });

  test("insert counts nodes as splice does, and an attached element moves", () => {
    const b = new Element("b");
    const element = new Element("a").append("x", b, "y");
    expect(element.insert(0, b).toString()).toBe("<a><b/>xy</a>");
    expect(element.insert(-1, b).toString()).toBe("<a>x<b/>y</a>");
    expect(element.insert(99, b).insert(-99, "w").toString()).toBe("<a>wxy<b/></a>");
  });

  test("remove leaves the text around", () => {
    const b = new Element("b");
    const element = new Element("a").append("x", b, "y");
    expect(b.remove().parent).toBeNull();
    expect(element.toString()).toBe("<a>xy</a>");
  });

  test("a call that throws leaves the tree as it was", () => {
    const root = list(2);
    const [first, second] = root.children;
    refuses(() => first.append("text", second, root), "HIERARCHY", "/r/e0");
    refuses(() => first.append(first), "HIERARCHY");
    refuses(() => first.append(second, NaN), "INVALID_VALUE");
    refuses(() => first.subelement("a", { attributes: { "b c": 1 } }), "INVALID_NAME");
    expect(root.toString()).toBe("<r><e0/><e1/></r>");
  });

  test("a clone is deep, detached and apart", () => {
    const original = new Element("r").subelement("a", { attributes: { k: 1 }, mixed: false });
    original.subelement("b");
    const copy = original.clone().set("k", 2);
    copy.find("b").text = "x";
    expect([copy.parent, copy.mixed, `${copy}`]).toEqual([null, false, '<a k="2"><b>x</b></a>']);
    expect(original.toString()).toBe('<a k="1"><b/></a>');
  });

  test.each([5, 300])("children of %i is a read-only array that removal does not disturb", (count) => {
    const root = list(count);
    const all = names(root.children);
    root.children[0].remove();
    expect(Array.isArray(root.children)).toBe(true);
    expect(() => root.children.push(root)).toThrow(TypeError);
    const seen = [];
    for (const child of root.children) seen.push(child.remove().name);
    expect([seen, root.children.length]).toEqual([all.slice(1), 0]);
  });

  test("mixed: false refuses text beside elements when written", () => {
    const root = new Element("r");
    const strict = root.subelement("a", { mixed: false, text: "x" });
    expect(root.toString()).toBe("<r><a>x</a></r>");
    strict.subelement("b", { text: "y" });
    refuses(() => root.toString(), "MIXED_CONTENT", "/r/a");
  });
});

const { r, a, b } = tags();

test("inline can be set on any element", () => {
  const root = r(a(b()));
  root.children[0].inline = true;
  expect([root.inline, root.tostring({ indent: 1 })]).toEqual([false, "<r>\n <a><b/></a>\n</r>"]);
  root.children[0].inline = false;
  expect(root).toEqual(r(a(b())));
  expect(() => Object.assign(root, { inline: 1 })).toThrow(TypeError);
});
