import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { tags, xhtml } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";
import { parse } from "../../support/parse.js";

const { html, body, p } = tags();

test("a page is XHTML 1.0 Strict, with empty elements as HTML needs them", () => {
  expect(xhtml.document(html(body(p(), p(xhtml.lines("a\r\nb\n"))))).toString()).toBe(
    '<?xml version="1.0" encoding="UTF-8"?>' +
      '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd">' +
      '<html xmlns="http://www.w3.org/1999/xhtml"><body><p></p><p>a<br />b<br /></p></body></html>',
  );
});

test.each([
  "1 < 2 && 'a & b'",
  "'</script><!--<script>' + \"]]>\"",
  "var a = [1], b = [0]; a[b[0]]>0",
  "/<\\/script>|]]>|<!--/.test(']]>')",
  // biome-ignore lint/suspicious/noTemplateCurlyInString: the string is code
  "`]]> </SCRIPT> ${[[2]][0][[0]]>1}`",
  "/* ]]> */ 1 // </script>",
  "var script = 2; 4 / script + (0</script/.test('script'))",
  "'a'\r\n+ 'b'",
])("the script %j means the same as XML and as HTML", (code) => {
  const xml = xhtml.script(code).toString();
  const asHtml = /^<script[^>]*>(.*?)<\/script/is.exec(xml)[1];
  expect(asHtml).not.toContain("<!--");
  for (const read of [parse(xml).content[0], asHtml])
    expect(runInNewContext(read)).toBe(runInNewContext(code));
});

test("code that cannot be respelled is refused", () => {
  refuses(() => xhtml.script("String.raw`</script>`"), "INVALID_CONTENT");
  refuses(() => xhtml.script("'é'").tostring({ encoding: "ascii" }), "UNENCODABLE");
});

test("a style takes rules, and nothing in it ends it early", () => {
  const style = xhtml.style({ "@media print": { "a > b": { fontSize: 0, content: '"]]></style>"' } } });
  expect(style.toString()).toBe(
    '<style type="text/css">/*<![CDATA[*/\n@media print { a > b { font-size: 0; content: "]]\\3E <\\/style>"; } }\n/*]]>*/</style>',
  );
});
