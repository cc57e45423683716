import type { Document } from "../api/document.js";
import type { Element } from "../api/element.js";
import { checkOptions, isThenable, wrongType } from "../arguments.js";
import { builtInCharset, type Charset, charsetFor, ENCODING } from "../encodings/charsets.js";
import { areSame } from "../encodings/decoders.js";
import { fail } from "../errors.js";
import { ENTITIES, type ParseOptions, readDocument, scanning } from "../read/parse.js";
import { checkInput, declaredEncoding, type Input, sourceText } from "../read/source-text.js";
import { type Bytes, encodeUtf8 } from "../unicode.js";
import { Reprinter } from "./reprinter.js";
import { Revision } from "./revision.js";
import { SpanScanner } from "./spans.js";

/** Options for `edit`. */
export type EditOptions = Omit<ParseOptions, "dropBlanks">;

/** `T`, or a promise of it if `Returned` is one. */
type After<Returned, T> = 0 extends 1 & Returned
  ? T
  : [Returned] extends [never]
    ? T
    : Returned extends PromiseLike<unknown>
      ? Promise<T>
      : T;

/**
 * Parses `input`, lets `change` work on the tree, and returns the input with those changes and no others: a string for a
 * string, else bytes in the same encoding. If `change` returns a promise, so does this.
 */
export function edit<Returned>(
  input: string,
  change: (root: Element, document: Document) => Returned,
  options?: EditOptions,
): After<Returned, string>;
export function edit<Returned>(
  input: Uint8Array | ArrayBuffer,
  change: (root: Element, document: Document) => Returned,
  options?: EditOptions,
): After<Returned, Bytes>;
export function edit<Returned>(
  input: string | Uint8Array | ArrayBuffer,
  change: (root: Element, document: Document) => Returned,
  options?: EditOptions,
): After<Returned, string | Bytes>;
export function edit(
  input: Input,
  change: (root: Element, document: Document) => unknown,
  options?: EditOptions,
): unknown {
  if (typeof change !== "function") wrongType("The change", "a function", change);
  checkOptions(options, { entities: ENTITIES, encoding: ENCODING });
  const checked = checkInput(input);
  const { text, encoding } = sourceText(checked, options?.encoding);
  const charset =
    typeof encoding === "string"
      ? charsetFor(encoding)
      : (encoding ?? charsetOfString(text, options?.encoding));
  const scanner = new SpanScanner(text, charset.has);
  const document = scanning(scanner, options, () => readDocument(scanner));
  const revision = new Revision(text, charset);
  const reprinter = new Reprinter(scanner, revision);
  const finish = (): string | Uint8Array => {
    reprinter.document();
    const result = revision.toString();
    if (result === text) return checked;
    return typeof checked === "string" ? result : encodeLike(checked, text, result, revision, charset);
  };
  const returned = change(document.root, document);
  return isThenable(returned) ? Promise.resolve(returned).then(finish) : finish();
}

/** The encoding that a string will be saved in. Of one that is not built in, only ASCII and what the text holds are known. */
function charsetOfString(text: string, override: EditOptions["encoding"]): Charset {
  const name = override ?? declaredEncoding(text) ?? "UTF-8";
  if (typeof name !== "string") return charsetFor(name);
  let held: Set<string> | undefined;
  const has = (codePoint: number): boolean => {
    held ??= new Set(text);
    return codePoint < 128 || held.has(String.fromCodePoint(codePoint));
  };
  return builtInCharset(name) ?? { name: `${name}, as far as is known without its plug-in,`, has };
}

/** The bytes for `result`, in which what is left of `text` has its bytes from `input`. */
function encodeLike(
  input: Uint8Array,
  text: string,
  result: string,
  revision: Revision,
  { name, encode, plugIn }: Charset,
): Bytes {
  if (!encode) {
    const room = new Uint8Array(3 * result.length);
    return room.slice(0, encodeUtf8(result, room));
  }
  const bytes = encode(result);
  if (!plugIn || areSame(plugIn.encode(text), input)) return bytes;
  const spliced = revision.splice(input, encode);
  if (plugIn.decode(spliced) === result) return spliced;
  fail(
    "UNENCODABLE",
    `The plug-in for ${name} would change bytes that were not edited; edit the decoded string instead`,
  );
}
