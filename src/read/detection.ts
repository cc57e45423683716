import { Char } from "../base/char-codes.js";
import { MaXMLError, show } from "../base/errors.js";
import { charsetFor, type Encoding, UTF8 } from "../encodings/charsets.js";
import { decoderFor, type InputCharset } from "../encodings/decoders.js";
import { charsetNamed } from "../encodings/labels.js";
import type { Cursor } from "../scanner/cursor.js";
import { declarationOf } from "../scanner/xml-declaration.js";
import { isSpace } from "../syntax/characters.js";
import { errorIn } from "../syntax/position.js";

/** The Unicode encoding that a mark, or the zeros in the first character, give away: https://www.w3.org/TR/xml/#sec-guessing */
function detect(bytes: Uint8Array, isLenient: boolean): string | undefined {
  const { 0: a, 1: b, 2: c, 3: d } = bytes;
  if (a === 0 && b === 0) return "UTF-32BE";
  if (a === 0 || (a === 0xfe && b === 0xff)) return "UTF-16BE";
  if (b === 0 || (a === 0xff && b === 0xfe)) return c === 0 && d === 0 ? "UTF-32LE" : "UTF-16LE";
  let at = 0;
  while (isLenient && isSpace(bytes[at] ?? 0)) at++;
  return bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf ? "UTF-8" : undefined;
}

function named(label: string, head: string): InputCharset {
  const charset = charsetNamed(label);
  if (charset) return charset;
  const message = `Encoding ${show(label)} is not known here; give another, or { name, encode, decode }, as the option encoding`;
  throw head
    ? errorIn(head, 0, "UNSUPPORTED_ENCODING", message)
    : new MaXMLError("UNSUPPORTED_ENCODING", message);
}

/** The encoding for the option `encoding`, which is checked before any input is. */
export function charsetOfOption(encoding: string | Encoding): InputCharset {
  return typeof encoding === "string" ? named(encoding, "") : charsetFor(encoding);
}

/**
 * The encoding of a document: `override`, else what its byte order mark, its first characters and its declaration say.
 * `bytes` reach at least to its first `>`. `cursor` is told of a declaration that they contradict.
 */
export function charsetOf(
  bytes: Uint8Array,
  override: string | Encoding | undefined,
  cursor: Cursor,
): InputCharset {
  const isLenient = Boolean(cursor.settings.repair);
  const detected = detect(bytes, isLenient);
  if (override !== undefined) {
    const charset = charsetOfOption(override);
    // "UTF-16" alone leaves the byte order to the bytes.
    return !charset.plugIn && detected?.startsWith(charset.name) ? charsetFor(detected) : charset;
  }
  if (!detected && bytes[1] !== Char.Question && !isLenient) return UTF8;
  const real = charsetFor(detected ?? "utf-8");
  const end = bytes.indexOf(Char.GreaterThan) + (detected ? 100 : 1);
  const head = decoderFor(detected ? real : charsetFor("latin1"))(bytes.subarray(0, end), true).text;
  // A declaration that the bytes cut short is a fault of theirs.
  const declared = head.includes(">") ? declarationOf(head, isLenient)?.encoding : undefined;
  if (!declared) return real;
  const charset = detected ? charsetNamed(declared) : named(declared, head);
  if (charset && (detected ? detected.startsWith(charset.name) : !/^UTF-(16|32)/.test(charset.name)))
    return detected ? real : charset;
  cursor.mend(
    `The bytes are in ${detected ?? "UTF-8 or a code page"} but declare ${detected ? declared : charset?.name}; correct the declaration, or give the option encoding`,
    (message) => errorIn(head, head.indexOf("encoding"), "MALFORMED", message),
  );
  return real;
}
