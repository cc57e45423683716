import { parseName } from "../syntax/names.js";
import { markParent } from "./children.js";
import { bindingsOf, bindName, declared, requestedNamespace, resolveName, unbind } from "./declare.js";
import { Flag } from "./header.js";
import { isGenerated, type Namespace, NO_NAMESPACE } from "./namespace.js";
import { resolve } from "./scope.js";
import { hasFlag, mark, type StoredElement, setNamespace, visit } from "./storage.js";

/** Gives an element another name, and leaves the URIs of all other names as they are. */
export function rename(
  element: StoredElement,
  text: string,
  given: Namespace | string | null | undefined,
): void {
  const name = parseName(text);
  const old = element._header;
  const requested = requestedNamespace(element, name, given);
  const { prefix } = requested ?? name;
  const keeps = !requested && prefix === old.name.prefix;
  const namespace = requested ?? (keeps ? old.namespace : prefix ? resolveName(element, name) : null);
  // An element's name binds its prefix for all below, so both the old and the new one can change a meaning there.
  const meanings = [old.name.prefix, prefix].map(
    (each) => resolve(element, each) ?? (each ? null : NO_NAMESPACE),
  );
  const binding = element._header.bindings?.get(prefix);
  if (requested) {
    if (binding?.namespace.uri !== requested.uri && !declared(element, prefix)) unbind(element, prefix);
    bindName(element, name, requested);
  } else {
    setNamespace(element, namespace, name);
    if (!keeps) mark(element, Flag.Bound, false);
  }
  if (element._parent) markParent(element._parent, element);
  const siblings = element._parent?._header.cache;
  if (siblings) siblings.steps = null;
  for (const meaning of meanings) {
    if (meaning && meaning.uri !== (resolve(element, meaning.prefix)?.uri ?? ""))
      pin(element, meaning, binding?.kind === "carried" && meaning.equals(binding.namespace));
  }
}

/** Has the open names that took its prefix from `top` keep `meaning`. With `carried`, they get it as a binding. */
function pin(top: StoredElement, meaning: Namespace, carried: boolean): void {
  const { prefix } = meaning;
  const isMeant = !isGenerated(meaning);
  visit(top, (element) => {
    const { name, namespace, bindings } = element._header;
    if (element !== top) {
      if (namespace?.prefix === prefix || bindings?.get(prefix)) return false;
      if (carried) bindingsOf(element).bind(meaning, "carried");
      else if (name.prefix === prefix && isMeant) setNamespace(element, meaning);
      if (carried || name.prefix === prefix) return false;
    }
    for (let attribute = element._attributes; attribute; attribute = attribute.next) {
      if (prefix && attribute.name.prefix === prefix && (isMeant || hasFlag(element, Flag.PendingAttribute)))
        attribute.namespace ??= meaning;
    }
    return true;
  });
}
