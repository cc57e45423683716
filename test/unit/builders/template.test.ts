import { describe, expect, test } from "vitest";
import { cdata, comment, Element, stream, tags, xml } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";
import { bytesOf, written } from "../../support/streams.js";

const { a, b } = tags();

test("each call gives a new element, equal to the one that calls give", () => {
  const make = (id) => xml`<a id=${id}><b>x${id}</b>${[b(), null]}</a>`;
  expect(make(1)).toStrictEqual(a({ id: 1 }, b("x1"), b()));
  expect(make(1)).not.toBe(make(1));
});

test.each([
  [() => xml`<a>${"<b/>&amp;"}${false}${null}${comment("c")}</a>`, "<a>&lt;b/&gt;&amp;amp;false<!--c--></a>"],
  [() => xml`<a>${""}</a>`, "<a></a>"],
  [() => xml`<a>${null}</a>`, "<a/>"],
  [() => xml`<a k=${null} l="${undefined}" m=${0}/>`, '<a m="0"/>'],
  [() => xml`<a k="x${null}&lt;${'"\n'}" l='${null}${null}'/>`, '<a k="x&lt;&quot;&#xA;" l=""/>'],
  [() => xml`<a k="1" ${{ k: 2, l: 2, m: 2 }} l="3" ${new Map([["m", null]])} ${null}/>`, '<a k="2" l="3"/>'],
  [
    () => xml`<a><![CDATA[]]${">"}]]><!--${1}${null}--><?pi x=${2}?></a>`,
    "<a><![CDATA[]]]]><![CDATA[>]]><!--1--><?pi x=2?></a>",
  ],
  [() => xml`<a>]]${""}> &#65;\t\\\`\${}</a>`, "<a>]]&gt; A\t\\`$" + "{}</a>"],
  [
    () => xml`<p:a xmlns:p=${"urn:p"} p:k="1" xmlns="${"urn:d"}"><b/></p:a>`,
    '<p:a xmlns:p="urn:p" p:k="1" xmlns="urn:d"><b/></p:a>',
  ],
  [
    () => xml`<a xmlns:p="urn:1"><b ${{ "xmlns:p": "urn:2" }}><p:c/></b></a>`,
    '<a xmlns:p="urn:1"><b xmlns:p="urn:2"><p:c/></b></a>',
  ],
])("holes: %s", (make, expected) => expect(`${make()}`).toBe(expected));

test.each([
  [() => xml`\n <a>\n  <b/>\n  ${"x"}\n  <b/> <b/>\n </a>\n`, "<a><b/>x<b/> <b/></a>"],
  [() => xml`<a>\n ${"x"}\n ${1}\n ${b()}\n ${"y"}\n ${""}\n</a>`, "<a>x\n 1<b/>y</a>"],
  [() => xml`<a>${"x"}\n${null}\n${cdata("y")}\n${"z"}</a>`, "<a>x\n\n<![CDATA[y]]>\nz</a>"],
  [() => xml`<a>\n <![CDATA[${"x"}]]>\n</a>`, "<a><![CDATA[x]]></a>"],
  [() => xml`<a>\n text <b>\n</b>\n</a>`, "<a>\n text <b/>\n</a>"],
  [() => xml`<a>&#10;<b/>\n</a>`, "<a>\n<b/>\n</a>"],
  [() => xml`<a>\n<b/>${" "}\n<b/>${"\n"}</a>`, "<a><b/> <b/>\n</a>"],
  [() => xml`<a xml:space=${"preserve"}>\n<b>\n</b></a>`, '<a xml:space="preserve">\n<b>\n</b></a>'],
])("white space: %s", (make, expected) => expect(`${make()}`).toBe(expected));

test.each([
  [() => xml`<${"a"}/>`, "new Element", 1, 2],
  [() => xml`<a>\n<b${"x"}/></a>`, "new Element", 2, 2],
  [() => xml`<a ${"k"}="1"/>`, "new Element", 1, 4],
  [() => xml`<a></${"a"}>`, "new Element", 1, 6],
  [() => xml`<a k=${1}px/>`, "quotes", 1, 6],
  [() => xml`<a>&${"amp"};</a>`, "bare", 1, 4],
  [() => xml`<?xml version="1.0"?><a/>`, "declaration: true", 1, 1],
  [() => xml`<!DOCTYPE a><a/>`, "Document", 1, 1],
  [() => xml`<a/><b/>`, "one element", 1, 5],
  [() => xml`${a()}`, "one element", 1, 1],
  [() => xml`<a>${1}<b></a>`, "not closed", 1, 10],
  [() => xml`<a k="1" k=${2}/>`, "twice", 1, 10],
  [() => xml`<a>\uFFFE0\uFFFF</a>`, "U+FFFE", 1, 4],
  [() => xml`<a>${1}\d</a>`, "\\\\", 1, 7],
  [() => xml`<a>C:\users</a>`, "\\\\", 1, 6],
])("malformed: %s", (make, cause, line, column) => {
  expect(refusal(make)).toMatchObject({
    code: "MALFORMED",
    message: expect.stringContaining(cause),
    line,
    column,
  });
});

