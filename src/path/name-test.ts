// The one rule for matching names, for `find`, `records` and `xpath`.

import { isNothing, isRecord, type Rule, wrongType } from "../base/arguments.js";
import { show } from "../base/errors.js";
import type { Value } from "../syntax/values.js";
import { Namespace } from "../tree/namespace.js";
import { attributeUri, registeredUri, uriOf } from "../tree/scope.js";
import { type Attribute, headerOf, type StoredElement } from "../tree/storage.js";

/** The values of the `$variables` in a path, and the URIs of its prefixes. The key `""` is for names without one. */
export type PathVariables = { readonly [name: string]: Value };

/** The URI for each prefix. The key `""` is for elements without one. */
export type NamespaceBindings = { readonly [prefix: string]: string | Namespace };

/** The rule for the option `namespaces`. */
export const BINDINGS: Rule = [
  (value) =>
    isRecord(value) &&
    Object.values(value).every((uri) => typeof uri === "string" || uri instanceof Namespace),
  "an object with a URI or a Namespace for each prefix",
];

/** A name in a path. A part that is `undefined` matches anything. */
export interface NameTest {
  /** As written, and `""` for an element's name without one. */
  readonly prefix: string | undefined;
  readonly uri: string | undefined;
  readonly local: string | undefined;
}

/** The URI for each prefix that a call binds. */
export type Uris = ReadonlyMap<string, string> | undefined;

/** The test for `prefix:local`, where `local` may be `*`. An attribute without a prefix is in no namespace. */
export function nameTestFor(prefix: string | undefined, local: string, isAttribute: boolean): NameTest {
  const isBare = prefix === undefined && local !== "*";
  return {
    prefix: isBare && !isAttribute ? "" : prefix,
    uri: isBare && isAttribute ? "" : undefined,
    local: local === "*" ? undefined : local,
  };
}

/** The URI that the key `prefix` of a call's object binds, if it does. */
export function boundUri(prefix: string, given: Readonly<Record<string, unknown>>): string | undefined {
  const value = Object.hasOwn(given, prefix) ? given[prefix] : undefined;
  if (value instanceof Namespace) return value.uri;
  if (typeof value === "string" || isNothing(value)) return value ?? undefined;
  wrongType(`The binding ${show(prefix)}`, "a URI or a Namespace", value);
}

/** What `given` binds of the `prefixes` that a path uses. */
export function urisFor(
  prefixes: readonly string[],
  given: Readonly<Record<string, unknown>> | undefined,
): Uris {
  if (given === undefined) return undefined;
  if (!isRecord(given)) wrongType("Variables", "an object", given);
  let uris: Map<string, string> | undefined;
  for (const prefix of prefixes) {
    const uri = boundUri(prefix, given);
    if (uri === undefined) continue;
    uris ??= new Map();
    uris.set(prefix, uri);
  }
  return uris;
}

/** Whether the name of `element`, or of its `attribute`, passes `test`. */
export function isNamed(
  element: StoredElement,
  attribute: Attribute | null,
  test: NameTest,
  uris: Uris,
): boolean {
  const { name } = attribute ?? headerOf(element);
  const { prefix, local } = test;
  if (local !== name.local && local !== undefined) return false;
  let uri = prefix === undefined ? test.uri : uris?.get(prefix);
  if (uri === undefined) {
    if (prefix === name.prefix || prefix === undefined) return true;
    uri = registeredUri(element, prefix);
    if (uri === undefined) return false;
  }
  return uri === (attribute ? attributeUri(element, attribute) : uriOf(element));
}
