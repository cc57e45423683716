import { fail } from "../base/errors.js";
import { findByUri } from "./attributes.js";
import { bindingsOf, declare, rebind, visitScope } from "./declare.js";
import type { Namespace } from "./namespace.js";
import { at } from "./place.js";
import { attributeNamespace, resolve } from "./scope.js";
import type { StoredElement } from "./storage.js";

/** Declares `to` on `top` in place of what its prefix means there, and moves the names of that binding to the new URI. */
export function replaceNamespace(top: StoredElement, to: Namespace): void {
  const from = resolve(top, to.prefix);
  if (from && from.uri !== to.uri) {
    visitScope(top, from, true, (element) => {
      for (let each = element._attributes; each; each = each.next) {
        const { text, prefix, local } = each.name;
        const twin =
          prefix && from.equals(attributeNamespace(element, each)) && findByUri(element, to.uri, local);
        if (twin)
          at(element, () =>
            fail("DUPLICATE_ATTRIBUTE", `${twin.name.text} and ${text} would be one attribute; unset one`),
          );
      }
    });
    rebind(top, from, to, true);
    // The declaration keeps its place in the tag.
    to._promoted ??= from._promoted;
    bindingsOf(top).bind(to, "explicit");
  }
  declare(top, to);
}
