import type { Document } from "../api/document.js";
import type { Element } from "../api/element.js";
import { BOOLEAN, checkOptions, isThenable, wrongType } from "../base/arguments.js";
import type { Bytes } from "../base/unicode.js";
import type { Charset } from "../encodings/charsets.js";
import { areSame } from "../encodings/decoders.js";
import { building, checkInput, type Input } from "../read/parse.js";
import { PARSE_RULES, type ParseOptions } from "../read/read-options.js";
import { expandReference } from "../scanner/scanner.js";
import { declarationOf } from "../scanner/xml-declaration.js";
import { Changes } from "./compare/changes.js";
import { SpanRecorder } from "./compare/span-recorder.js";
import { DOCUMENT } from "./compare/spans.js";
import { planDocument } from "./plan/content.js";
import { Habits } from "./plan/habits.js";
import { Speller } from "./plan/spelling.js";
import { charsetOfString, decodeFile, encodeLike, forVersion11 } from "./print/file-encoding.js";
import { Reprinter } from "./print/reprinter.js";
import { Revision } from "./print/revision.js";

/** Options for `edit`. */
export interface EditOptions extends Omit<ParseOptions, "dropBlanks" | "repair"> {
  /** With `false`, no white space is added or taken, so that the result has the canonical form of the changed tree. */
  layout?: boolean | undefined;
}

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
  const { entities, encoding, positions } = PARSE_RULES;
  checkOptions(options, { entities, encoding, positions, layout: BOOLEAN });
  const given = checkInput(input);
  // The result is made from these bytes after `change` has run, and by then the caller may have reused its own.
  const checked = typeof given === "string" ? given : new Uint8Array(given);
  const laysOut = options?.layout !== false;
  // Without the setting `repair`, no message names that option.
  const settings = { entities: options?.entities, positions: options?.positions, size: checked.length };
  const [text, ofBytes] =
    typeof checked === "string" ? [checked] : decodeFile(checked, options?.encoding, settings);
  const declaration = declarationOf(text, false);
  const saved = ofBytes ?? charsetOfString(text, options?.encoding ?? declaration?.encoding ?? "UTF-8");
  const charset = declaration?.version === "1.1" ? forVersion11(saved) : saved;
  const recorder = new SpanRecorder(text, settings, charset.has);
  building(recorder.builder, undefined, () => recorder.scanner.write(text, true));
  recorder.spans.close(DOCUMENT);
  const document = recorder.builder.document(declaration?.standalone ?? null);
  const finish = (): string | Uint8Array => {
    const revision = revise(recorder, document, charset, laysOut);
    const result = revision.toString();
    if (result === text)
      return typeof checked === "string" || areSame(checked, given as Uint8Array) ? given : checked;
    return typeof checked === "string" ? result : encodeLike(checked, text, result, revision.slices, saved);
  };
  const returned = change(document.root, document);
  return isThenable(returned) ? Promise.resolve(returned).then(finish) : finish();
}

/** Prints what has become of the document that `recorder` has read. */
function revise(recorder: SpanRecorder, document: Document, charset: Charset, laysOut: boolean): Revision {
  const { spans, scanner, attributeLists, declarationSpan, doctypeSpan } = recorder;
  const { prolog, epilog, doctypeIndex } = document._surroundings;
  const habits = new Habits(spans);
  const speller = new Speller(
    (reference, inValue) => expandReference(scanner, reference, inValue),
    charset.has,
  );
  const context = { spans, changes: new Changes(spans), habits, speller, attributeLists, laysOut };
  // A root that has been put inside another element gives way to that.
  const entries = [
    declarationSpan,
    ...prolog.slice(0, doctypeIndex),
    doctypeSpan,
    ...prolog.slice(doctypeIndex),
    document.root.root,
    ...epilog,
  ];
  const revision = new Revision(spans.source(DOCUMENT).text, habits, charset);
  new Reprinter(context, revision).document(
    planDocument(
      context,
      entries.filter((entry) => entry !== undefined),
    ),
  );
  return revision;
}
