import { wrongType } from "../arguments.js";
import { builtInCharset, type Charset, charsetFor, type Encoding, UTF8 } from "../encodings/charsets.js";
import { decode, decodeByLabel } from "../encodings/decoders.js";
import { fail, MaXMLError, show, tagOf } from "../errors.js";
import { readDeclaration } from "../syntax/document-scanner.js";
import { errorIn } from "../syntax/position.js";
import { Reader } from "../syntax/reader.js";

/** What `parse` reads. */
export type Input = string | Uint8Array | ArrayBuffer;

/** Input as text. */
export interface SourceText {
  /** It starts with U+FEFF if the input has a byte order mark. */
  readonly text: string;
  /** For bytes, their encoding: a name alone where only the runtime knows it. */
  readonly encoding?: Charset | string;
}

/** The input's bytes, or for a string that string. Refuses other types, and more than 256 MiB. */
export function checkInput(input: Input): string | Uint8Array {
  const tag = typeof input === "string" || input instanceof Uint8Array ? "" : tagOf(input);
  if (tag && tag !== "[object Uint8Array]" && tag !== "[object ArrayBuffer]")
    wrongType("The input", "a string, a Uint8Array or an ArrayBuffer", input);
  const checked = typeof input === "string" || ArrayBuffer.isView(input) ? input : new Uint8Array(input);
  if (checked.length > 2 ** 28)
    fail("TOO_LARGE", "The input is larger than 256 MiB; read it with a streaming parser");
  return checked;
}

/** The Unicode encoding that a mark, or the zeros in the first character, give away: https://www.w3.org/TR/xml/#sec-guessing */
function detect([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return "UTF-8";
  if (a === 0 && b === 0) return "UTF-32BE";
  if (a === 0 || (a === 0xfe && b === 0xff)) return "UTF-16BE";
  if (b === 0 || (a === 0xff && b === 0xfe)) return c === 0 && d === 0 ? "UTF-32LE" : "UTF-16LE";
}

/** The encoding that the XML declaration of `text` names. */
export function declaredEncoding(text: string): string | undefined {
  return readDeclaration(new Reader(text)).encoding;
}

/** The start of bytes that spell their declaration in ASCII, up to the end of that if they have one. */
function headOf(bytes: Uint8Array): string {
  if (bytes[1] !== 0x3f) return "";
  return decode(bytes.subarray(0, bytes.indexOf(0x3e) + 1), charsetFor("latin1")).text;
}

/** The built-in encoding of this name, else the name if the runtime can decode it. */
function encodingNamed(name: string): Charset | string | undefined {
  try {
    const charset = builtInCharset(name);
    // The runtime knows more names for Unicode, such as "UCS-2".
    const label = charset ? "" : new TextDecoder(name).encoding;
    return charset ?? (label.startsWith("utf") ? builtInCharset(label.replace("le", "")) : name);
  } catch {
    return undefined;
  }
}

/** Decodes the input by `override`, else by its byte order mark, its first characters and its declaration. */
export function sourceText(input: string | Uint8Array, override: string | Encoding | undefined): SourceText {
  if (typeof input === "string") return { text: input };
  const detected = detect(input);
  const head = detected || override ? "" : headOf(input);
  const wanted = override ?? detected ?? (head && declaredEncoding(head)) ?? "";
  let encoding =
    typeof wanted !== "string"
      ? charsetFor(wanted)
      : wanted || override !== undefined
        ? encodingNamed(wanted)
        : UTF8;
  if (!encoding) {
    const message = `Encoding ${show(wanted)} is not known here; give another, or { name, encode, decode }, as the option encoding`;
    throw head
      ? errorIn(head, 0, "UNSUPPORTED_ENCODING", message)
      : new MaXMLError("UNSUPPORTED_ENCODING", message);
  }
  const name = typeof encoding === "string" ? encoding : encoding.name;
  if (head && /^UTF-(16|32)/.test(name)) mismatch(head, "UTF-8 or a code page", name);
  // "UTF-16" alone leaves the byte order to the bytes.
  if (typeof override === "string" && detected?.startsWith(name)) encoding = charsetFor(detected);
  const { text, complete } =
    typeof encoding === "string" ? decodeByLabel(input, encoding) : decode(input, encoding);
  if (!complete) {
    const message = `The bytes here are not ${name}; give the file's real encoding, such as "windows-1252", as the option encoding`;
    throw errorIn(text, text.length, "MALFORMED", message);
  }
  const declared = detected && !override && declaredEncoding(text);
  if (declared) {
    const named = encodingNamed(declared);
    if (typeof named !== "object" || !detected.startsWith(named.name)) mismatch(text, detected, declared);
  }
  return { text, encoding };
}

function mismatch(text: string, real: string, declared: string): never {
  const message = `The bytes are in ${real} but declare ${declared}; correct the declaration, or give the option encoding`;
  throw errorIn(text, text.indexOf("encoding"), "MALFORMED", message);
}
