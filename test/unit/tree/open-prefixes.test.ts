import { describe, expect, test } from "vitest";
import { Element, fromObject, parseFragment, xml } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";
import { parse as saxes } from "../../support/parse.js";

describe("namespaces", () => {
  test.each([
    () => new Element("r").set("{urn:x}k", 1).append(parseFragment("<ns1:a/>")),
    () => new Element("{urn:x}r").append(xml`<a ns1:k="1"/>`),
    () => new Element("r").append(fromObject({ "ns1:a": "" })).set("{urn:x}k", 1),
  ])("a generated prefix captures no open one: %s", (make) => refuses(() => `${make()}`, "UNKNOWN_PREFIX"));

  test("the order of keys does not decide the namespace of an element given as a value", () => {
    const given = () => new Element("r", { attributes: { "xmlns:p": "urn:own" } }).subelement("p:b");
    const uris = [
      { "@xmlns:p": "urn:p", c: given() },
      { c: given(), "@xmlns:p": "urn:p" },
    ].map((a) => saxes(`${fromObject({ a })}`).content[0].content[0].name);
    expect(uris).toEqual(["{urn:own}b", "{urn:own}b"]);
  });
});
