// The [components](https://www.w3.org/TR/xmlschema-1/#components) of a schema, as plain data. Only loading writes to them.

import type { StoredElement } from "../../tree/storage.js";
import type { UriLookup } from "../datatypes/primitives.js";
import type { SimpleType } from "../datatypes/simple-type.js";

/** A simple or a complex type. */
export type TypeDefinition = SimpleType | ComplexType;

/** A name with its namespace, which is `""` for none. */
export interface Named {
  readonly uri: string;
  readonly name: string;
}

/** A default or a fixed value. */
export interface ValueConstraint {
  readonly text: string;
  readonly isFixed: boolean;
  /** What prefixes mean where the schema gives it. */
  readonly uriOf: UriLookup;
}

/** An [element declaration](https://www.w3.org/TR/xmlschema-1/#cElement_Declarations). */
export interface ElementDeclaration extends Named {
  readonly kind: "element";
  /** It is set once all named types are known, since a type may hold the element itself. */
  type: TypeDefinition;
  readonly isNillable: boolean;
  readonly isAbstract: boolean;
  readonly value: ValueConstraint | undefined;
  /** What may not take its place in a document: `extension`, `restriction`, `substitution`. */
  readonly block: readonly string[];
  readonly final: readonly string[];
  /** The head of its substitution group. */
  head: ElementDeclaration | undefined;
  /** The elements that may stand in its place, by expanded name. */
  substitutes: Map<string, ElementDeclaration> | undefined;
  readonly constraints: IdentityConstraint[];
  readonly source: StoredElement | undefined;
}

/** An attribute as a type uses it. A global declaration is one that is not required. */
export interface AttributeUse extends Named {
  readonly type: SimpleType;
  readonly isRequired: boolean;
  readonly value: ValueConstraint | undefined;
  readonly source: StoredElement | undefined;
}

/** A [wildcard](https://www.w3.org/TR/xmlschema-1/#Wildcards). It allows the namespaces in `uris`, or with `isNegated` all others. */
export interface Wildcard {
  readonly kind: "wildcard";
  readonly uris: readonly string[];
  readonly isNegated: boolean;
  readonly process: "strict" | "lax" | "skip";
}

/** What one child element is matched by. */
export type Term = ElementDeclaration | Wildcard;

/** A [model group](https://www.w3.org/TR/xmlschema-1/#Model_Groups). Groups that refer to a named one share it. */
export interface ModelGroup {
  readonly kind: "sequence" | "choice" | "all";
  readonly particles: readonly Particle[];
  /** The number of particles in it once all groups are expanded, and how deep they nest. */
  readonly size: number;
  readonly depth: number;
}

/** A [particle](https://www.w3.org/TR/xmlschema-1/#cParticles). */
export interface Particle {
  readonly min: number;
  readonly max: number;
  readonly term: Term | ModelGroup;
}

/** A [complex type definition](https://www.w3.org/TR/xmlschema-1/#Complex_Type_Definitions). With neither `simpleType` nor `particle` it is empty. */
export interface ComplexType {
  readonly kind: "complex";
  readonly uri: string;
  readonly name: string | undefined;
  /** `undefined` for `anyType`. */
  readonly base: TypeDefinition | undefined;
  readonly derivation: "extension" | "restriction";
  readonly isAbstract: boolean;
  readonly block: readonly string[];
  readonly final: readonly string[];
  readonly attributes: readonly AttributeUse[];
  readonly attributeWildcard: Wildcard | undefined;
  readonly simpleType: SimpleType | undefined;
  readonly particle: Particle | undefined;
  readonly isMixed: boolean;
  readonly source: StoredElement | undefined;
}

/** A name in the path of an identity constraint. A part that is `undefined` matches anything. */
export interface PathName {
  readonly uri: string | undefined;
  readonly local: string | undefined;
}

/** One branch of a selector or a field. */
export interface IdentityPath {
  /** Whether it starts with `.//`. */
  readonly isDeep: boolean;
  readonly steps: readonly PathName[];
  readonly attribute: PathName | undefined;
}

/** An [identity constraint](https://www.w3.org/TR/xmlschema-1/#cIdentity-constraint_Definitions). */
export interface IdentityConstraint extends Named {
  readonly kind: "unique" | "key" | "keyref";
  readonly selector: readonly IdentityPath[];
  readonly fields: readonly { readonly text: string; readonly paths: readonly IdentityPath[] }[];
  /** For a `keyref`, the key. */
  refer: IdentityConstraint | undefined;
}

/** A whole schema. The maps go by expanded name, and leave out what is built in. */
export interface Components {
  readonly elements: ReadonlyMap<string, ElementDeclaration>;
  readonly attributes: ReadonlyMap<string, AttributeUse>;
  readonly types: ReadonlyMap<string, TypeDefinition>;
  /** The global elements of the files that the program named. */
  readonly roots: readonly ElementDeclaration[];
  /** The prefix that the schema's files have for each namespace. */
  readonly prefixes: ReadonlyMap<string, string>;
}
