// Has exiftool, xmllint and expat read what the built package writes.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import iconv from "iconv-lite";
import { cdata, Document, Element, encodeName } from "maxml";
import { SAMPLE, SINGLE_BYTE, UNICODE } from "../support/encodings.mjs";
import { EXAMPLE, run, scratchFolder } from "../support/run.mjs";

const folder = scratchFolder();

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

function xmllint(...args) {
  const { stdout, stderr } = run("xmllint", ["--nonet", ...args]);
  assert.equal(stderr, "");
  return stdout;
}

test("exiftool reads every value of the XMP example, and xmllint has no warning", () => {
  const file = saved("photo.xmp", run(process.execPath, [EXAMPLE]).stdout);
  xmllint("--noout", "--pedantic", file);
  const [{ SourceFile, ...values }] = JSON.parse(
    run("exiftool", ["-json", "-XMP:all", "-Warning", file]).stdout,
  );
  assert.deepEqual(values, {
    Title: "Salt & light",
    "Title-de": "Salz & Licht über Łódź",
    Subject: ["harbour", "café", "東京"],
    Rating: 5,
  });
});

const plugIn = (codec, name = codec) => ({
  name,
  encode: (text) => iconv.encode(text, codec),
  decode: (bytes) => iconv.decode(Buffer.from(bytes), codec),
});
const plugIns = ["Shift_JIS", "GBK"].map((name) => plugIn(name));

// libxml2 cannot be relied on for UTF-32.
for (const encoding of [...SINGLE_BYTE, ...UNICODE.filter((name) => !name.includes("32")), ...plugIns]) {
  test(`xmllint reads back ${encoding.name ?? encoding}`, () => {
    // Vendors disagree on some symbols of the multi-byte encodings, which is the plug-in's business.
    const text = encoding.name ? "日本語 中文 <é> 🚀" : SAMPLE;
    const root = new Element("a", { text, attributes: { k: text } });
    root.subelement("b").append(cdata(text));
    const file = saved("encoded.xml", new Document(root).tostring({ encoding }));
    for (const path of ["/a/text()", "/a/@k", "/a/b"]) {
      assert.deepEqual(
        xmllint("--xpath", `string(${path})`, file).replace(/\n$/, "").split(" "),
        text.split(" "),
      );
    }
  });
}

const ALL = Array.from({ length: 0xd800 - 0xa0 }, (_, i) => String.fromCharCode(0xa0 + i)).concat(
  "\\",
  "~",
  "～",
  "\uFFFD",
);

for (const [codec, name] of Object.entries({
  Shift_JIS: "Windows-31J",
  GB2312: "GBK",
  "EUC-KR": "windows-949",
  "windows-874": "windows-874",
})) {
  test(`xmllint reads every character of iconv-lite's ${codec} under the name ${name}`, () => {
    const file = saved(
      "vendor.xml",
      new Element("a", { text: ALL.join("|") }).tostring({ encoding: plugIn(codec, name) }),
    );
    const read = xmllint("--xpath", "string(/a)", file).replace(/\n$/, "").split("|");
    assert.deepEqual(
      ALL.filter((character, i) => read[i] !== character),
      [],
    );
  });
}

test("expat takes every name from encodeName, and refuses what that escapes", () => {
  const texts = ALL.flatMap((character) => [`${character}a`, `a${character}`]);
  const program = `
import json, sys, pyexpat
def takes(name):
    try: return bool(pyexpat.ParserCreate().Parse("<%s/>" % name, True))
    except pyexpat.ExpatError: return False
print(json.dumps([text for text, name in json.load(sys.stdin.buffer) if not takes(name) or takes(text) != (text == name)]))`;
  const input = JSON.stringify(texts.map((text) => [text, encodeName(text)]));
  assert.equal(run("python3", ["-c", program], { input }).stdout, "[]\n");
});
