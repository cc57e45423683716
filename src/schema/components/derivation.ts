import { XSD_URI } from "../../syntax/declarations.js";
import { builtInType, isBuiltIn } from "../datatypes/built-ins.js";
import { expandedName } from "../datatypes/primitives.js";
import type { SimpleType } from "../datatypes/simple-type.js";
import type {
  ComplexType,
  Components,
  ElementDeclaration,
  ModelGroup,
  Particle,
  TypeDefinition,
  Wildcard,
} from "./components.js";

let urType: ComplexType | undefined;

/** [`anyType`](https://www.w3.org/TR/xmlschema-1/#key-urType), which takes any attributes and any content. */
export function anyType(): ComplexType {
  if (urType) return urType;
  const wildcard: Wildcard = { kind: "wildcard", uris: [], isNegated: true, process: "lax" };
  urType = {
    kind: "complex",
    uri: XSD_URI,
    name: "anyType",
    base: undefined,
    derivation: "restriction",
    isAbstract: false,
    block: [],
    final: [],
    attributes: [],
    attributeWildcard: wildcard,
    simpleType: undefined,
    particle: { min: 0, max: Infinity, term: wildcard },
    isMixed: true,
    source: undefined,
  };
  return urType;
}

/** The built-in type of this name, if there is one. */
export function builtInDefinition(uri: string, name: string): TypeDefinition | undefined {
  if (uri !== XSD_URI) return undefined;
  return name === "anyType" ? anyType() : isBuiltIn(name) ? builtInType(name) : undefined;
}

/** The global type of this name, if there is one. */
export function typeNamed({ types }: Components, uri: string, name: string): TypeDefinition | undefined {
  return builtInDefinition(uri, name) ?? types.get(expandedName(uri, name));
}

/** The type of an element's text, if that is all that it may hold. */
export function simpleTypeOf(type: TypeDefinition): SimpleType | undefined {
  return type.kind === "simple" ? type : type.simpleType;
}

/** Whether `type` is `base`, or is [derived from it](https://www.w3.org/TR/xmlschema-1/#cos-ct-derived-ok) without a step that is `blocked`. */
export function isDerived(
  type: TypeDefinition,
  base: TypeDefinition,
  blocked: readonly string[] = [],
): boolean {
  for (let each: TypeDefinition | undefined = type; each !== base; each = each.base) {
    if (!each)
      return (
        base === anyType() ||
        (base.kind === "simple" && base.members?.some((member) => isDerived(type, member, blocked)) === true)
      );
    if (blocked.includes(each.kind === "simple" ? "restriction" : each.derivation)) return false;
  }
  return true;
}

/** Whether `xsi:type` may give `type` to an element of `declaration`. */
export function mayHaveType({ type: declared, block }: ElementDeclaration, type: TypeDefinition): boolean {
  return isDerived(type, declared, declared.kind === "complex" ? [...block, ...declared.block] : block);
}

/** `declaration` and the members of its substitution group. */
export function withSubstitutes(declaration: ElementDeclaration): ElementDeclaration[] {
  return [declaration, ...(declaration.substitutes?.values() ?? [])];
}

/** Whether a term is a group of particles. */
export function isGroup(term: Particle["term"]): term is ModelGroup {
  return "particles" in term;
}

/** Whether a particle matches where there are no children. */
export function isEmptiable({ min, term }: Particle): boolean {
  if (min === 0 || !isGroup(term)) return min === 0;
  return term.kind === "choice" ? term.particles.some(isEmptiable) : term.particles.every(isEmptiable);
}
