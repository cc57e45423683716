import { interned } from "../../base/caches.js";
import { show } from "../../base/errors.js";
import type {
  AttributeUse,
  ComplexType,
  TypeDefinition,
  ValueConstraint,
  Wildcard,
} from "../components/components.js";
import { anyType, isDerived } from "../components/derivation.js";
import { allows, combine, isSubset } from "../components/wildcards.js";
import { builtInType } from "../datatypes/built-ins.js";
import { expandedName } from "../datatypes/primitives.js";
import type { SimpleType } from "../datatypes/simple-type.js";
import { keyOf, readValue } from "../datatypes/simple-values.js";
import type { Construct } from "./constructs.js";
import { childOf, refuseSchema } from "./constructs.js";
import type { AttributeSet, Resolver } from "./resolver.js";
import {
  checkValueConstraint,
  declaredUri,
  expectNameOrReference,
  expectSimple,
  givenType,
  valueConstraintOf,
} from "./resolver.js";

/** Makes the use for an `xs:attribute`, global or local. */
export function buildAttribute(resolver: Resolver, construct: Construct): AttributeUse {
  const {
    attributes: { name = "", ref, use = "optional" },
    element,
  } = construct;
  expectNameOrReference(construct, ["use", "default", "fixed"]);
  const declared = ref === undefined ? undefined : resolver.attributeNamed(construct, ref);
  const type =
    declared?.type ??
    expectSimple(construct, givenType(resolver, construct, "type") ?? builtInType("anySimpleType"));
  const value = valueConstraintOf(construct);
  if (name === "xmlns")
    refuseSchema(construct, "xmlns is a declaration, and cannot be declared as an attribute; remove it");
  if (value) {
    if (!value.isFixed && use !== "optional")
      refuseSchema(construct, `An attribute with a default cannot be ${use}; remove one`);
    checkValueConstraint(construct, type, value);
    if (declared && !keepsFixedValue(type, value, declared.value))
      refuseSchema(
        construct,
        `The attribute is declared with the fixed value ${show(declared.value?.text)}; keep that`,
      );
  }
  return {
    uri: declared?.uri ?? declaredUri(construct),
    name: declared?.name ?? interned(name),
    type,
    isRequired: use === "required",
    value: value ?? declared?.value,
    source: declared?.source ?? element,
  };
}

function keepsFixedValue(
  type: SimpleType,
  value: ValueConstraint | undefined,
  old: ValueConstraint | undefined,
): boolean {
  if (!old?.isFixed) return true;
  const [now, before] = [value ?? old, old]
    .map(({ text, uriOf }) => readValue(type, text, uriOf))
    .map((read) => (read.broken ? read.text : keyOf(read)));
  return value?.isFixed === true && now === before;
}

/** Makes the wildcard of an `xs:any` or an `xs:anyAttribute`. */
export function buildWildcard(construct: Construct): Wildcard {
  const {
    attributes: { namespace = "##any", processContents = "strict" },
    document: { targetNamespace },
  } = construct;
  const process = processContents as Wildcard["process"];
  if (namespace === "##any" || namespace === "##other")
    return {
      kind: "wildcard",
      uris: namespace === "##any" ? [] : [targetNamespace, ""],
      isNegated: true,
      process,
    };
  const uris = (namespace.match(/\S+/g) ?? []).map((word) => {
    if (word === "##targetNamespace" || word === "##local") return word === "##local" ? "" : targetNamespace;
    return word.includes("##")
      ? refuseSchema(
          construct,
          `${show(word)} cannot stand in a list of namespaces; use URIs, ##targetNamespace and ##local`,
        )
      : interned(word);
  });
  return { kind: "wildcard", uris, isNegated: false, process };
}

