// A value may hold a qualified name, and then it depends on a declaration. Without a schema, that can only be recognised by its look.

import { XSD_URI } from "../syntax/declarations.js";
import { isNCName, NAME_REST, NCNAME } from "../syntax/names.js";
import { declared } from "../tree/declare.js";
import type { StoredElement } from "../tree/storage.js";
import { nameOf, visit } from "../tree/storage.js";

/** The prefix of each qualified name in a value. */
const PREFIX = /* @__PURE__ */ (() => new RegExp(`(?<![:${NAME_REST}])(${NCNAME}):(?=${NCNAME})`, "g"))();

/** Where the common vocabularies have qualified names: by an element's namespace, its attributes, and after `#` the elements whose text is one. */
const KNOWN_PLACES: [uri: string, names: RegExp][] = [
  [XSD_URI, /^(type|ref|base|itemType|memberTypes|substitutionGroup|refer)$/],
  ["http://schemas.xmlsoap.org/wsdl/", /^(type|element|message|binding)$/],
  ["http://www.w3.org/ns/wsdl", /^(type|element|ref|interface|extends|binding)$/],
  ["http://www.w3.org/2003/05/soap-envelope", /^(qname|#Value)$/],
];

/** The prefixes of all that looks like `prefix:name` in `value`. */
export function prefixesIn(value: string): string[] {
  return value.includes(":") ? Array.from(value.matchAll(PREFIX), ([, prefix = ""]) => prefix) : [];
}

/** Whether `value` could be a name without a prefix, or a list that has one. */
export function hasBareName(value: string): boolean {
  return (value.match(/[^ \t\r\n]+/g) ?? []).some(isNCName);
}

/** Whether an attribute of an element in `uri` is known to hold a qualified name. For its text, `local` is `#` and its own name. */
export function holdsName(uri: string | undefined, local: string): boolean {
  return KNOWN_PLACES.some(([each, names]) => each === uri && names.test(local));
}

/** Whether the default namespace that `top` declares is of no use to any element's name, and so can only be meant for values. */
export function isOnlyForValues(top: StoredElement): boolean {
  let isUsed = false;
  visit(top, (element) => {
    if (isUsed || (element !== top && declared(element, ""))) return false;
    isUsed = nameOf(element).prefix === "";
    return true;
  });
  return !isUsed;
}
