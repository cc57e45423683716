import { DOMParser } from "@xmldom/xmldom";
import { describe, expect, test } from "vitest";
import {
  cdata,
  comment,
  Element,
  edit,
  fromDOM,
  fromObject,
  parse,
  parseFragment,
  records,
  xml,
} from "../../../src/index.js";
import { all } from "../../support/streams.js";

const rootOf = (text, options) => parse(text, options).root;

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

test("assigning equal text leaves one piece", () => {
  const a = new Element("a").append("1").append("2");
  a.text = "12";
  expect(`${a.insert(1, new Element("b"))}`).toBe("<a>12<b/></a>");
});
