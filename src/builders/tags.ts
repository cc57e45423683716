import { type Content, createBelow, createElement, type Element } from "../api/element.js";
import { wrongType } from "../base/arguments.js";
import { fail, show } from "../base/errors.js";
import { isName, parseName } from "../syntax/names.js";
import type { Value } from "../syntax/values.js";
import { configure, type NamedFields } from "../tree/construct.js";
import { fill } from "../tree/content.js";
import { Flag } from "../tree/header.js";
import { Namespace } from "../tree/namespace.js";
import { headerFor } from "../tree/storage.js";

/** Makes an element. A leading plain object is its attributes, and the rest is its content. */
export type Tag = (
  first?: { readonly [name: string]: Value | null | undefined } | NamedFields | Content,
  ...content: Content[]
) => Element;

/** Stricter than `isRecord`, since an instance of a class may be a value. */
function isPlain(value: unknown): value is Record<string, Value> {
  if (typeof value !== "object" || value === null || Symbol.iterator in value) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function tagFor(name: string, namespace: Namespace | undefined): Tag {
  // A name that brings its own prefix or URI is not in the set's namespace.
  const own = parseName(name).local === name ? namespace : undefined;
  const fullname = own?.prefix ? `${own.prefix}:${name}` : name;
  // With nothing to look up, every element starts from the same header.
  const ready =
    parseName(name).local === name
      ? headerFor(fullname).with(own ?? null, own ? Flag.Bound : 0, null, null)
      : null;
  return (...content) => {
    const attributes = isPlain(content[0]) ? content[0] : undefined;
    const element = ready ? createElement(ready, null) : createBelow(null, fullname, { attributes });
    if (attributes) content[0] = null;
    if (attributes && ready) configure(element, { attributes }, false);
    fill(element, content);
    return element;
  };
}

/**
 * An object of element functions, for nested expressions: `const { book, title } = tags()`. With a `Namespace` or a
 * URI the elements carry it. With `names`, any other name is a type error and throws `INVALID_NAME`.
 */
export function tags<Name extends string = string>(
  namespace?: Namespace | string | null,
  names?: readonly Name[],
): { readonly [Key in Name]: Tag } {
  const bound = typeof namespace === "string" ? new Namespace("", namespace) : (namespace ?? undefined);
  if (bound !== undefined && !(bound instanceof Namespace))
    wrongType("The namespace", "a URI or a Namespace", bound);
  if (names !== undefined && !Array.isArray(names as unknown)) wrongType("The names", "an array", names);
  if (names?.includes("then" as Name)) {
    fail(
      "INVALID_NAME",
      'A tag named "then" would make the object act as a promise; use new Element("then")',
    );
  }
  let known = 0;
  // Only a name's first use reaches the proxy, which is several times slower than a property.
  const lookUp = (_: object, key: string | symbol): Tag | undefined => {
    // `await` and `JSON.stringify` call these two if they find them.
    if (typeof key === "symbol" || key === "then" || key === "toJSON") return undefined;
    const isTag = !names && isName(key);
    // Loggers probe all sorts of keys, so a bad name throws only when it is called.
    const value: Tag = isTag
      ? tagFor(key, bound)
      : () =>
          names
            ? fail("INVALID_NAME", `${show(key)} is not among the names given to tags(); add it there`)
            : tagFor(key, bound)();
    // Names can come from data, so only so many are kept.
    if (isTag && known++ < 1000)
      Reflect.defineProperty(all, key, { value, writable: true, configurable: true });
    return value;
  };
  const all = Object.create(new Proxy(Object.create(null), { get: lookUp }), {
    [Symbol.toPrimitive]: { value: () => "[tags]" },
  });
  for (const name of names ?? []) all[name] = tagFor(name, bound);
  return all;
}
