import type { StoredElement } from "../../tree/storage.js";
import type { Primitive } from "./primitives.js";

/** The facets that are a count. */
export type CountFacet = "length" | "minLength" | "maxLength" | "totalDigits" | "fractionDigits";

/** The facets that are a value of the type. */
export type BoundFacet = "minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive";

/** The value of a bound, and how the schema spells it. */
export interface Bound {
  readonly text: string;
  readonly value: unknown;
}

/** Something that a text must match. */
export interface TextPattern {
  readonly source: string;
  test(text: string): boolean;
}

/** All facets that hold for a type, those of its bases included. */
export type Facets = { readonly [Name in CountFacet]: number | undefined } & {
  readonly [Name in BoundFacet]: Bound | undefined;
} & {
  readonly whiteSpace: "preserve" | "replace" | "collapse";
  /** A text must match one pattern of each list. */
  readonly patterns: readonly (readonly TextPattern[])[];
  /** How each allowed value is spelled, by its key. */
  readonly enumeration: ReadonlyMap<string, string> | undefined;
  /** The facets that a restriction cannot change. */
  readonly fixed: readonly string[];
};

/** What a type has from the nearest built-in type among itself and its bases. */
export interface BuiltIn {
  readonly name: string;
  /** What its values look like, with an example, for messages. */
  readonly form: string;
  /** What it demands of a text beyond its primitive type. */
  readonly test: ((text: string) => boolean) | undefined;
}

/** A [simple type definition](https://www.w3.org/TR/xmlschema-1/#Simple_Type_Definitions). It is a list if it has `item`, and a union if it has `members`. */
export interface SimpleType {
  readonly kind: "simple";
  readonly uri: string;
  /** `undefined` for an anonymous type. */
  readonly name: string | undefined;
  /** `undefined` for `anySimpleType`. */
  readonly base: SimpleType | undefined;
  readonly builtIn: BuiltIn;
  readonly primitive: Primitive;
  readonly item: SimpleType | undefined;
  readonly members: readonly SimpleType[] | undefined;
  readonly facets: Facets;
  /** The ways in which no type may be derived from it. */
  readonly final: readonly string[];
  /** Whether a value may be or hold an ID, or a reference to an ID or an entity. */
  readonly hasIds: boolean;
  /** The element of the schema that defines it. */
  readonly source: StoredElement | undefined;
}

/** The facets of a type that has none but `whiteSpace`. All facets are listed, so that every such object has one shape in V8. */
export function noFacets(whiteSpace: Facets["whiteSpace"]): Facets {
  return {
    whiteSpace,
    patterns: [],
    enumeration: undefined,
    fixed: [],
    length: undefined,
    minLength: undefined,
    maxLength: undefined,
    totalDigits: undefined,
    fractionDigits: undefined,
    minInclusive: undefined,
    minExclusive: undefined,
    maxInclusive: undefined,
    maxExclusive: undefined,
  };
}

/** An anonymous type that is derived from `base`, and differs from it by `changes`. */
export function derive(base: SimpleType, changes: Partial<SimpleType>): SimpleType {
  const {
    uri = "",
    name,
    builtIn = base.builtIn,
    primitive = base.primitive,
    item = base.item,
    members = base.members,
    facets = base.facets,
    final = [],
    source,
  } = changes;
  const hasIds =
    /^(ID|IDREF|ENTITY)$/.test(builtIn.name) || (item ? [item] : (members ?? [])).some((each) => each.hasIds);
  return {
    kind: "simple",
    uri,
    name,
    base,
    builtIn,
    primitive,
    item,
    members,
    facets,
    final,
    hasIds,
    source,
  };
}

/** `type`, or for a union all its members. */
export function variantsOf(type: SimpleType): SimpleType[] {
  return type.members?.flatMap(variantsOf) ?? [type];
}