/** The attributes that the children of `owner` give. */
export function buildAttributeSet(resolver: Resolver, owner: Construct): AttributeSet {
  const own = childOf(owner, "anyAttribute");
  const set: AttributeSet = { uses: new Map(), prohibited: new Set(), wildcard: own && buildWildcard(own) };
  for (const child of owner.children) {
    if (child.kind === "attribute") {
      const use = buildAttribute(resolver, child);
      if (child.attributes.use === "prohibited") set.prohibited.add(expandedName(use.uri, use.name));
      else addUse(set, use, child);
    } else if (child.kind === "attributeGroup") {
      const { uses, wildcard } = resolver.attributeGroupNamed(child, child.attributes.ref ?? "");
      for (const use of uses.values()) addUse(set, use, child);
      if (wildcard) set.wildcard = set.wildcard ? combine(set.wildcard, wildcard, "intersection") : wildcard;
    }
  }
  return set;
}

function addUse({ uses }: AttributeSet, use: AttributeUse, from: Construct): void {
  const key = expandedName(use.uri, use.name);
  const first = uses.get(key);
  if (first && first.source !== use.source)
    refuseSchema(from, `The attribute ${show(use.name)} is declared twice for one type; remove one`);
  if (
    !first &&
    use.type.builtIn.name === "ID" &&
    [...uses.values()].some(({ type }) => type.builtIn.name === "ID")
  )
    refuseSchema(
      from,
      `A type can have only one attribute that is an ID in XSD 1.0; give ${show(use.name)} another type`,
    );
  uses.set(key, use);
}

/** The attributes of a type that `derivation`, an `xs:extension` or an `xs:restriction`, derives from `base`. */
export function deriveAttributes(
  resolver: Resolver,
  derivation: Construct,
  base: TypeDefinition,
): Pick<ComplexType, "attributes" | "attributeWildcard"> {
  const own = buildAttributeSet(resolver, derivation);
  if (base.kind === "simple") return { attributes: [...own.uses.values()], attributeWildcard: own.wildcard };
  const all: AttributeSet = {
    ...own,
    uses: new Map(base.attributes.map((use) => [expandedName(use.uri, use.name), use])),
  };
  const inherited = base.attributeWildcard;
  if (derivation.kind === "extension") {
    for (const use of own.uses.values()) addUse(all, use, derivation);
    all.wildcard =
      own.wildcard && inherited ? combine(own.wildcard, inherited, "union") : (own.wildcard ?? inherited);
  } else {
    restrictUses(derivation, all.uses, own, inherited);
  }
  return { attributes: [...all.uses.values()], attributeWildcard: all.wildcard };
}

/** Puts the attributes of a [restriction](https://www.w3.org/TR/xmlschema-1/#derivation-ok-restriction) in the place of the base's `uses`. */
function restrictUses(
  from: Construct,
  uses: Map<string, AttributeUse>,
  own: AttributeSet,
  inherited: Wildcard | undefined,
): void {
  const refuse = (what: string): never =>
    refuseSchema(from, `A restriction cannot ${what}; correct it, or derive by extension`);
  for (const key of own.prohibited) {
    if (uses.get(key)?.isRequired) refuse(`prohibit the required attribute ${show(key)}`);
    uses.delete(key);
  }
  for (const [key, use] of own.uses) {
    const old = uses.get(key);
    if (!old && !allows(inherited, use.uri)) refuse(`add the attribute ${show(use.name)}`);
    if (
      old &&
      ((old.isRequired && !use.isRequired) ||
        !isDerived(use.type, old.type) ||
        !keepsFixedValue(use.type, use.value, old.value))
    )
      refuse(`allow more for the attribute ${show(use.name)} than its base`);
    uses.set(key, use);
  }
  const strength = ({ process }: Wildcard): number => ["skip", "lax", "strict"].indexOf(process);
  const { wildcard } = own;
  if (
    wildcard &&
    inherited !== anyType().attributeWildcard &&
    !(inherited && isSubset(wildcard, inherited) && strength(wildcard) >= strength(inherited))
  )
    refuse("have a wider anyAttribute than its base");
}
