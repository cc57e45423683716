// Compiled by types.test.ts with neither the DOM's nor Node's types. It is never run.
import * as maxml from "maxml";
import {
  Document,
  Element,
  type ErrorCode,
  MaXMLError,
  type Namespace,
  type Tag,
  tags,
  Writer,
  type XmlNode,
} from "maxml";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Expected, Actual> extends true ? [] : [never]
) => void;

const element = new Element("a", { text: 1n, attributes: new Map([["k", new Date()]]) });
is<string>()(element.tostring());
is<string>()(new Document(element).tostring({ pretty: true }));
is<Uint8Array<ArrayBuffer>>()(element.tostring({ encoding: "utf-8" }));
is<string | null>()(element.get("k"));
is<string | number>()(element.get("k", 0 as number));
is<string | null>()(element.text);
is<Element | null>()(element.find("b[@k=$v]", { v: 1 }));
is<Element[]>()(element.findall("b"));
is<readonly Element[]>()(element.children);
is<readonly (Element | XmlNode | string)[]>()(element.nodes);
is<Namespace | null>()(element.namespace);
is<Namespace>()(Element.registerNamespace("p", "urn:p"));
is<ErrorCode>()(new MaXMLError("TOO_DEEP", "").code);
element.text = 5;

const writer = new Writer(() => {});
is<Writer>()(writer.tag("a", () => {}));
is<Promise<Writer>>()(writer.tag("a", { inline: true }, async () => {}));

const named = tags("urn:d", ["book", "book-title"]);
is<Tag>()(named.book);
is<Element>()(named.book({ id: 1 }, named["book-title"]("Dune"), [1, null]));
interface Row {
  id: number;
  note?: string | null;
}
declare const row: Row;
new Element("a", { attributes: row }).subelement("b", { attributes: row }).append(named.book(row, "text"));
// @ts-expect-error: an iterable must hold pairs
new Element("a", { attributes: [1, 2] });
class Order {
  constructor(readonly rows: Row[]) {}
}
interface Export {
  order: Order;
}
declare const data: Export;
is<Element>()(maxml.fromObject(data, { names: maxml.encodeName }));
is<Element>()(maxml.xml`<a ${row} k=${1}>${[element, null]}</a>`);
is<Document>()(maxml.parse(new ArrayBuffer(0)));
element.append(maxml.parseFragment("a")).textContent = 1;
is<string>()(maxml.edit("<a/>", (root) => root.set("k", 1)));
is<Promise<Uint8Array<ArrayBuffer>>>()(maxml.edit(new Uint8Array(), async () => {}));
is<string>()(maxml.canonical(element, { algorithm: "exclusive", exclude: element.children }));
// @ts-expect-error: edit keeps all white space
maxml.edit("<a/>", () => {}, { dropBlanks: true });
// @ts-expect-error: call child.remove()
element.remove(element);
// @ts-expect-error: not among the names
named.bok();
// @ts-expect-error: attributes go under `attributes`
element.subelement("b", { id: 1 });
// @ts-expect-error: no such mode
element.tostring({ escape: "none" });
// @ts-expect-error: read-only
element.children.push(element);
// @ts-expect-error: storage is private
element._content;
// @ts-expect-error: only a type
maxml.XmlNode.name;
// @ts-expect-error: a node is content, and no value
new Element("a", { text: maxml.cdata("x") });
// @ts-expect-error: join the array
element.set("k", [1, 2]);
element.set("k", { toString: () => "1" }).append([1, [2]], maxml.cdata("x"));

const object = maxml.toObject(element, { arrays: [".//item"] });
const title: string = object.feed.item[0].title;
is<Element>()(maxml.fromObject(object).set("k", title));
is<Export>()(maxml.toObject<Export>(element));
is<string[]>()(
  maxml.xpath(element, "$rows/p:a[. > $n]", { n: 1, rows: element.children, p: "urn:p" }).strings,
);
is<AsyncIterableIterator<Element>>()(maxml.records(["<a/>"], ["b", "c"], { repair: ({ line }) => line }));
is<number | undefined>()(maxml.parse("<a/>", { positions: true }).root.position?.line);
is<string>()(element.tostring({ inner: true }));
// @ts-expect-error: edit would copy the fault
maxml.edit("<a/>", () => {}, { repair: true });

for (const node of element.nodes)
  if (typeof node !== "string" && node.kind === "element") is<Element>()(node);
maxml.instruction("xml-stylesheet", { href: "a.css", title: undefined });
element.registerNamespace("p", "urn:new", { replace: true });
