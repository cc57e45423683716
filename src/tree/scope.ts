import { fail } from "../base/errors.js";
import { checkDepth } from "../base/limits.js";
import { BindingList } from "./bindings.js";
import { Flag } from "./header.js";
import { type Bindings, isGenerated, type Namespace, registry, XML_NAMESPACE } from "./namespace.js";
import type { ElementHeader } from "./storage.js";
import { type Attribute, hasFlag, headerOf, lineage, type StoredElement } from "./storage.js";

/** What `prefix` means at `element` by a declaration or a name on it or above it. A generated prefix counts only if asked for. */
export function resolveInTree(
  element: StoredElement | null,
  prefix: string,
  orGenerated = false,
): Namespace | undefined {
  for (let levels = 0; element !== null; element = element._parent) {
    checkDepth(levels++);
    const { namespace, bindings } = element._header;
    if (namespace !== null && namespace.prefix === prefix && (orGenerated || !isGenerated(namespace)))
      return namespace;
    const binding = bindings?.get(prefix);
    if (binding && (orGenerated || binding.kind !== "implied" || !isGenerated(binding.namespace)))
      return binding.namespace;
  }
}

/** What `prefix` means for a name that the program gives at `element`: in its tree, else in the registry. */
export function resolve(
  element: StoredElement | null,
  prefix: string,
  orGenerated = true,
): Namespace | undefined {
  // Nothing can shadow `xml`.
  return prefix === "xml"
    ? XML_NAMESPACE
    : (resolveInTree(element, prefix, orGenerated) ?? registry.get(prefix)?.namespace);
}

/** What an open prefix means at `element`. Generated prefixes are passed over, since the author of the name could not know them. */
export function resolveOpen(element: StoredElement, prefix: string): Namespace | undefined {
  return resolve(element, prefix, false);
}

/** Refuses a prefix that must have a meaning by now. */
export function unknownPrefix(prefix: string): never {
  fail(
    "UNKNOWN_PREFIX",
    `Prefix "${prefix}" is not declared; bind it with registerNamespace() or the namespace option`,
  );
}

/** The URI that `prefix` has in the registry, unless the tree binds it to another at `element`. */
export function registeredUri(element: StoredElement, prefix: string): string | undefined {
  const uri = registry.get(prefix)?.namespace.uri;
  return uri !== undefined && resolveOpen(element, prefix)?.uri === uri ? uri : undefined;
}

/** The namespace of an element's name, if it has one by now. */
export function namespaceOf(element: StoredElement): Namespace | undefined {
  const { name, namespace } = element._header;
  return namespace ?? resolveOpen(element, name.prefix);
}

/** The URI of an element's name: `""` for none, `undefined` while its prefix is unknown. */
export function uriOf(element: StoredElement): string | undefined {
  return namespaceOf(element)?.uri ?? (element._header.name.prefix ? undefined : "");
}

/** The namespace of an attribute's name, if it has one by now. */
export function attributeNamespace(
  element: StoredElement,
  { name, namespace }: Attribute,
): Namespace | undefined {
  return name.prefix
    ? (namespace ?? resolve(element, name.prefix, hasFlag(element, Flag.PendingAttribute)))
    : undefined;
}

/** The URI of an attribute's name: `""` for none, `undefined` while its prefix is unknown. */
export function attributeUri(element: StoredElement, attribute: Attribute): string | undefined {
  return attribute.name.prefix && attributeNamespace(element, attribute)?.uri;
}

/** The nearest binding of `uri` that is not shadowed at `element`, among the prefixes that `usable` accepts. */
export function resolveUri(
  element: StoredElement,
  uri: string,
  usable: (prefix: string) => boolean,
): Namespace | undefined {
  for (let holder: StoredElement | null = element; ; holder = holder._parent) {
    const own = holder?._header.namespace;
    const bindings = holder ? holder._header.bindings : registry;
    for (const prefixes of [own?.uri === uri ? [own.prefix] : [], bindings?.candidates(uri) ?? []]) {
      for (const prefix of prefixes) {
        const namespace = resolve(element, prefix);
        if (namespace?.uri === uri && usable(prefix)) return namespace;
      }
    }
    if (!holder) return undefined;
  }
}

/** Every binding that holds at `element`, outermost first. Its ancestors' declarations come as `carried`. */
export function bindingsAt(element: StoredElement): Bindings {
  return bindingsIn(lineage(element).map(headerOf));
}

/** `bindingsAt` for the element that has the last of `headers`. The others are those of its ancestors. */
export function bindingsIn(headers: ElementHeader[]): Bindings {
  const all = new BindingList<Namespace>();
  let ancestors = headers.length - 1;
  for (const { namespace: own, bindings } of headers) {
    const isAncestor = ancestors-- > 0;
    for (let each = bindings?.first; each; each = each.next)
      all.bind(each.namespace, each.kind === "explicit" && isAncestor ? "carried" : each.kind);
    if (own && !own.equals(all.get(own.prefix)?.namespace)) all.bind(own, "implied");
  }
  return all;
}

/** The namespaces that are bound at `element` or used by its tag, without `xml`. */
export function namespacesAt(element: StoredElement): Namespace[] {
  const all = bindingsAt(element);
  const add = (namespace: Namespace | undefined): void => {
    if (namespace && !all.get(namespace.prefix)) all.bind(namespace, "implied");
  };
  add(namespaceOf(element));
  for (let each = element._attributes; each; each = each.next) add(attributeNamespace(element, each));
  all.delete("xml");
  return all.all().flatMap(({ namespace }) => (namespace.uri ? namespace : []));
}

/** Whether `xml:space="preserve"` holds inside `element`, given whether it does `outside`. */
export function preservesSpace(element: StoredElement, outside: boolean): boolean {
  let each = hasFlag(element, Flag.PrefixedAttribute) ? element._attributes : null;
  while (each && each.name.text !== "xml:space") each = each.next;
  return each?.value === "preserve" || (outside && each?.value !== "default");
}

/** Whether `xml:space="preserve"` holds inside `element`, by itself or by an ancestor. */
export function isSpacePreserved(element: StoredElement | null): boolean {
  return lineage(element).reduce((outside, each) => preservesSpace(each, outside), false);
}
