import { BOOLEAN, checkOptions, isRecord, type Rule, wrongType } from "../base/arguments.js";
import { fail, show } from "../base/errors.js";
import { checkDoctype, checkDoctypeName, type Doctype } from "./doctype.js";
import { isMisc, isNode, type XmlNode } from "./node.js";

/** What a document has besides its root. */
export interface DocumentOptions {
  /** The document type declaration. */
  doctype?: Doctype | null | undefined;
  /** Adds `standalone="yes"` or `"no"` to the XML declaration. */
  standalone?: boolean | null | undefined;
  /** Comments and instructions between the doctype and the root. */
  before?: readonly XmlNode[] | undefined;
  /** Comments and instructions after the root. */
  after?: readonly XmlNode[] | undefined;
}

/** What stands round a document's root, checked. */
export interface Surroundings {
  readonly standalone: boolean | null;
  readonly doctype: Doctype | null;
  /** How many nodes of the prolog stand before the doctype. */
  readonly doctypeIndex: number;
  readonly prolog: readonly XmlNode[];
  readonly epilog: readonly XmlNode[];
}

const LIST = "an array of comments and instructions";

/** A frozen copy of what is to stand before or after the root. */
export function checkMisc(option: string, nodes: readonly unknown[]): readonly XmlNode[] {
  if (!Array.isArray(nodes)) wrongType(option, LIST, nodes);
  const checked = Array.from(nodes, (node, index) => {
    if (isMisc(node)) return node;
    const what = isNode(node) ? `${node.kind}()` : show(node);
    return fail(
      "INVALID_CONTENT",
      `${option}[${index}] is ${what}; only comment() and instruction() can stand outside the root`,
    );
  });
  return Object.freeze(checked);
}

/** The surroundings that `options` give a root named `root`. */
export function surroundingsFor(root: string, options: DocumentOptions | undefined): Surroundings {
  const list: Rule = [Array.isArray, LIST];
  checkOptions(options, {
    doctype: [(value) => value === null || isRecord(value), "{ name, publicId, systemId, subset }"],
    standalone: [(value) => value === null || BOOLEAN[0](value), BOOLEAN[1]],
    before: list,
    after: list,
  });
  const doctype = options?.doctype ? checkDoctype(options.doctype) : null;
  const prolog = checkMisc("before", options?.before ?? []);
  const epilog = checkMisc("after", options?.after ?? []);
  if (doctype) checkDoctypeName(doctype, root);
  return { standalone: options?.standalone ?? null, doctype, doctypeIndex: 0, prolog, epilog };
}

/** `old` with another prolog. A new entry goes on the side of the doctype where the next old one is, else after it. */
export function withProlog(old: Surroundings, nodes: readonly unknown[]): Surroundings {
  const prolog = checkMisc("prolog", nodes);
  const before = new Set(old.prolog.slice(0, old.doctypeIndex));
  return { ...old, prolog, doctypeIndex: prolog.map((node) => before.has(node)).lastIndexOf(true) + 1 };
}
