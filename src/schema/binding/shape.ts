// The one description of how a type looks as data. `fromObject`, `toObject` and `schemaTypes` all go by it.

import { XML_URI, XSI_URI } from "../../syntax/declarations.js";
import type { Name } from "../../syntax/names.js";
import { ExpandedNames } from "../../syntax/names.js";
import type {
  AttributeUse,
  Components,
  ElementDeclaration,
  Named,
  TypeDefinition,
  Wildcard,
} from "../components/components.js";
import { anyType, simpleTypeOf } from "../components/derivation.js";
import { allows } from "../components/wildcards.js";
import type { ContentModel } from "../content/content-model.js";
import { modelOf } from "../content/content-model.js";
import { expandedName } from "../datatypes/primitives.js";
import type { SimpleType } from "../datatypes/simple-type.js";
import { declarationBy, globalAttribute } from "../validate/assessment.js";

/** The key of text, or of a list of content. */
export const TEXT_KEY = "#text";

/** The key that gives an element another type than its declared one. */
export const TYPE_KEY = "@xsi:type";

/** The key of an attribute. */
export interface AttributeKey {
  readonly kind: "attribute";
  readonly key: string;
  readonly uri: string;
  readonly local: string;
  readonly use: AttributeUse | undefined;
  /** Whether the data must have it. A required attribute with a fixed value is filled in. */
  readonly isRequired: boolean;
}

/** The key of the children of one name. */
export interface ChildKey {
  readonly kind: "child";
  readonly key: string;
  readonly uri: string;
  readonly local: string;
  readonly declaration: ElementDeclaration | undefined;
  readonly rank: number;
  readonly isRequired: boolean;
  readonly isMany: boolean;
  /** Whether a wildcard that does not look at its children has matched it. */
  readonly isSkipped: boolean;
  /** The name that was last written for it, and the shape of its declared type. Looking them up would cost a third of writing. */
  name: Name | undefined;
  shape: Shape | undefined;
}

/** How the elements of one type look as data. */
export class Shape {
  readonly type: TypeDefinition;
  readonly model: ContentModel;
  /** The type of the text, if that is all that the element may hold. */
  readonly simpleType: SimpleType | undefined;
  readonly isMixed: boolean;
  /** Whether the data is the text itself, since the type has neither attributes nor children. */
  readonly isPlain: boolean;
  readonly attributes: AttributeKey[];
  readonly attributeWildcard: Wildcard | undefined;
  readonly children: ChildKey[];
  /** The required attributes that have a fixed value. */
  readonly filledIn: AttributeKey[];
  /** By key, and by expanded name. */
  readonly #byKey = new Map<string, AttributeKey | ChildKey>();
  readonly #byName = new ExpandedNames<ChildKey>();

  constructor(type: TypeDefinition) {
    const complex = type.kind === "complex" ? type : undefined;
    const uses = complex?.attributes ?? [];
    this.type = type;
    this.model = modelOf(type);
    this.simpleType = simpleTypeOf(type);
    this.isMixed = complex?.isMixed === true;
    this.attributeWildcard = complex?.attributeWildcard;
    const { members, wildcards } = this.model.survey;
    const attributeKey = keysAmong(uses);
    const childKey = keysAmong(members.map(({ declaration }) => declaration));
    this.attributes = uses.map((use) => ({
      kind: "attribute",
      key: `@${use.uri === XML_URI ? `xml:${use.name}` : attributeKey(use)}`,
      uri: use.uri,
      local: use.name,
      use,
      isRequired: use.isRequired && !use.value?.isFixed,
    }));
    this.children = members.map(({ declaration, rank, min, max }) => ({
      kind: "child",
      key: childKey(declaration),
      uri: declaration.uri,
      local: declaration.name,
      declaration,
      rank,
      isRequired: min > 0,
      isMany: max > 1,
      isSkipped: false,
      name: undefined,
      shape: undefined,
    }));
    this.filledIn = this.attributes.filter(({ use }) => use?.isRequired && use.value?.isFixed);
    this.isPlain = uses.length + members.length + wildcards.length === 0 && !this.attributeWildcard;
    for (const each of this.attributes)
      for (const key of [
        each.key,
        `@{${each.uri}}${each.local}`,
        `@${attributeKey(each.use as AttributeUse)}`,
      ])
        this.#byKey.set(key, each);
    for (const each of this.children) {
      this.#byKey.set(each.key, each).set(`{${each.uri}}${each.local}`, each);
      this.#byName.set(each.uri, each.local, each);
    }
  }