test.each([
  [() => xml`<a>${1}\n<b k=${NaN}/></a>`, "INVALID_VALUE", "/a/b/@k", 2, 6],
  [() => xml`<a>${1}\n<b>${{}}</b></a>`, "INVALID_VALUE", "/a/b", 2, 4],
  [() => xml`<a>${1}\n<b ${"k='1'"}/></a>`, "INVALID_VALUE", "/a/b", 2, 4],
  [() => xml`<a>${1}\n<b ${{ "k k": 1 }}/></a>`, "INVALID_NAME", "/a/b", 2, 4],
  [() => xml`<a>${1}\n<!--${"-"}--></a>`, "INVALID_CONTENT", "/a", 2, 5],
  [() => xml`<a>${1}\n<?pi ${" x"}?></a>`, "INVALID_CONTENT", "/a", 2, 6],
  [() => xml`<a>${1}\n<b xmlns:p=${""}/></a>`, "NAMESPACE_CONFLICT", "/a/b", 2, 12],
])("a bad value names its hole: %s", (make, code, path, line, column) => {
  expect(refusal(make)).toMatchObject({
    code,
    path,
    line,
    column,
    message: expect.stringContaining("hole 2"),
  });
});

test("a string in place of a template points to parse", () => {
  expect(() => xml("<a/>")).toThrow(/parse\(\)/);
  expect(() => xml(["<a/>"])).toThrow(TypeError);
});

test("an element moves to its last hole, and a refusal leaves it where it was", () => {
  const [loose, home] = [b(), a(b(1))];
  refuses(() => xml`<r>${loose}${home.children}${NaN}</r>`, "INVALID_VALUE");
  expect([loose, home]).toStrictEqual([b(), a(b(1))]);
  expect(`${xml`<r>${loose}x<c>${[loose, home.children]}</c>y</r>`}${home}`).toBe(
    "<r>x<c><b/><b>1</b></c>y</r><a/>",
  );
});

describe("an open prefix", () => {
  const inner = () => xml`<p:b p:k="1"><c/></p:b>`;
  const WHOLE = '<a xmlns:p="urn:p" xmlns="urn:d"><p:b p:k="1"><c/></p:b></a>';
  const outer = (content) => xml`<a xmlns:p="urn:p" xmlns="urn:d">${content}</a>`;

  test("has no meaning until it is put somewhere, and then keeps it", () => {
    const element = inner();
    expect(element.namespace).toBeNull();
    refuses(() => element.toString(), "UNKNOWN_PREFIX", "/p:b");
    expect(outer(element).findall("{urn:p}b/{urn:d}c")).toHaveLength(1);
    expect(xml`<z xmlns:p="urn:other">${element}</z>`.children[0].namespace.uri).toBe("urn:p");
  });

  test("takes the registry's meaning only where the place has none", ({ onTestFinished }) => {
    Element.registerNamespace("p", "urn:global");
    onTestFinished(() => Element.unregisterNamespace("p"));
    expect(`${inner()}`).toBe('<p:b p:k="1" xmlns:p="urn:global"><c/></p:b>');
    expect(`${outer(inner())}`).toBe(WHOLE);
  });

  test("is served by into, and by a writer's open elements", async () => {
    expect(`${await bytesOf(stream(outer(), { items: [inner()] }))}`).toBe(WHOLE);
    const attributes = { "xmlns:p": "urn:p", xmlns: "urn:d" };
    expect(`${await written((writer) => writer.start("a", { attributes }).write(inner()).end())}`).toBe(
      WHOLE,
    );
  });

  test("keeps its meaning when the element that gave it is renamed", () => {
    const root = new Element("p:a", { namespace: "urn:p" }).append(inner());
    expect(`${root.rename("a")}`).toBe('<a><p:b p:k="1" xmlns:p="urn:p"><c/></p:b></a>');
  });
});
