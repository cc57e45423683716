import { BOOLEAN, checkOptions, invalidOption, STRING } from "../base/arguments.js";
import { type CanonicalSettings, CanonicalWriter } from "../output/canonical-form.js";
import { render } from "../output/walk.js";
import { isNCName } from "../syntax/names.js";
import { isElement } from "../tree/storage.js";
import { Document, expectSource } from "./document.js";
import type { Element } from "./element.js";

/** The W3C identifier of each algorithm, without `#WithComments`. */
const IDENTIFIERS = {
  "1.0": "http://www.w3.org/TR/2001/REC-xml-c14n-20010315",
  "1.1": "http://www.w3.org/2006/12/xml-c14n11",
  exclusive: "http://www.w3.org/2001/10/xml-exc-c14n#",
} as const;

/** Options for `canonical`. */
export interface CanonicalOptions {
  /** `"1.0"` (the default), `"1.1"`, `"exclusive"`, or one of the six W3C identifiers. */
  algorithm?: "1.0" | "1.1" | "exclusive" | (string & {}) | undefined;
  /** Keeps comments. Default: whether the algorithm ends in `#WithComments`. */
  comments?: boolean | undefined;
  /** For the exclusive form, the InclusiveNamespaces PrefixList. `"#default"` stands for the default namespace. */
  prefixes?: readonly string[] | undefined;
  /** Elements to leave out with all below them, as the enveloped-signature transform does. */
  exclude?: Element | readonly Element[] | undefined;
}

function settingsFor(options: CanonicalOptions | undefined): CanonicalSettings {
  const isPrefix = (prefix: unknown): boolean =>
    typeof prefix === "string" && (prefix === "#default" || isNCName(prefix));
  checkOptions(options, {
    algorithm: STRING,
    comments: BOOLEAN,
    prefixes: [
      (value) => Array.isArray(value) && value.every(isPrefix),
      'an array of prefixes or "#default"',
    ],
    exclude: [(value) => [value].flat().every(isElement), "an Element or an array of them"],
  });
  const {
    algorithm: given = "1.0",
    comments = given.endsWith("#WithComments"),
    prefixes = [],
    exclude = [],
  } = options ?? {};
  const algorithm =
    (["1.0", "1.1", "exclusive"] as const).find(
      (name) =>
        given === name ||
        given === IDENTIFIERS[name] ||
        given === IDENTIFIERS[name].replace(/#?$/, "#WithComments"),
    ) ?? invalidOption("algorithm", '"1.0", "1.1", "exclusive" or the W3C identifier of one', given);
  if (prefixes.length && algorithm !== "exclusive")
    invalidOption("algorithm", '"exclusive" with prefixes', given);
  return {
    algorithm,
    comments,
    prefixes: new Set(prefixes.map((prefix) => (prefix === "#default" ? "" : prefix))),
    excluded: new Set([exclude].flat()),
  };
}

/** The canonical form of a document, or of an element in its place in the tree. Hash it as UTF-8. */
export function canonical(source: Element | Document, options?: CanonicalOptions): string {
  expectSource(source);
  const settings = settingsFor(options);
  return render({}, (emitter) => {
    const writer = new CanonicalWriter(emitter, settings);
    if (source instanceof Document) writer.document(source.root, source.prolog, source.epilog);
    else writer.inPlace(source);
  }) as string;
}
