import { expect, test } from "vitest";
import { edit, parse, records } from "../../../src/index.js";
import { refusal } from "../../support/errors.js";
import { all } from "../../support/streams.js";

const rootOf = (text, options) => parse(text, options).root;

test("an XHTML doctype brings its entities, after the subset and the option", async () => {
  const doctype = (id) => `<!DOCTYPE a PUBLIC "${id}" "x.dtd" [<!ENTITY copy "own">]>`;
  const page = `${doctype("-//W3C//DTD XHTML 1.0 Strict//EN")}<a k="&eacute;">&nbsp;&copy;&diams;&euro;</a>`;
  expect([rootOf(page).get("k"), rootOf(page, { entities: { euro: "E" } }).text]).toEqual([
    "é",
    "\u00a0own♦E",
  ]);
  expect((await all(records(page, ".")))[0].text).toBe("\u00a0own♦€");
  expect(edit(page, (root) => root.append("!"))).toBe(page.replace("</a>", "!</a>"));
  expect(refusal(() => parse(`${doctype("-//Other//EN")}<a>&nbsp;</a>`)).code).toBe("UNKNOWN_ENTITY");
});

test("entities gives text, never markup", () => {
  const { root } = parse("<!DOCTYPE a [<!ENTITY x SYSTEM 'x'>]><a k='&e;'>1&e;&x;</a>", {
    entities: { e: "<b>", x: "" },
  });
  expect([root.get("k"), root.nodes]).toEqual(["<b>", ["1<b>"]]);
});
