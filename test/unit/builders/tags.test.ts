import { inspect } from "node:util";
import { expect, test } from "vitest";
import { Namespace, tags } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";

test("a leading plain object is the attributes, and the rest is content", () => {
  const x = tags();
  const book = x.book({ id: 1 }, x["book-title"]("Dune"), [x.at(new Date(0)), null], x.url(new URL("urn:a")));
  expect(book.toString()).toBe(
    '<book id="1"><book-title>Dune</book-title><at>1970-01-01T00:00:00.000Z</at><url>urn:a</url></book>',
  );
  refuses(() => x.a("text", { id: 1 }), "INVALID_VALUE");
});

test("elements carry the URI or the Namespace", () => {
  const { a, b } = tags("urn:d");
  const { c } = tags(new Namespace("p", "urn:p"));
  expect(a(b(), c(b())).toString()).toBe('<a xmlns="urn:d"><b/><p:c xmlns:p="urn:p"><b/></p:c></a>');
});

test("with names, another one is refused", () => {
  const x = tags(null, ["a"]);
  expect(x.a().toString()).toBe("<a/>");
  refuses(() => x.b(), "INVALID_NAME");
});

test.each([[undefined], [["a"]]])("awaiting and logging do no harm, with names %j", async (names) => {
  const x = tags(undefined, names);
  expect((await x) === x).toBe(true);
  expect([typeof inspect(x), JSON.stringify(x), `${x}`]).toEqual(["string", "{}", "[tags]"]);
});
