import { show } from "../../base/errors.js";
import { nameOf, parentOf } from "../../tree/storage.js";
import type {
  AttributeUse,
  ElementDeclaration,
  ModelGroup,
  TypeDefinition,
  ValueConstraint,
  Wildcard,
} from "../components/components.js";
import type { SimpleType } from "../datatypes/simple-type.js";
import type { SimpleValue } from "../datatypes/simple-values.js";
import { readValue } from "../datatypes/simple-values.js";
import { demandOf } from "../datatypes/value-advice.js";
import type { Construct } from "./constructs.js";
import { atConstruct, childOf, refuseSchema, urisAt } from "./constructs.js";

/** The attributes of a type or of a named group. */
export interface AttributeSet {
  /** By expanded name. */
  readonly uses: Map<string, AttributeUse>;
  readonly prohibited: Set<string>;
  wildcard: Wildcard | undefined;
}

/** What the functions that make components ask for. Each component is made once, and `text` is a name as `from` spells it. */
export interface Resolver {
  typeNamed(from: Construct, text: string): TypeDefinition;
  /** The type that an `xs:simpleType` or an `xs:complexType` defines. */
  typeOf(construct: Construct): TypeDefinition;
  elementNamed(from: Construct, text: string): ElementDeclaration;
  /** The declaration for an `xs:element` with a name. Its type is set later. */
  elementOf(construct: Construct): ElementDeclaration;
  attributeNamed(from: Construct, text: string): AttributeUse;
  groupNamed(from: Construct, text: string): ModelGroup;
  /** The group of an `xs:sequence`, an `xs:choice` or an `xs:all`. */
  groupOf(construct: Construct): ModelGroup;
  attributeGroupNamed(from: Construct, text: string): AttributeSet;
  expectNotation(from: Construct, text: string): void;
}

/** The namespace of the element or attribute that `construct` declares. */
export function declaredUri({ kind, attributes, document, element }: Construct): string {
  const form =
    parentOf(element) === document.file.root
      ? "qualified"
      : (attributes.form ?? document.defaults[`${kind}FormDefault`]);
  return form === "qualified" ? document.targetNamespace : "";
}

/** The type that the attribute `name` of `construct` refers to, or else the one defined inside it, if it has either. */
export function givenType(
  resolver: Resolver,
  construct: Construct,
  name: string,
): TypeDefinition | undefined {
  const text = construct.attributes[name];
  const inner = childOf(construct, "simpleType", "complexType");
  if (text !== undefined && inner)
    refuseSchema(
      construct,
      `<${nameOf(construct.element).text}> has both the attribute ${name} and a type inside; remove one`,
    );
  return inner
    ? resolver.typeOf(inner)
    : text === undefined
      ? undefined
      : resolver.typeNamed(construct, text);
}

/** Returns `type`, which must be simple. */
export function expectSimple(from: Construct, type: TypeDefinition): SimpleType {
  return type.kind === "simple"
    ? type
    : refuseSchema(from, `The type ${show(type.name)} is complex, and only a simple type can stand here`);
}

/** Refuses deriving from `base` in a way that its `final` forbids. */
export function expectNotFinal(from: Construct, base: TypeDefinition, way: string): void {
  if (base.final.includes(way))
    refuseSchema(from, `The type ${show(base.name)} is final for ${way}; derive from another`);
}

/** Refuses a declaration that is not either a name or a bare reference. */
export function expectNameOrReference(construct: Construct, besidesReference: string[]): void {
  const { attributes, children, element } = construct;
  const tag = `<${nameOf(element).text}>`;
  if (attributes.ref === undefined) {
    if (attributes.name === undefined) refuseSchema(construct, `${tag} needs the attribute name or ref`);
    return;
  }
  const extra =
    children[0]?.kind ??
    Object.keys(attributes).find((name) => !["ref", "id", ...besidesReference].includes(name));
  if (extra)
    refuseSchema(
      construct,
      `${tag} with ref cannot have ${extra}; give that to the declaration that it refers to`,
    );
}

/** The default or fixed value that `construct` gives. */
export function valueConstraintOf(construct: Construct): ValueConstraint | undefined {
  const { fixed, default: text = fixed } = construct.attributes;
  if (fixed !== undefined && construct.attributes.default !== undefined)
    refuseSchema(construct, "A declaration cannot have both default and fixed; remove one");
  return text === undefined ? undefined : { text, isFixed: fixed !== undefined, uriOf: urisAt(construct) };
}

/** Reads a value that the schema gives for `type`. `what` names it for the message. */
export function expectValue(from: Construct, what: string, type: SimpleType, text: string): SimpleValue {
  const read = atConstruct(from, () => readValue(type, text, urisAt(from)));
  return read.broken
    ? refuseSchema(from, `The ${what} ${show(text)} does not fit its type; it must ${demandOf(read)}`)
    : read;
}

/** Refuses a default or fixed value that `type` cannot have. */
export function checkValueConstraint(
  from: Construct,
  type: SimpleType,
  { text, isFixed }: ValueConstraint,
): void {
  if (type.builtIn.name === "ID")
    refuseSchema(from, "An ID cannot have a default or a fixed value; remove it");
  expectValue(from, isFixed ? "fixed value" : "default", type, text);
}
