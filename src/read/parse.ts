import type { Document } from "../api/document.js";
import { asPublic, type Element } from "../api/element.js";
import { checkOptions, expectString, wrongType } from "../base/arguments.js";
import { fail, tagOf } from "../base/errors.js";
import { MAX_INPUT } from "../base/limits.js";
import { decoderFor } from "../encodings/decoders.js";
import { ContentScanner } from "../scanner/content-scanner.js";
import { Cursor } from "../scanner/cursor.js";
import { Scanner } from "../scanner/scanner.js";
import type { Namespace } from "../tree/namespace.js";
import type { XmlNode } from "../tree/node.js";
import { dropBlanks } from "./blanks.js";
import { ByteFeed } from "./byte-feed.js";
import { charsetOf } from "./detection.js";
import { type FragmentOptions, PARSE_RULES, type ParseOptions, scanSettings } from "./read-options.js";
import { TreeBuilder } from "./tree-builder.js";

/** What `parse` reads. */
export type Input = string | Uint8Array | ArrayBuffer;

/** Reads a well-formed XML document from a string or bytes. It never opens a file or a URL, and repairs only on request. */
export function parse(input: string | Uint8Array | ArrayBuffer, options?: ParseOptions): Document {
  checkOptions(options, PARSE_RULES);
  const checked = checkInput(input);
  const builder = new TreeBuilder();
  const scanner = new Scanner(builder, scanSettings(options, checked.length));
  building(builder, options, () => scanWhole(scanner, checked, options?.encoding));
  return builder.document(scanner.declaration?.standalone ?? null);
}

/** Checks a string of content, such as `"a <b>c</b>"`, and returns it for `append`. Undeclared prefixes stay open. */
export function parseFragment(text: string, options?: FragmentOptions): (Element | XmlNode | string)[] {
  const { encoding, ...rules } = PARSE_RULES;
  expectString("The text", text);
  checkOptions(options, rules);
  checkInput(text);
  const builder = new TreeBuilder();
  const cursor = new Cursor(text, { ...scanSettings(options, text.length), openPrefixes: true });
  building(builder, options, () => {
    cursor.take("\uFEFF");
    new ContentScanner(cursor, builder).fragment();
    builder.flush();
  });
  return asPublic(builder.top);
}

/** A string or bytes as they are, and an `ArrayBuffer` as bytes. Anything else gives `undefined`. */
export function asTextOrBytes(input: unknown): string | Uint8Array | undefined {
  if (typeof input === "string" || input instanceof Uint8Array) return input;
  const tag = tagOf(input);
  if (tag === "[object Uint8Array]") return input as Uint8Array;
  return tag === "[object ArrayBuffer]" ? new Uint8Array(input as ArrayBuffer) : undefined;
}

/** The input's bytes, or for a string that string. Refuses other types, and more than 256 MiB. */
export function checkInput(input: Input): string | Uint8Array {
  const checked =
    asTextOrBytes(input) ?? wrongType("The input", "a string, a Uint8Array or an ArrayBuffer", input);
  if (checked.length > MAX_INPUT)
    fail("TOO_LARGE", "The input is larger than 256 MiB; read it with records()");
  return checked;
}

/** Scans a whole document. */
export function scanWhole(
  scanner: Scanner<Namespace>,
  input: string | Uint8Array,
  encoding: ParseOptions["encoding"],
): void {
  if (typeof input === "string") {
    scanner.write(input, true);
    return;
  }
  const charset = charsetOf(input, encoding, scanner.cursor);
  const feed = new ByteFeed(scanner, charset, decoderFor(charset));
  feed.push(input, true);
  while (feed.step());
}

/** Runs `read`, which fills `builder`, under `options`. */
export function building(builder: TreeBuilder, options: FragmentOptions | undefined, read: () => void): void {
  if (options?.dropBlanks) builder.referring = new Set();
  try {
    read();
    if (builder.referring) dropBlanks(builder.top, builder.referring, false);
  } finally {
    // The engine keeps the subject of the last match alive, which would be the input.
    /^/.test("");
  }
}