  /** What a key stands for, if the type declares it. */
  declared(key: string): AttributeKey | ChildKey | undefined {
    return this.#byKey.get(key);
  }

  /** The key for a child of this name, if the type allows one. With `isSkipped`, no global declaration counts. */
  child(schema: Components, uri: string, local: string, isSkipped = false): ChildKey | undefined {
    const known = this.#byName.get(uri, local);
    if (known) return known;
    const { survey } = this.model;
    const wildcard = survey.wildcardFor(uri);
    if (!wildcard) return undefined;
    return {
      kind: "child",
      // A bare name may be the key of a declared child in another namespace.
      key: uri || this.#byKey.has(local) ? `{${uri}}${local}` : local,
      uri,
      local,
      declaration: isSkipped ? undefined : declarationBy(schema, wildcard, uri, local),
      rank: survey.rankOf(uri, local) ?? 0,
      isRequired: false,
      isMany: survey.mostWild > 1,
      isSkipped: isSkipped || wildcard.process === "skip",
      name: undefined,
      shape: undefined,
    };
  }

  /** The key for an attribute of this name, if the type allows one. */
  attribute(schema: Components, uri: string, local: string, isSkipped = false): AttributeKey | undefined {
    const known = this.#byKey.get(uri ? `@{${uri}}${local}` : `@${local}`) as AttributeKey | undefined;
    if (known?.uri === uri) return known;
    if (uri !== XSI_URI && !allows(this.attributeWildcard, uri)) return undefined;
    const use = isSkipped && uri !== XSI_URI ? undefined : globalAttribute(schema, this.type, uri, local);
    const name =
      uri === XML_URI
        ? `xml:${local}`
        : uri === XSI_URI
          ? `xsi:${local}`
          : uri || known
            ? `{${uri}}${local}`
            : local;
    return { kind: "attribute", key: `@${name}`, uri, local, use, isRequired: false };
  }
}

/** The function that gives each of `names` its key: the local name, or the expanded one if another shares that. */
function keysAmong(names: Iterable<Named>): (name: Named) => string {
  const counts = new Map<string, number>();
  for (const { name } of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return ({ uri, name }) => (counts.get(name) === 1 ? name : expandedName(uri, name));
}

const shapes = /* @__PURE__ */ new WeakMap<TypeDefinition, Shape>();

/** The shape of `type`. An element without a type may hold anything, as one of `anyType` may. */
export function shapeOf(type: TypeDefinition = anyType()): Shape {
  let shape = shapes.get(type);
  if (!shape) {
    shape = new Shape(type);
    shapes.set(type, shape);
  }
  return shape;
}

const tops = /* @__PURE__ */ new WeakMap<Components, Map<string, ElementDeclaration>>();

/** The global elements by their key as the top of the data. Of two that share a local name, one from a named file gets that. */
export function topKeys(schema: Components): Map<string, ElementDeclaration> {
  let keys = tops.get(schema);
  if (keys) return keys;
  const roots = new Set(schema.roots);
  const [amongRoots, amongAll] = [keysAmong(roots), keysAmong(schema.elements.values())];
  const keyOfTop = (each: ElementDeclaration): string =>
    (roots.has(each) && !schema.elements.has(each.name) ? amongRoots : amongAll)(each);
  keys = new Map(Array.from(schema.elements.values(), (each) => [keyOfTop(each), each]));
  tops.set(schema, keys);
  return keys;
}

/** What a value of a simple type is in JavaScript. For an item, `list` is the type of its list. */
export function valueFormOf(type: SimpleType, list?: SimpleType): "list" | "boolean" | "number" | "string" {
  const { primitive, item, members, facets } = type;
  if (item) return "list";
  if (members) return "string";
  if (primitive.name === "boolean") return "boolean";
  // Only these fit a number exactly. A pattern may demand zeros that a number would lose.
  const isNumber = /^(float|double|int|short|byte|unsigned(Int|Short|Byte))$/.test(type.builtIn.name);
  return isNumber && facets.patterns.length === 0 && !list?.facets.patterns.length ? "number" : "string";
}
