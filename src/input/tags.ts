import { type Content, createBelow, createElement, type Element } from "../api/element.js";
import { wrongType } from "../arguments.js";
import { fail, show } from "../errors.js";
import { parseName } from "../syntax/names.js";
import type { Value } from "../syntax/values.js";
import type { Attributes, NamedFields } from "../tree/construct.js";
import { insert } from "../tree/content.js";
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
  const ready = parseName(name).plain
    ? headerFor(fullname).with(own ?? null, own ? Flag.Bound : 0, null, null)
    : null;
  return (...content) => {
    const attributes = isPlain(content[0]) ? (content.shift() as Attributes) : undefined;
    const element =
      ready && !attributes
        ? createElement(ready, null)
        : createBelow(null, fullname, { namespace: own, attributes });
    insert(element, null, content);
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
  const listed: Record<string | symbol, unknown> = Object.create(null);
  for (const name of names ?? []) listed[name] = tagFor(name, bound);
  Object.defineProperty(listed, Symbol.toPrimitive, { value: () => "[tags]" });
  return new Proxy(listed, {
    get(_, key) {
      // `await` and `JSON.stringify` call these two if they find them.
      if (typeof key === "symbol" || key in listed || key === "then" || key === "toJSON") return listed[key];
      // Loggers probe all sorts of keys, so a bad name throws only when it is called.
      let tag: Tag | undefined;
      return (...content: Content[]) => {
        if (names) fail("INVALID_NAME", `${show(key)} is not among the names given to tags(); add it there`);
        tag ??= tagFor(key, bound);
        return tag(...content);
      };
    },
  }) as { [Key in Name]: Tag };
}
