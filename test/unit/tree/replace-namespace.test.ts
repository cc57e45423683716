import { expect, test } from "vitest";
import { Element, parse, tags } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";
import { parse as saxes } from "../../support/parse.js";

const replace = (element, prefix) => element.registerNamespace(prefix, "urn:new", { replace: true });
const urisOf = (root) => root.findall(".//.").map((each) => each.namespace?.uri);

test.each([
  [
    "p",
    '<p:r xmlns:p="urn:OLD" p:k="1"><p:a p:k="2"/><q:b xmlns:q="urn:old"/><p:c xmlns:p="urn:old"/></p:r>',
  ],
  ["", '<r k="1" xmlns="urn:OLD"><a><b xmlns=""><c/></b></a><p:d xmlns:p="urn:old"><e/></p:d></r>'],
])("the names that use the binding of %j move, and no others", (prefix, text) => {
  const root = replace(parse(text.replace("OLD", "old")).root, prefix);
  const expected = text.replace("OLD", "new");
  expect(`${root}`).toBe(expected);
  expect(urisOf(root)).toEqual(urisOf(parse(expected).root));
});

test("so do names that the program bound", () => {
  const { r, a } = tags("urn:old");
  expect(`${replace(r(a(a())), "")}`).toBe('<r xmlns="urn:new"><a><a/></a></r>');
  const root = replace(new Element("p:r", { namespace: "urn:old" }).set("{urn:old}k", 1), "p");
  expect([root.get("{urn:new}k"), root.get("{urn:old}k")]).toEqual(["1", null]);
  expect(saxes(`${root}`)).toMatchObject({ name: "{urn:new}r", attributes: [["{urn:new}k", "1"]] });
});

test("below the declaration it starts a new one", () => {
  const { root } = parse('<p:r xmlns:p="urn:old"><p:a><p:b/></p:a><p:c/></p:r>');
  replace(root.children[0], "p");
  expect(urisOf(root)).toEqual(["urn:old", "urn:new", "urn:new", "urn:old"]);
});

test("if two attributes would be one, nothing changes", () => {
  const text = '<p:r xmlns:p="urn:old" xmlns:q="urn:new"><p:a/><b p:k="1" q:k="2"/></p:r>';
  const { root } = parse(text);
  refuses(() => replace(root, "p"), "DUPLICATE_ATTRIBUTE", "/p:r/b");
  expect([`${root}`, urisOf(root)]).toEqual([text, ["urn:old", "urn:old", undefined]]);
});

test("the conflict names the option, which the registry does not take", () => {
  const { root } = parse('<r xmlns:p="urn:old"/>');
  expect(refusal(() => root.registerNamespace("p", "urn:new")).message).toContain("replace: true");
  refuses(() => replace(Element, "p"), "INVALID_OPTION");
});
