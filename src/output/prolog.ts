import { invalidOption, isNothing } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import { externalId } from "../syntax/markup.js";
import type { Doctype } from "../tree/doctype.js";
import type { XmlNode } from "../tree/node.js";
import type { Surroundings } from "../tree/surroundings.js";
import type { Emitter } from "./emitter.js";
import { writeMarkup } from "./node-writers.js";
import { knownSubsets } from "./subset-rule.js";

/** The XML declaration for a document with this `standalone`. One that the options give stays as it is, and must agree. */
export function declarationFor(
  { options, declarationText: text }: Emitter,
  standalone?: boolean | null,
): string {
  if (isNothing(standalone)) return text;
  const wanted = ` standalone="${standalone ? "yes" : "no"}"`;
  if (text !== options.declaration) return text.replace("?>", `${wanted}?>`);
  if ((standalone ? /["']no["']\s*\?/ : /["']yes["']\s*\?/).test(text))
    invalidOption("declaration", `one with${wanted}`, text);
  return text;
}

/** Writes a checked doctype for a root named `root`. */
export function writeDoctype(
  emitter: Emitter,
  { name, publicId, systemId, subset }: Doctype,
  root: string,
): void {
  const known = subset && knownSubsets.get(subset);
  if (known?.isBroken)
    fail(
      "INVALID_CONTENT",
      "The subset has a fault that repair passed over; write new Document(document.root), which has no doctype",
    );
  emitter.subset = known?.rule;
  const internal = subset ? ` [${emitter.clean(subset.text)}]` : "";
  emitter.block();
  writeMarkup(emitter, `<!DOCTYPE ${name ?? root}${externalId(publicId, systemId)}${internal}>`);
}

/** Writes comments and instructions outside the root. */
export function writeMisc(emitter: Emitter, nodes: readonly XmlNode[]): void {
  for (const node of nodes) emitter.node(null, node);
}

/** Writes all that stands before a root named `root`. */
export function writeProlog(emitter: Emitter, surroundings: Surroundings, root: string): void {
  const { standalone, doctype, doctypeIndex, prolog } = surroundings;
  if (emitter.declares) emitter.declaration(declarationFor(emitter, standalone));
  writeMisc(emitter, prolog.slice(0, doctypeIndex));
  if (doctype) writeDoctype(emitter, doctype, root);
  writeMisc(emitter, prolog.slice(doctypeIndex));
}
