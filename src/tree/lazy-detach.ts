// Attaching and detaching the records of a large file, at a cost that does not grow with their ancestors' declarations.

import { FEW } from "../base/limits.js";
import type { Binding, BindingKind } from "./bindings.js";
import { BindingList } from "./bindings.js";
import { appendAfter, collapse, unlink } from "./children.js";
import { detach, replaceChildren } from "./content.js";
import type { Namespace } from "./namespace.js";
import { bindingsIn } from "./scope.js";
import type { ElementHeader, StoredElement } from "./storage.js";
import { headerOf, isElement, itemsOf, lineage, setBindings } from "./storage.js";

/** Makes `element` the only child of `parent`, and that the only child of its own parent, and so on up to the root. */
export function standAlone(element: StoredElement, parent: StoredElement | null): void {
  for (let child = element; parent !== null; child = parent, parent = child._parent) {
    if (parent._content === child && child._next === null) continue;
    if (parent._content !== null) {
      for (const item of itemsOf(parent)) if (isElement(item) && item !== child) detachLazily(item);
      replaceChildren(parent, []);
    }
    appendAfter(parent, null, child);
  }
}

/** As `detach`. If the ancestors declare many prefixes, those are copied only when something goes through all of them. */
export function detachLazily(element: StoredElement): void {
  const parent = element._parent;
  let count = 0;
  for (let each = parent; each !== null; each = each._parent) count += each._header.bindings?.size ?? 0;
  if (parent === null || count <= FEW) {
    detach(element);
    return;
  }
  setBindings(element, new CarriedBindings(lineage(element).map(headerOf)));
  unlink(parent, element);
  collapse(parent);
  element._parent = null;
}

/** The bindings of an element that has left its ancestors. It answers `get` from theirs, and copies them for any other use. */
class CarriedBindings extends BindingList<Namespace> {
  /** Those of the ancestors and then its own, until they have been copied. */
  #headers: ElementHeader[] | null;
  /** Names without a prefix look this up each time, so it must not follow a later change to an ancestor. */
  readonly #default: Binding<Namespace> | undefined;

  constructor(headers: ElementHeader[]) {
    super();
    this.#headers = headers;
    this.#default = lookUp(headers, "");
    Object.defineProperty(this, "first", { get: () => this.#copied().first });
  }

  override get(prefix: string): Binding<Namespace> | undefined {
    if (!this.#headers) return super.get(prefix);
    return prefix ? lookUp(this.#headers, prefix) : this.#default;
  }

  override bind(namespace: Namespace, kind: BindingKind): void {
    this.#copied();
    super.bind(namespace, kind);
  }

  override delete(prefix: string): void {
    this.#copied();
    super.delete(prefix);
  }

  #copied(): this {
    const headers = this.#headers;
    if (!headers) return this;
    this.#headers = null;
    Object.defineProperty(this, "first", { value: null, writable: true });
    for (const each of bindingsIn(headers).all()) {
      const binding = each.namespace.prefix ? each : this.#default;
      if (binding && binding.kind !== "implied") super.bind(binding.namespace, binding.kind);
    }
    return this;
  }
}

function lookUp(headers: ElementHeader[], prefix: string): Binding<Namespace> | undefined {
  for (let i = headers.length - 1; i >= 0; i--) {
    const found = headers[i]?.bindings?.get(prefix);
    if (found) return { ...found, kind: i < headers.length - 1 ? "carried" : found.kind };
  }
}
