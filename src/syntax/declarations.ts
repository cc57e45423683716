import { interned, remember } from "../base/caches.js";
import { fail, show } from "../base/errors.js";
import { clean } from "./characters.js";
import { isNCName, Literal, type Name, parseName } from "./names.js";

/** The namespace that `xml` is always bound to. */
export const XML_URI = "http://www.w3.org/XML/1998/namespace";

/** The namespace that declarations themselves are in. */
export const XMLNS_URI = "http://www.w3.org/2000/xmlns/";

/** The namespace of `xsi:nil` and `xsi:type`. */
export const XSI_URI = "http://www.w3.org/2001/XMLSchema-instance";

/** The namespace of XML Schema's own elements and built-in types. */
export const XSD_URI = "http://www.w3.org/2001/XMLSchema";

/** A prefix and a URI that have been checked. */
export interface Declaration {
  readonly prefix: string;
  /** `xmlns` or `xmlns:prefix`. */
  readonly name: Name;
  readonly uri: string;
  /** The URI, unless it holds a character that might need escaping. */
  readonly literal: Literal | null;
}

const known = new Map<string, Declaration>();

/** `xmlns` or `xmlns:prefix`. */
export function declarationName(prefix: string): Name {
  return parseName(prefix ? `xmlns:${prefix}` : "xmlns");
}

/** Checks that `prefix` may be bound to `uri`. Small documents declare the same few pairs over and over. */
export function parseDeclaration(prefix: string, uri: string): Declaration {
  let declaration = known.get(uri);
  if (declaration?.prefix === prefix) return declaration;
  checkBinding(prefix, uri);
  const name = declarationName(prefix);
  const own = interned(uri);
  declaration = {
    prefix: prefix && name.local,
    name,
    uri: own,
    literal: /^[\w:/.#-]{0,256}$/.test(own) ? new Literal(own) : null,
  };
  remember(known, own, declaration, 256);
  return declaration;
}

/** The [reserved prefixes and names](https://www.w3.org/TR/xml-names/#xmlReserved), and what a URI may hold. */
function checkBinding(prefix: string, uri: string): void {
  if (prefix && !isNCName(prefix)) {
    fail("INVALID_NAME", `${show(prefix)} is not a prefix; use an XML name without a colon`);
  }
  if (
    prefix === "xmlns" ||
    uri === XMLNS_URI ||
    (prefix === "xml") !== (uri === XML_URI) ||
    (prefix && !uri)
  ) {
    fail(
      "NAMESPACE_CONFLICT",
      `Cannot bind prefix ${show(prefix)} to ${show(uri)}; ${uri ? "xml, xmlns and their URIs are reserved" : "a prefix needs a URI"}`,
    );
  }
  // `invalidCharacters` does not apply: a repaired URI would be another namespace.
  clean(uri, "error", "remove it from the URI");
  // Some parsers trim a URI, and would read another namespace.
  if (uri !== uri.trim()) fail("INVALID_VALUE", untrimmed(uri));
}

/** The message for a URI with white space round it. */
export function untrimmed(uri: string): string {
  return `The URI ${show(uri)} starts or ends with white space; trim it`;
}

/** Hands out the prefixes `ns1`, `ns2` and so on, each once. */
export class FreshPrefixes {
  #count = 0;

  /** The next one that `isTaken` does not refuse. */
  next(isTaken: (prefix: string) => unknown): string {
    while (isTaken(`ns${++this.#count}`));
    return `ns${this.#count}`;
  }
}

/** Goes through a start tag in the order in which it is written: promoted declarations, the attributes, and the other declarations. */
export function inTagOrder<D extends { readonly promoted: boolean }>(
  declarations: readonly D[] | null,
  onDeclaration: (declaration: D) => void,
  onAttributes: () => void,
): void {
  if (declarations) for (const each of declarations) if (each.promoted) onDeclaration(each);
  onAttributes();
  if (declarations) for (const each of declarations) if (!each.promoted) onDeclaration(each);
}
