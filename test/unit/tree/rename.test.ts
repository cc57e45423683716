import { describe, expect, test } from "vitest";
import { Element, tags } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";

const { b, c } = tags();

describe("rename", () => {
  const tree = () => new Element("a", { namespace: "urn:d", attributes: { "xmlns:p": "urn:p" } }).append(b());
  test.each([
    ["z", undefined, '<z xmlns:p="urn:p" xmlns="urn:d"><b/></z>'],
    ["p:z", undefined, '<p:z xmlns:p="urn:p"><b xmlns="urn:d"/></p:z>'],
    ["{urn:p}z", undefined, '<p:z xmlns:p="urn:p"><b xmlns="urn:d"/></p:z>'],
    ["z", "urn:e", '<z xmlns:p="urn:p" xmlns="urn:e"><b xmlns="urn:d"/></z>'],
    ["z", "", '<z xmlns:p="urn:p"><b xmlns="urn:d"/></z>'],
  ])("to %s in %s leaves other names as they are", (name, namespace, expected) => {
    expect(`${tree().rename(name, { namespace })}`).toBe(expected);
  });

  test("hands a carried declaration that it overrides on to the children", () => {
    const moved = tree().subelement("p:m", { namespace: "urn:p" }).append(c()).remove();
    expect(`${moved.rename("p:m", { namespace: "urn:q" })}`).toBe(
      '<p:m xmlns:p="urn:q"><c xmlns:p="urn:p" xmlns="urn:d"/></p:m>',
    );
  });

  test("cannot contradict the element's own declaration", () => {
    refuses(() => tree().rename("p:z", { namespace: "urn:other" }), "NAMESPACE_CONFLICT");
  });
});
