// Which declaration and which type an element is judged by.

import { FEW } from "../../base/limits.js";
import { trimSpace } from "../../syntax/characters.js";
import { XSI_URI } from "../../syntax/declarations.js";
import { ExpandedNames } from "../../syntax/names.js";
import { Flag } from "../../tree/header.js";
import { attributeUri, uriOf } from "../../tree/scope.js";
import type { Attribute, StoredElement } from "../../tree/storage.js";
import { firstAttribute, hasFlag, lineage, nameOf } from "../../tree/storage.js";
import type {
  AttributeUse,
  ComplexType,
  Components,
  ElementDeclaration,
  Term,
  TypeDefinition,
} from "../components/components.js";
import { anyType, typeNamed } from "../components/derivation.js";
import { allows } from "../components/wildcards.js";
import { modelOf } from "../content/content-model.js";
import type { UriLookup } from "../datatypes/primitives.js";
import { expandedName, parseQName } from "../datatypes/primitives.js";
import type { WrittenScope } from "./written-names.js";

/** The element's attribute `xsi:local`. */
export function xsiAttribute(element: StoredElement, local: string): Attribute | undefined {
  for (
    let each = hasFlag(element, Flag.PrefixedAttribute) ? firstAttribute(element) : null;
    each;
    each = each.next
  )
    if (each.name.local === local && attributeUri(element, each) === XSI_URI) return each;
}

/** The type that the value of an `xsi:type` names. */
export function typeInAttribute(
  schema: Components,
  value: string,
  uriOf: UriLookup,
): TypeDefinition | undefined {
  const name = parseQName(trimSpace(value), uriOf);
  return name && typeNamed(schema, ...name);
}

/** The type of `element`: that of its `xsi:type` if the schema has it, else the declared one. */
export function typeOfElement(
  schema: Components,
  scope: WrittenScope,
  element: StoredElement,
  declaration: ElementDeclaration | undefined,
): TypeDefinition | undefined {
  const given = xsiAttribute(element, "type");
  return (
    (given && typeInAttribute(schema, given.value, (prefix) => scope.uriOf(element, prefix))) ??
    declaration?.type
  );
}

/** The declaration that `term` gives a child of this name. A wildcard gives the global one, unless it skips its children. */
export function declarationBy(
  schema: Components,
  term: Term | undefined,
  uri: string,
  local: string,
): ElementDeclaration | undefined {
  if (term?.kind !== "wildcard") return term;
  return term.process === "skip" ? undefined : schema.elements.get(expandedName(uri, local));
}

/** The term for a child of this name in an element of `type`. One without a type takes any child, as `anyType` does. */
export function termBelow(type: TypeDefinition | undefined, uri: string, local: string): Term | undefined {
  return modelOf(type ?? anyType()).survey.termFor(uri, local);
}

/** The declaration that the ancestors of `element` lead to, or else the global one of its name. */
export function declarationInPlace(
  schema: Components,
  scope: WrittenScope,
  element: StoredElement,
): ElementDeclaration | undefined {
  let type: TypeDefinition | undefined;
  let declaration: ElementDeclaration | undefined;
  for (const each of lineage(element)) {
    const uri = uriOf(each) ?? "";
    const { local } = nameOf(each);
    declaration =
      (type && modelOf(type).survey.member(uri, local)?.declaration) ??
      schema.elements.get(expandedName(uri, local));
    type = typeOfElement(schema, scope, each, declaration);
  }
  return declaration;
}

/** The type that the ancestors of `element` lead to. */
export function typeInPlace(
  schema: Components,
  scope: WrittenScope,
  element: StoredElement,
): TypeDefinition | undefined {
  return typeOfElement(schema, scope, element, declarationInPlace(schema, scope, element));
}

/** The use of the attribute of this name in `type`. */
export function attributeUse(type: TypeDefinition, uri: string, local: string): AttributeUse | undefined {
  if (type.kind === "simple") return undefined;
  const { attributes } = type;
  if (attributes.length > FEW) return indexOf(type).get(uri, local);
  for (const use of attributes) if (use.name === local && use.uri === uri) return use;
}

const indexes = /* @__PURE__ */ new WeakMap<ComplexType, ExpandedNames<AttributeUse>>();

function indexOf(type: ComplexType): ExpandedNames<AttributeUse> {
  let index = indexes.get(type);
  if (!index) {
    index = new ExpandedNames();
    for (const use of type.attributes) index.set(use.uri, use.name, use);
    indexes.set(type, index);
  }
  return index;
}

/** The global declaration that the wildcard of `type` gives an attribute of this name. Those of `xsi:` hold everywhere. */
export function globalAttribute(
  schema: Components,
  type: TypeDefinition,
  uri: string,
  local: string,
): AttributeUse | undefined {
  const wildcard = type.kind === "complex" ? type.attributeWildcard : undefined;
  const isChecked = uri === XSI_URI || (allows(wildcard, uri) && wildcard.process !== "skip");
  return isChecked ? schema.attributes.get(expandedName(uri, local)) : undefined;
}
