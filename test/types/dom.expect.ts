// Compiled by types.test.ts with the DOM's types. It is never run.
import { Document, Element, fromDOM, records, stream, toDOM, Writer } from "maxml";

const element = new Element("a");
new Response(element.tostring({ encoding: "utf-8" }));
new Blob([element.tostring({ encoding: "utf-8" })]);
new Response(stream(element));
new Writer(new WritableStream<Uint8Array>());
document.body.append(toDOM(element, document));
toDOM(new Document(element), document) satisfies XMLDocument;
fromDOM(document) satisfies Document;
fromDOM(document.body) satisfies Element;

declare const body: NonNullable<Response["body"]>;
for (const source of [body, new Blob([])]) stream(new Element("a"), { items: records(source, "item") });
