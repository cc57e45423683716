import { invalidOption } from "../../base/arguments.js";
import type { NamespaceBindings } from "../../path/name-test.js";
import { boundUri } from "../../path/name-test.js";
import { parseDeclaration, XSI_URI } from "../../syntax/declarations.js";
import { isName, parseName } from "../../syntax/names.js";
import { registry } from "../../tree/namespace.js";
import type { Components, ElementDeclaration } from "../components/components.js";
import type { ChildName } from "../content/content-model.js";
import { expandedName } from "../datatypes/primitives.js";
import { byNearness, likelyMeant } from "../wording/nearest.js";
import { alternatives, choicesNear } from "../wording/phrases.js";
import { topKeys } from "./shape.js";

/** The prefixes of the option `namespaces`, with their URIs. */
export function givenPrefixes(bindings: NamespaceBindings | undefined): Map<string, string> {
  const given = new Map<string, string>();
  for (const key of bindings ? Object.keys(bindings) : [])
    given.set(key, parseDeclaration(key, boundUri(key, bindings ?? {}) ?? "").uri);
  return given;
}

/** The name that `{uri}name`, `prefix:name` or a bare name stands for in the data, unless it is none or its prefix is unknown. */
export function nameInData(text: string, given: ReadonlyMap<string, string>): ChildName | undefined {
  if (!isName(text)) return undefined;
  const { prefix, local, uri } = parseName(text);
  const bound =
    uri ??
    (prefix && (given.get(prefix) ?? (prefix === "xsi" ? XSI_URI : registry.get(prefix)?.namespace.uri)));
  return bound === undefined ? undefined : { uri: bound, local };
}

/** The global element that a key at the top of the data stands for. */
export function topDeclaration(
  schema: Components,
  key: string,
  given: ReadonlyMap<string, string>,
): ElementDeclaration | undefined {
  const name = nameInData(key, given);
  return topKeys(schema).get(key) ?? (name && schema.elements.get(expandedName(name.uri, name.local)));
}

/** The local name in a key, without its `@`. */
export function localOfKey(key: string): string {
  return key.slice(Math.max(key.lastIndexOf("}"), key.lastIndexOf(":"), key.lastIndexOf("@", 0)) + 1);
}

/** The one of `keys` that `key` is most likely a slip for. It is `undefined` if two have just that local name. */
export function keyMeant(key: string, keys: readonly string[]): string | undefined {
  const local = localOfKey(key);
  const sameKind = keys.filter((each) => each.startsWith("@") === key.startsWith("@"));
  if (sameKind.filter((each) => localOfKey(each) === local).length > 1) return undefined;
  return likelyMeant(local, [...sameKind, ...keys], localOfKey);
}

/** What to do about a `key` that has no place. `keys` are those that have one. */
export function keyAdvice(key: string, keys: readonly string[]): string {
  const quote = (text: string): string => JSON.stringify(text);
  const meant = keyMeant(key, keys);
  if (meant) return `did you mean ${quote(meant)}?`;
  if (/^@xmlns(:|$)/.test(key))
    return "remove it, since the schema gives the namespaces, or choose a prefix with the option namespaces";
  const nearest = byNearness(localOfKey(key), keys, localOfKey).map(quote);
  const prefix = /^@?([^{:]+):/.exec(key)?.[1];
  const other = prefix ? `bind ${prefix} in the option namespaces` : "remove it";
  return nearest.length ? `${other}, or write ${alternatives(nearest)}` : other;
}

/** Refuses an option that names no global element. */
export function refuseTopKey(schema: Components, option: string, key: string): never {
  const choices = choicesNear(key, [...topKeys(schema).keys()], (each) => JSON.stringify(each));
  invalidOption(option, `a top element of the schema: ${choices}`, key);
}
