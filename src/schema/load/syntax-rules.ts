// What the [schema for schemas](https://www.w3.org/TR/xmlschema-1/#normative-schemaSchema) allows in each element of a schema.

import { isNCName } from "../../syntax/names.js";
import { alternatives } from "../wording/phrases.js";

const OCCURS = "minOccurs maxOccurs";
const CONTENT = "group=groupRef|all|choice|sequence?";
const ATTRIBUTES = "attribute|attributeGroup=attributeGroupRef* anyAttribute?";
const FACETS =
  "length=facet|minLength=facet|maxLength=facet|totalDigits=facet|fractionDigits=facet|whiteSpace=facet|minInclusive=facet|minExclusive=facet|maxInclusive=facet|maxExclusive=facet|enumeration=listed|pattern=listed*";
const PARTICLES = "element|group=groupRef|choice|sequence|any*";
const IN_ELEMENT = "simpleType|complexType? unique|key|keyref*";
const IN_SIMPLE_TYPE = "restriction|list|union";
const REDEFINABLE =
  "simpleType=topSimpleType|complexType=topComplexType|group=topGroup|attributeGroup=topAttributeGroup|annotation";

/**
 * The attributes of each kind of element, with `!` if required, and its children in order. A child follows the rule of its
 * own name, or the one after `=`. Each element may also have an `id`, and an annotation as its first child. It is a function,
 * since a bundler would keep a constant with templates in it.
 */
const rules = (): Record<string, readonly [attributes: string, children: string]> => ({
  schema: [
    "targetNamespace version finalDefault blockDefault attributeFormDefault elementFormDefault",
    `include|import|redefine|annotation* ${REDEFINABLE}|element=topElement|attribute=topAttribute|notation*`,
  ],
  include: ["schemaLocation!", ""],
  import: ["namespace schemaLocation", ""],
  redefine: ["schemaLocation!", `${REDEFINABLE}*`],
  annotation: ["", "appinfo|documentation*"],
  appinfo: ["source", ""],
  documentation: ["source", ""],
  notation: ["name! public system", ""],
  topElement: ["name! type substitutionGroup default fixed nillable abstract final block", IN_ELEMENT],
  element: [`name ref type ${OCCURS} default fixed nillable block form`, IN_ELEMENT],
  topAttribute: ["name! type default fixed", "simpleType?"],
  attribute: ["name ref type use default fixed form", "simpleType?"],
  topAttributeGroup: ["name!", ATTRIBUTES],
  attributeGroupRef: ["ref!", ""],
  anyAttribute: ["namespace processContents", ""],
  topGroup: ["name!", "all=topAll|choice=topModel|sequence=topModel"],
  topAll: ["", "element*"],
  topModel: ["", PARTICLES],
  groupRef: [`ref! ${OCCURS}`, ""],
  all: [OCCURS, "element*"],
  choice: [OCCURS, PARTICLES],
  sequence: [OCCURS, PARTICLES],
  any: [`namespace processContents ${OCCURS}`, ""],
  topComplexType: [
    "name! mixed abstract final block",
    `simpleContent|complexContent? ${CONTENT} ${ATTRIBUTES}`,
  ],
  complexType: ["mixed", `simpleContent|complexContent? ${CONTENT} ${ATTRIBUTES}`],
  simpleContent: ["", "restriction=textRestriction|extension=textExtension"],
  textRestriction: ["base!", `simpleType? ${FACETS} ${ATTRIBUTES}`],
  textExtension: ["base!", ATTRIBUTES],
  complexContent: ["mixed", "restriction=derivation|extension=derivation"],
  derivation: ["base!", `${CONTENT} ${ATTRIBUTES}`],
  topSimpleType: ["name! final", IN_SIMPLE_TYPE],
  simpleType: ["", IN_SIMPLE_TYPE],
  restriction: ["base", `simpleType? ${FACETS}`],
  list: ["itemType", "simpleType?"],
  union: ["memberTypes", "simpleType*"],
  facet: ["value! fixed", ""],
  listed: ["value!", ""],
  unique: ["name!", "selector field+"],
  key: ["name!", "selector field+"],
  keyref: ["name! refer!", "selector field+"],
  selector: ["xpath!", ""],
  field: ["xpath!", ""],
});

