import { expect, test } from "vitest";
import { parse } from "../../../src/index.js";

test.each([
  ["<a>\n <b>\n  <!--c-->\n </b>\n <c>\n </c>\n</a>", "<a><b><!--c--></b><c>\n </c></a>"],
  ["<a>x<b>\n<c/>\n</b></a>"],
  ["<a>\n<b/> <c/>\n</a>"],
  ["<a>\n<![CDATA[]]>\n</a>"],
  ["<a>&#10;<b/></a>", "<a>\n<b/></a>"],
  ['<a xml:space="preserve">\n<b>\n<c/></b></a>'],
])("dropBlanks on %j", (text, expected = text) => {
  expect(`${parse(text, { dropBlanks: true }).root}`).toBe(expected);
});
