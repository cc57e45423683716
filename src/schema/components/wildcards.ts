import { alternatives, namespaceWords } from "../wording/phrases.js";
import type { Wildcard } from "./components.js";

/** Whether `wildcard` allows a name in `uri`. */
export function allows(wildcard: Wildcard | undefined, uri: string): wildcard is Wildcard {
  return wildcard !== undefined && wildcard.uris.includes(uri) !== wildcard.isNegated;
}

/** The [union or the intersection](https://www.w3.org/TR/xmlschema-1/#cos-aw-union) of two wildcards. It checks contents as the first does. */
export function combine(first: Wildcard, second: Wildcard, how: "union" | "intersection"): Wildcard {
  const both = (left: boolean, right: boolean): boolean => (how === "union" ? left || right : left && right);
  const isNegated = both(first.isNegated, second.isNegated);
  const named = new Set([...first.uris, ...second.uris]);
  return {
    ...first,
    isNegated,
    uris: [...named].filter((uri) => both(allows(first, uri), allows(second, uri)) !== isNegated),
  };
}

/** Whether `outer` allows all that `inner` does. */
export function isSubset(inner: Wildcard, outer: Wildcard): boolean {
  return (
    (outer.isNegated || !inner.isNegated) &&
    [...inner.uris, ...outer.uris].every((uri) => !allows(inner, uri) || allows(outer, uri))
  );
}

/** The namespaces that `wildcard` allows, in words that follow "an element in". */
export function describeWildcard({ uris, isNegated }: Wildcard): string {
  if (!isNegated) return alternatives(uris.map(namespaceWords));
  const others = uris.filter(Boolean).map((uri) => JSON.stringify(uri));
  return others.length
    ? `another namespace than ${alternatives(others)}`
    : uris.length
      ? "some namespace"
      : "any namespace";
}