/** A place among an element's children. */
export interface Slot {
  /** The rule for each child that may stand there, by its name. */
  readonly rules: ReadonlyMap<string, string>;
  readonly min: number;
  readonly max: number;
}

/** What one kind of element may hold. */
export interface SyntaxRule {
  readonly attributes: readonly string[];
  readonly required: readonly string[];
  readonly slots: readonly Slot[];
}

const compiled = /* @__PURE__ */ new Map<string, SyntaxRule>();

/** The rule of this name. */
export function syntaxRule(name: string): SyntaxRule {
  let rule = compiled.get(name);
  if (rule) return rule;
  const [attributes, children] = rules()[name] ?? ["", ""];
  const slots =
    (children.includes("annotation") || name === "annotation" ? children : `annotation? ${children}`).match(
      /\S+/g,
    ) ?? [];
  rule = {
    attributes: `${attributes} ${/^(appinfo|documentation)$/.test(name) ? "" : "id"}`.match(/\w+/g) ?? [],
    required: attributes.match(/\w+(?=!)/g) ?? [],
    slots: slots.map((slot) => ({
      rules: new Map(
        Array.from(slot.matchAll(/(\w+)=?(\w*)/g), ([, child = "", own]) => [child, own || child]),
      ),
      min: /[?*]$/.test(slot) ? 0 : 1,
      max: /[*+]$/.test(slot) ? Infinity : 1,
    })),
  };
  compiled.set(name, rule);
  return rule;
}

/** What the attribute `name` must be, if `value` is not that. `rule` is the rule of its element. */
export function expectedValue(rule: string, name: string, value: string): string | undefined {
  const oneOf = (...words: string[]): string | undefined =>
    words.includes(value) ? undefined : alternatives(words);
  const someOf = (...words: string[]): string | undefined =>
    value === "#all" || !value || value.split(" ").every((word) => words.includes(word))
      ? undefined
      : `#all, or a list of ${alternatives(words)}`;
  switch (name) {
    case "name":
    case "id":
      return isNCName(value) ? undefined : "a name without a colon";
    case "minOccurs":
    case "maxOccurs":
      return /^(\+?\d+|-0+)$/.test(value) || (name === "maxOccurs" && value === "unbounded")
        ? undefined
        : "a count";
    case "fixed":
      return rule === "facet" ? oneOf("true", "false", "1", "0") : undefined;
    case "nillable":
    case "abstract":
    case "mixed":
      return oneOf("true", "false", "1", "0");
    case "form":
    case "elementFormDefault":
    case "attributeFormDefault":
      return oneOf("qualified", "unqualified");
    case "use":
      return oneOf("optional", "required", "prohibited");
    case "processContents":
      return oneOf("strict", "lax", "skip");
    case "block":
    case "blockDefault":
      return someOf("extension", "restriction", ...(rule === "topComplexType" ? [] : ["substitution"]));
    case "final":
      return rule === "topSimpleType"
        ? someOf("restriction", "list", "union")
        : someOf("extension", "restriction");
    case "finalDefault":
      return someOf("extension", "restriction", "list", "union");
    case "targetNamespace":
      return value ? undefined : "a URI, or be left out";
  }
}

/** The elements, attributes and built-in types that [XSD 1.1](https://www.w3.org/TR/xmlschema11-1/) has added. */
export const ADDED_IN_1_1 =
  /^(assert|assertion|alternative|openContent|defaultOpenContent|override|explicitTimezone|@(defaultAttributes|defaultAttributesApply|xpathDefaultNamespace|inheritable|notNamespace|notQName)|xs:(anyAtomicType|dateTimeStamp|dayTimeDuration|yearMonthDuration|error))$/;
