import { show } from "../../base/errors.js";
import type { ComplexType, Particle, TypeDefinition } from "../components/components.js";
import { anyType, isDerived, isEmptiable, simpleTypeOf } from "../components/derivation.js";
import { derive } from "../datatypes/simple-type.js";
import { deriveAttributes } from "./attributes.js";
import type { Construct } from "./constructs.js";
import { childOf, derivationSet, isSet, refuseSchema } from "./constructs.js";
import { restrictFacets } from "./facets.js";
import { buildParticle, modelGroup } from "./particles.js";
import type { Resolver } from "./resolver.js";
import { expectNotFinal, expectSimple } from "./resolver.js";

type Content = Pick<ComplexType, "simpleType" | "particle" | "isMixed">;

/** Makes the type that an `xs:complexType` defines. */
export function buildComplexType(resolver: Resolver, construct: Construct): ComplexType {
  const {
    attributes: { name },
    children,
    document,
    element,
  } = construct;
  const wrapper = childOf(construct, "simpleContent", "complexContent");
  if (wrapper && children[1])
    refuseSchema(
      children[1],
      `Nothing can follow ${wrapper.kind}; put it inside the extension or the restriction`,
    );
  // Without a wrapper, the type is a restriction of `anyType`, and has its content directly.
  const derivation = wrapper?.children[0] ?? construct;
  const way = derivation.kind === "extension" ? "extension" : "restriction";
  const base = wrapper ? resolver.typeNamed(derivation, derivation.attributes.base ?? "") : anyType();
  expectNotFinal(derivation, base, way);
  const isMixed = isSet(wrapper?.attributes.mixed ? wrapper : construct, "mixed");
  const content =
    wrapper?.kind === "simpleContent"
      ? simpleContentOf(resolver, derivation, base)
      : complexContentOf(resolver, derivation, base, isMixed);
  const { attributes, attributeWildcard } = deriveAttributes(resolver, derivation, base);
  return {
    kind: "complex",
    uri: document.targetNamespace,
    name,
    base,
    derivation: way,
    isAbstract: isSet(construct, "abstract"),
    block: derivationSet(construct, "block"),
    final: derivationSet(construct, "final"),
    attributes,
    attributeWildcard,
    simpleType: content.simpleType,
    particle: content.particle,
    isMixed: content.isMixed,
    source: element,
  };
}

/** Whether an element of `type` may hold any text and nothing else. */
export function takesOnlyText(type: TypeDefinition): boolean {
  return type.kind === "complex" && type.isMixed && (!type.particle || isEmptiable(type.particle));
}

function simpleContentOf(resolver: Resolver, derivation: Construct, base: TypeDefinition): Content {
  const inherited = simpleTypeOf(base);
  const unfit = (remedy: string): never =>
    refuseSchema(
      derivation,
      `The type ${show(base.name)} cannot be the base of this simpleContent; ${remedy}`,
    );
  if (derivation.kind === "extension")
    return { simpleType: inherited ?? unfit("use complexContent"), particle: undefined, isMixed: false };
  if (base.kind === "simple") unfit("extend it, or restrict it in a simpleType");
  const inner = childOf(derivation, "simpleType");
  const type =
    (inner ? expectSimple(inner, resolver.typeOf(inner)) : inherited) ?? unfit("use complexContent");
  if (!(inherited ? isDerived(type, inherited) : takesOnlyText(base)))
    unfit("its content must allow the restricted text");
  return {
    simpleType: derive(type, { facets: restrictFacets(resolver, derivation, type) }),
    particle: undefined,
    isMixed: false,
  };
}

/** The particle among the children of `derivation`, unless that [stands for no content](https://www.w3.org/TR/xmlschema-1/#key-exg). */
function ownParticle(resolver: Resolver, derivation: Construct): Particle | undefined {
  const construct = childOf(derivation, "group", "all", "choice", "sequence");
  if (!construct) return undefined;
  const particle = buildParticle(resolver, construct);
  const isBare =
    construct.kind !== "group" &&
    construct.children.length === 0 &&
    (construct.kind !== "choice" || particle.min === 0);
  return isBare || particle.max === 0 ? undefined : particle;
}

function complexContentOf(
  resolver: Resolver,
  derivation: Construct,
  base: TypeDefinition,
  isMixed: boolean,
): Content {
  const unfit = (cause: string): never =>
    refuseSchema(derivation, `This content cannot be derived from the type ${show(base.name)}, ${cause}`);
  if (base.kind === "simple") return unfit("which is simple; use simpleContent");
  const particle = ownParticle(resolver, derivation);
  const own = { simpleType: undefined, particle, isMixed };
  const isExtension = derivation.kind === "extension";
  if (isExtension && !particle && !isMixed) return base;
  if (base.simpleType) unfit("which holds only text; use simpleContent");
  if (!isExtension) {
    if (isMixed && !base.isMixed) unfit("which is not mixed; make them agree");
    if (particle ? !base.particle && !isEmptiable(particle) : base.particle && !isEmptiable(base.particle))
      unfit("since only one of the two needs children; make them agree");
    return own;
  }
  if ((base.particle || base.isMixed) && isMixed !== base.isMixed)
    unfit("since only one of the two is mixed; make them agree");
  if (!base.particle || !particle) return { ...own, particle: particle ?? base.particle };
  return {
    ...own,
    particle: { min: 1, max: 1, term: modelGroup(derivation, "sequence", [base.particle, particle]) },
  };
}
