import { expect, test } from "vitest";
import { Document, Element, stream, Writer } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";
import { decode, plugIn } from "../../support/parse.js";
import { bytesOf, written } from "../../support/streams.js";

const naming = (name) => `<?xml version="1.0" encoding="${name}"?>`;
const BARE = "<?xml version='1.0' ?>";
const a = new Element("a");

test.each([
  [BARE, "utf-8"],
  [naming("utf-8"), "UTF-8"],
  [BARE, "ascii"],
  [naming("ascii"), "US-ASCII"],
  [BARE, "UTF-16"],
  [naming("latin1"), "ISO-8859-1"],
  [naming("shift-jis"), plugIn("Shift_JIS")],
])("%s is written as it is in %o", async (declaration, encoding) => {
  const options = { declaration, encoding };
  for (const bytes of [
    a.tostring(options),
    await bytesOf(stream(a, options)),
    await written((writer) => writer.write(a), options),
  ])
    expect(decode(bytes, encoding.name ?? encoding)).toBe(`${declaration}<a/>`);
});

test.each([
  ["", {}],
  [`${BARE}\n`, {}],
  [`${BARE}<b/>`, {}],
  ['<?xml version="1.1"?>', {}],
  ['<?xml encoding="UTF-8"?>', {}],
  [naming("ISO-8859-1"), {}],
  [naming("US-ASCII"), { encoding: "utf-8" }],
  [BARE, { encoding: "latin1" }],
  [BARE, { encoding: "UTF-16LE" }],
  [BARE, { encoding: "UTF-32" }],
  [naming("UTF-16"), { encoding: "UTF-16", bom: false }],
])("%j is refused with %j", (declaration, more) => {
  const options = { declaration, ...more };
  for (const write of [
    () => a.tostring(options),
    () => stream(a, options),
    () => new Writer(() => {}, options),
  ])
    refuses(write, "INVALID_OPTION");
});

test("it may not contradict standalone", () => {
  const declaration = '<?xml version="1.0" standalone="no"?>';
  const document = new Document(a, { standalone: true });
  refuses(() => document.tostring({ declaration }), "INVALID_OPTION");
  refuses(() => stream(document, { declaration }), "INVALID_OPTION");
  refuses(() => new Writer(() => {}, { declaration }).declaration({ standalone: true }), "INVALID_OPTION");
  expect(new Document(a, { standalone: false }).tostring({ declaration })).toBe(`${declaration}<a/>`);
});
