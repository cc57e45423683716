import { describe, expect, test } from "vitest";
import { Element, edit, parse, parseFragment, records } from "../../../src/index.js";
import { all } from "../../support/streams.js";

const rootOf = (text, options) => parse(text, options).root;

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
