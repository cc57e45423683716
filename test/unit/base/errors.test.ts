import { expect, test } from "vitest";
import { Element, MaXMLError, parseFragment, Writer } from "../../../src/index.js";
import { refusal } from "../../support/errors.js";

function* malformed() {
  yield parseFragment("x\n<");
}

test("an error keeps its line when it gets a path", () => {
  const writer = new Writer(() => {}).start("r").element("a").start("a");
  for (const [action, path] of [
    [() => new Element("r").append(malformed()), "/r"],
    [() => writer.write(malformed()), "/r/a[2]"],
  ]) {
    const error = refusal(action);
    expect(error).toMatchObject({ code: "MALFORMED", line: 2, column: 2, path });
    expect(error.message.match(/\(at /g)).toHaveLength(2);
    expect(error.stack).toContain(error.message);
  }
});

test("it keeps its cause, and a reason that looks like a place", () => {
  const cause = new Error("inner");
  const invalidCharacters = () => {
    throw Object.assign(new MaXMLError("INVALID_VALUE", "No (at /x)"), { cause });
  };
  const writer = new Writer(() => {}, { invalidCharacters }).start("r").element("a");
  expect(refusal(() => writer.element("a", { text: "\0" }))).toMatchObject({
    message: "No (at /x) (at /r/a[2])",
    cause,
  });
});
