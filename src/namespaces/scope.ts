import { fail } from "../errors.js";
import { checkDepth } from "../limits.js";
import type { Element } from "../tree/element.js";
import type { Attribute } from "../tree/storage.js";
import { Bindings } from "./bindings.js";
import { type Namespace, registry } from "./namespace.js";

/** What `prefix` means at `element`: by a declaration or a name on it or above it, else in the registry. */
export function resolve(element: Element | null, prefix: string): Namespace | undefined {
  for (let levels = 0; element; element = element._parent) {
    checkDepth(levels++);
    if (element._namespace?.prefix === prefix) return element._namespace;
    const binding = element._extra?.bindings?.get(prefix);
    if (binding) return binding.namespace;
  }
  return registry.get(prefix)?.namespace;
}

/** Like `resolve`, for a prefix that must have a meaning by now. */
export function resolveKnown(element: Element, prefix: string): Namespace {
  return (
    resolve(element, prefix) ??
    fail(
      "UNKNOWN_PREFIX",
      `Prefix "${prefix}" is not declared; bind it with registerNamespace() or the namespace option`,
    )
  );
}

/** The URI of an element's name, `""` for none. */
export function uriOf(element: Element): string {
  return (element._namespace ?? resolve(element, ""))?.uri ?? "";
}

/** The URI of an attribute's name: `""` for none, `undefined` while its prefix is unknown. */
export function attributeUri(element: Element, { name, namespace }: Attribute): string | undefined {
  return name.prefix ? (namespace ?? resolve(element, name.prefix))?.uri : "";
}

/** The nearest binding of `uri` that is not shadowed at `element`, among the prefixes that `usable` accepts. */
export function resolveUri(
  element: Element,
  uri: string,
  usable: (prefix: string) => boolean,
): Namespace | undefined {
  for (let holder: Element | null = element; ; holder = holder._parent) {
    const own = holder?._namespace;
    const bindings = holder ? holder._extra?.bindings : registry;
    for (const prefixes of [own?.uri === uri ? [own.prefix] : [], bindings?.candidates(uri) ?? []]) {
      for (const prefix of prefixes) {
        const namespace = resolve(element, prefix);
        if (namespace?.uri === uri && usable(prefix)) return namespace;
      }
    }
    if (!holder) return undefined;
  }
}

/** `element` and its ancestors, outermost first. */
export function lineage(element: Element | null): Element[] {
  const elements: Element[] = [];
  for (; element; element = element._parent) elements.push(element);
  return elements.reverse();
}

/** Every binding that holds at `element`, outermost first. Its ancestors' declarations come as `carried`. */
export function bindingsAt(element: Element): Bindings {
  const all = new Bindings();
  for (const holder of lineage(element)) {
    for (const { namespace, kind } of holder._extra?.bindings?.values() ?? []) {
      all.bind(namespace, kind === "explicit" && holder !== element ? "carried" : kind);
    }
    const own = holder._namespace;
    if (own && !own.equals(all.get(own.prefix)?.namespace)) all.bind(own, "implied");
  }
  return all;
}
