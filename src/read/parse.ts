import { Document } from "../api/document.js";
import { asPublic, type Element } from "../api/element.js";
import { raw } from "../api/nodes.js";
import { BOOLEAN, checkOptions, expectString, isRecord, type Rule } from "../arguments.js";
import { ENCODING, type Encoding } from "../encodings/charsets.js";
import { noteSubset } from "../output/subset-rule.js";
import { isValidText } from "../syntax/characters.js";
import { scanDocument } from "../syntax/document-scanner.js";
import { bindingsOf, declared } from "../tree/declare.js";
import type { Doctype } from "../tree/doctype.js";
import { NO_NAMESPACE } from "../tree/namespace.js";
import { isNode, type XmlNode } from "../tree/node.js";
import { isElement } from "../tree/storage.js";
import { dropBlanks } from "./blanks.js";
import { checkInput, sourceText } from "./source-text.js";
import { TreeScanner } from "./tree-scanner.js";

/** Options for `parseFragment`. */
export interface FragmentOptions {
  /** Drops the line breaks and indentation between markup, so that `pretty` can indent anew. */
  dropBlanks?: boolean | undefined;
  /** Text for entities that are undeclared or external: `{ nbsp: "\u00a0" }`. */
  entities?: Readonly<Record<string, string>> | undefined;
}

/** Options for `parse`. */
export interface ParseOptions extends FragmentOptions {
  /** The name of an encoding, or a plug-in, that overrides what the bytes say. */
  encoding?: string | Encoding | undefined;
}

/** The rule for the option `entities`. */
export const ENTITIES: Rule = [
  (value) =>
    isRecord(value) && Object.values(value).every((text) => typeof text === "string" && isValidText(text)),
  "an object of text that XML can carry",
];

/** Reads a well-formed XML document from a string or bytes. It repairs nothing, and never opens a file or a URL. */
export function parse(input: string | Uint8Array | ArrayBuffer, options?: ParseOptions): Document {
  if (options !== undefined)
    checkOptions(options, { dropBlanks: BOOLEAN, entities: ENTITIES, encoding: ENCODING });
  const scanner = new TreeScanner(sourceText(checkInput(input), options?.encoding).text);
  return scanning(scanner, options, () => readDocument(scanner));
}

/** Checks a string of content, such as `"a <b>c</b>"`, and returns it for `append`. Undeclared prefixes stay open. */
export function parseFragment(text: string, options?: FragmentOptions): (Element | XmlNode | string)[] {
  expectString("The text", text);
  checkOptions(options, { dropBlanks: BOOLEAN, entities: ENTITIES });
  checkInput(text);
  const scanner = new TreeScanner(text);
  scanning(scanner, options, () => {
    scanner.take("\uFEFF");
    scanner.fragment();
  });
  return asPublic(scanner.top);
}

/** Runs `read` under `options`. */
export function scanning<T>(scanner: TreeScanner, options: FragmentOptions | undefined, read: () => T): T {
  scanner.supplied = options?.entities;
  if (options?.dropBlanks) scanner.referring = new Set();
  try {
    const result = read();
    if (scanner.referring) dropBlanks(scanner.top, scanner.referring);
    return result;
  } finally {
    // The engine keeps the subject of the last match alive, which would be the input.
    /^/.test("");
  }
}

/** Reads the scanner's input as a document. */
export function readDocument(scanner: TreeScanner): Document {
  const { top } = scanner;
  let doctype: Doctype | null = null;
  let doctypeIndex = 0;
  const standalone = scanDocument(scanner, ({ name, publicId, systemId, subset }) => {
    doctype = Object.freeze({
      name,
      publicId,
      systemId,
      subset: subset === undefined ? undefined : raw(subset),
    });
    if (doctype.subset) noteSubset(doctype.subset, scanner.attributeLists, false);
    doctypeIndex = top.length;
  });
  const index = top.findIndex(isElement);
  const root = top[index] as Element;
  // As if declared, no namespace goes along with whatever leaves the document, and yields to a real declaration.
  if (!declared(root, "")) bindingsOf(root).bind(NO_NAMESPACE, "carried");
  const prolog = Object.freeze(top.slice(0, index).filter(isNode));
  const epilog = Object.freeze(top.slice(index).filter(isNode));
  return new Document(root, undefined, { standalone, doctype, doctypeIndex, prolog, epilog });
}
