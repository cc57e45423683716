import { interned } from "../../base/caches.js";
import { show } from "../../base/errors.js";
import { checkDepth, MAX_DEPTH } from "../../base/limits.js";
import type { ElementDeclaration, TypeDefinition } from "../components/components.js";
import { anyType, isDerived, simpleTypeOf } from "../components/derivation.js";
import { expandedName } from "../datatypes/primitives.js";
import { takesOnlyText } from "./complex-types.js";
import type { Construct } from "./constructs.js";
import { atConstruct, derivationSet, isSet, refuseSchema, refuseVersion } from "./constructs.js";
import type { Resolver } from "./resolver.js";
import { checkValueConstraint, declaredUri, givenType, valueConstraintOf } from "./resolver.js";

/** Makes the declaration of an `xs:element` with a name, as far as that needs no other component. */
export function buildElement(construct: Construct): ElementDeclaration {
  return {
    kind: "element",
    uri: declaredUri(construct),
    name: interned(construct.attributes.name ?? ""),
    type: anyType(),
    isNillable: isSet(construct, "nillable"),
    isAbstract: isSet(construct, "abstract"),
    value: valueConstraintOf(construct),
    block: derivationSet(construct, "block"),
    final: derivationSet(construct, "final"),
    head: undefined,
    substitutes: undefined,
    constraints: [],
    source: construct.element,
  };
}

/** Gives a declaration its own type and its head. Returns whether it has a type of its own. */
export function linkElement(
  resolver: Resolver,
  construct: Construct,
  declaration: ElementDeclaration,
): boolean {
  const { substitutionGroup } = construct.attributes;
  if (substitutionGroup?.includes(" ")) refuseVersion(construct, "A substitutionGroup with several heads");
  if (substitutionGroup !== undefined) declaration.head = resolver.elementNamed(construct, substitutionGroup);
  const type = givenType(resolver, construct, "type");
  if (type) declaration.type = type;
  return type !== undefined;
}

/** The head of the declaration's substitution group, the head of that one's, and so on. */
export function headsOf(construct: Construct, declaration: ElementDeclaration): ElementDeclaration[] {
  const heads = new Set<ElementDeclaration>();
  for (let { head } = declaration; head; head = head.head) {
    if (heads.has(head))
      refuseSchema(construct, `The substitution group of ${show(head.name)} holds itself; break the cycle`);
    if (heads.add(head).size > MAX_DEPTH) atConstruct(construct, () => checkDepth(heads.size));
  }
  return [...heads];
}

/** Checks a declaration once all have their types, and adds it to the substitutes of those heads that do not block it. */
export function finishElement(construct: Construct, declaration: ElementDeclaration): void {
  const { uri, name, type, value, head } = declaration;
  const simpleType = simpleTypeOf(type);
  if (value && simpleType) checkValueConstraint(construct, simpleType, value);
  else if (value && !takesOnlyText(type))
    refuseSchema(
      construct,
      `The element ${show(name)} cannot hold text alone, so it can have no default or fixed value; remove that`,
    );
  if (!head) return;
  if (!isDerived(type, head.type, head.final))
    refuseSchema(
      construct,
      `The type of ${show(name)} must be derived from that of ${show(head.name)}, in a way that is not final, to be in its substitution group`,
    );
  for (const each of headsOf(construct, declaration)) {
    if (!maySubstitute(type, each)) continue;
    each.substitutes ??= new Map();
    each.substitutes.set(expandedName(uri, name), declaration);
  }
}

/** Whether an element of `type` [may stand for](https://www.w3.org/TR/xmlschema-1/#cos-equiv-derived-ok-rec) `head`. */
function maySubstitute(type: TypeDefinition, head: ElementDeclaration): boolean {
  const blocked = new Set(head.block);
  for (let each = type; each !== head.type && each.base; each = each.base)
    if (each.base.kind === "complex") for (const way of each.base.block) blocked.add(way);
  return !head.block.includes("substitution") && isDerived(type, head.type, [...blocked]);
}
