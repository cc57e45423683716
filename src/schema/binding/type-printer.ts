import { addTo } from "../../base/lists.js";
import type {
  AttributeUse,
  Components,
  ElementDeclaration,
  TypeDefinition,
  Wildcard,
} from "../components/components.js";
import { anyType, mayHaveType, simpleTypeOf } from "../components/derivation.js";
import { allows } from "../components/wildcards.js";
import { expandedName } from "../datatypes/primitives.js";
import type { SimpleType } from "../datatypes/simple-type.js";
import { variantsOf } from "../datatypes/simple-type.js";
import type { ChildKey, Shape } from "./shape.js";
import { shapeOf, TEXT_KEY, TYPE_KEY, valueFormOf } from "./shape.js";
import { docComment, literal, TypeNames } from "./type-names.js";

/** Whether a type describes what `fromObject` takes or what `toObject` gives. */
type Direction = "input" | "output";

const PRELUDE = `// The types of an XML Schema, written by schemaTypes() of maxml. Use them as in Schema.load<Types>(location, read).

/** A value that is written as text. A Date has toJSON, and so have most classes for decimals. */
export type Scalar = string | number | bigint | boolean | { toJSON(): unknown };

/** An Element, or a node such as a comment or a CDATA section. */
export type Markup = { readonly kind: string; readonly text: string | null };
`;

/** Writes the shapes of a schema as a TypeScript module. */
export class TypePrinter {
  readonly #names: TypeNames;
  /** The named complex types that have each base. */
  readonly #derived = new Map<TypeDefinition | undefined, TypeDefinition[]>();
  /** The types whose output depends on the option `ordered`, and so have a parameter for it. */
  readonly #withOrder = new Set<TypeDefinition>();

  constructor(schema: Components) {
    this.#names = new TypeNames([...schema.types.values()]);
    for (const type of schema.types.values())
      if (type.kind === "complex") addTo(this.#derived, type.base, type);
  }

  /** The module, for these top elements by their keys. */
  module(tops: [key: string, declaration: ElementDeclaration][]): string {
    this.#findOrdered(tops.map(([, declaration]) => declaration));
    const members = (order: string): string =>
      `{\n${tops.map(([key, each]) => `${docComment(each.source, "    ")}    ${literal(key)}: ${this.#element(each, "output", order, "    ")};\n`).join("")}  }`;
    const inputs =
      tops.map(([key, each]) => `\n    | { ${literal(key)}: ${this.#top(each)} }`).join("") || " never";
    const parts = [
      PRELUDE,
      `/** The schema's top elements. */\nexport interface Types {\n  input:${inputs};\n  output: ${members("false")};\n  ordered: ${members("true")};\n}\n`,
    ];
    for (const type of this.#names.types) {
      const name = this.#names.of(type, "");
      const comment = docComment(type.source, "");
      const parameter = this.#withOrder.has(type) ? "<Ordered = false>" : "";
      parts.push(`${comment}export type ${name}${parameter} = ${this.#alias(type, "output")};\n`);
      parts.push(`${comment}export type ${name}Input = ${this.#alias(type, "input")};\n`);
    }
    return parts.join("\n");
  }

  /** Names all types that can be reached, and finds those that lead to one whose children `ordered` may give as a list. */
  #findOrdered(tops: ElementDeclaration[]): void {
    const users = new Map<TypeDefinition, TypeDefinition[]>();
    const reach = (declaration: ElementDeclaration): TypeDefinition[] => {
      const types = this.#typesFor(declaration).filter(
        (type) => type.kind === "complex" && type !== anyType(),
      );
      for (const type of types) this.#names.of(type, declaration.name);
      return types;
    };
    tops.forEach(reach);
    for (const type of this.#names.types) {
      const shape = shapeOf(type);
      if (!shape.isMixed && needsListForm(shape)) this.#withOrder.add(type);
      for (const { declaration } of writable(shape))
        for (const used of reach(declaration as ElementDeclaration)) addTo(users, used, type);
    }
    for (const type of this.#withOrder) for (const user of users.get(type) ?? []) this.#withOrder.add(user);
  }

  /** The declared type, and the complex types that `xsi:type` may put in the place of a complex one. Abstract ones are left out. */
  #typesFor(declaration: ElementDeclaration): TypeDefinition[] {
    const { type } = declaration;
    const types = [type];
    if (type.kind === "complex" && type !== anyType())
      for (const each of types) for (const one of this.#derived.get(each) ?? []) types.push(one);
    return types.filter(
      (each) => (each.kind === "simple" || !each.isAbstract) && mayHaveType(declaration, each),
    );
  }

  /** The top element may also say where its schema is. */
  #top(declaration: ElementDeclaration): string {
    const own = this.#element(declaration, "input", "", "    ");
    const { isPlain, simpleType, isMixed } = shapeOf(declaration.type);
    const hints =
      '{ "@xsi:schemaLocation"?: string | readonly string[]; "@xsi:noNamespaceSchemaLocation"?: string }';
    return isPlain || simpleType || isMixed || declaration.isNillable ? own : `(${own}) & ${hints}`;
  }

  /** The type of one element's data. `order` is the argument for the parameter `Ordered`. */
  #element(declaration: ElementDeclaration, direction: Direction, order: string, indent: string): string {
    const types = this.#typesFor(declaration);
    const hasOthers = types.some((type) => type !== declaration.type);
    const variants = types.flatMap((type) => {
      const shape = shapeOf(type);
      const own = this.#reference(type, direction, order);
      const names = [
        expandedName(type.uri, type.name ?? ""),
        ...(direction === "input" ? [type.name ?? ""] : []),
      ];
      const values = [...new Set(names)].map(literal).join(" | ");
      const isDeclared = type === declaration.type;
      const mark = `${literal(TYPE_KEY)}${isDeclared ? `?: ${direction === "input" && type.name ? `${values} | ` : ""}undefined` : `: ${values}`}`;
      const hasValue = isDeclared && direction === "input" && (shape.simpleType || shape.isMixed);
      const marked = shape.isPlain
        ? `{ ${mark}; "#text"${shape.simpleType ? "" : "?"}: ${own} }`
        : `(${own} & { ${mark} })`;
      const plain = !hasOthers || hasValue || (isDeclared && shape.isPlain) ? own : marked;
      const mayHaveKeys = !isDeclared || shape.attributes.length > 0 || shape.attributeWildcard;
      if (!declaration.isNillable || !mayHaveKeys || type === anyType()) return plain;
      const lines = [
        ...(isDeclared ? [] : [mark]),
        ...this.#attributes(shape, direction, ""),
        '"#text": null',
        ...absent(shape),
      ];
      return [plain, objectType(lines, indent)];
    });
    return [...variants, ...(declaration.isNillable ? ["null"] : [])].join(" | ") || "never";
  }

  #reference(type: TypeDefinition, direction: Direction, order = ""): string {
    if (type === anyType()) return direction === "input" ? "unknown" : "{ [key: string]: any }";
    if (type.kind === "simple" && (type.name === undefined || !type.source))
      return this.#value(type, direction);
    const name = this.#names.of(type, "");
    return direction === "input" ? `${name}Input` : this.#withOrder.has(type) ? `${name}<${order}>` : name;
  }

  #value(type: SimpleType, direction: Direction): string {
    const form = valueFormOf(type);
    const choices = textChoices(type);
    const numbers =
      type.primitive.compare && !type.members
        ? [...(type.facets.enumeration?.values() ?? [])].map(Number)
        : [];
    const isInput = direction === "input";
    if (type.item) {
      const item =
        valueFormOf(type.item, type) === valueFormOf(type.item)
          ? this.#reference(type.item, direction)
          : isInput
            ? "Scalar"
            : "string";
      return `${isInput ? "string | readonly " : ""}(${item})[]`;
    }
    if (form === "boolean") return isInput ? 'boolean | "true" | "false" | "1" | "0"' : "boolean";
    if (choices) {
      const asValues = isInput ? choices.filter((each) => /^(0|-?[1-9]\d{0,14}|true|false)$/.test(each)) : [];
      return [...choices.map(literal), ...asValues].join(" | ");
    }
    if (
      numbers.length > 0 &&
      numbers.every(Number.isFinite) &&
      /^(decimal|float|double)$/.test(type.primitive.name)
    ) {
      // A number has many spellings, so a string is only known to be some number.
      // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the text of a type
      const spelled = "`${number}`";
      return isInput ? [...numbers, spelled].join(" | ") : form === "number" ? numbers.join(" | ") : spelled;
    }
    if (!isInput) return form;
    const variants = variantsOf(type);
    const more = [
      variants.some(({ primitive }) => primitive.name.endsWith("Binary")) && "Uint8Array | ArrayBuffer",
      variants.some(({ item }) => item) && "readonly Scalar[]",
    ];
    return ["Scalar", "Markup", ...more.filter(Boolean)].join(" | ");
  }

  /** What the alias of `type` stands for. UBL has a thousand types that add nothing to their base, and each is then just that. */
  #alias(type: TypeDefinition, direction: Direction): string {
    const { base } = type;
    const body = this.#body(type, direction);
    const isLikeBase = base?.kind === "complex" && base.simpleType && body === this.#body(base, direction);
    return isLikeBase ? this.#reference(base, direction) : body;
  }

  #body(type: TypeDefinition, direction: Direction): string {
    if (type.kind === "simple") return this.#value(type, direction);
    const shape = shapeOf(type);
    const isInput = direction === "input";
    const text = shape.simpleType
      ? this.#reference(shape.simpleType, direction)
      : !shape.isMixed
        ? undefined
        : isInput
          ? "Scalar | Markup"
          : "string";
    if (shape.isPlain) return text ?? (isInput ? '"" | { [key: string]: undefined }' : '""');
    const attributes = this.#attributes(shape, direction, "  ");
    const hasRequired = [...shape.attributes, ...shape.children].some(({ isRequired }) => isRequired);
    const alone = isInput && text && !hasRequired ? `${text} | ` : "";
    if (shape.simpleType)
      return alone + objectType([...attributes, property(TEXT_KEY, `${text}`, direction, !isInput)], "");
    const children = this.#children(shape, direction, false);
    if (!shape.isMixed && !shape.model.survey.hasSeveralOrders && shape.model.survey.wildcards.length === 0)
      return objectType([...attributes, ...children], "");
    const entry = [
      text ?? (isInput ? "Markup" : ""),
      objectType(this.#children(shape, direction, true), "  "),
    ]
      .filter(Boolean)
      .join(" | ");
    const list = `${isInput ? "readonly " : ""}(${entry})[]`;
    const content = isInput ? `${text ?? "Markup"} | ${list}` : text ? `${text} | ${list}` : list;
    const whole = isInput && !hasRequired && !text ? "Markup | " : alone;
    if (!needsListForm(shape))
      return (
        whole + objectType([...attributes, ...children, property(TEXT_KEY, content, direction, false)], "")
      );
    const asKeys = objectType(
      [
        ...attributes,
        ...children,
        ...(isInput ? [property(TEXT_KEY, content, direction, false)] : ['"#text"?: undefined']),
      ],
      "",
    );
    const asList = objectType([...attributes, `"#text": ${list}`, ...absent(shape)], "");
    return `${asKeys} | ${isInput || shape.isMixed ? asList : `(Ordered extends true ? ${asList} : never)`}`;
  }

  #attributes({ attributes, attributeWildcard }: Shape, direction: Direction, indent: string): string[] {
    const lines = attributes.map(({ key, use, isRequired }) => {
      const { type, source, isRequired: isAlwaysThere } = use as AttributeUse;
      const line = property(
        key,
        this.#reference(type, direction),
        direction,
        direction === "input" ? isRequired : isAlwaysThere,
      );
      return indent ? `${docComment(source, indent)}${indent}${line}`.slice(indent.length) : line;
    });
    return attributeWildcard ? [...lines, ...openKeys("@", [attributeWildcard])] : lines;
  }

  /** The keys of the children. With `inList`, they are those of an entry under `#text`, which holds one child. */
  #children(shape: Shape, direction: Direction, inList: boolean): string[] {
    const lines = writable(shape).map(({ key, declaration, isMany, isRequired }) => {
      const one = this.#element(declaration as ElementDeclaration, direction, "Ordered", "  ");
      const holdsList = simpleTypeOf((declaration as ElementDeclaration).type)?.item !== undefined;
      const many = direction === "input" ? `${one} | readonly (${one} | null | undefined)[]` : `(${one})[]`;
      const line = property(
        key,
        isMany && (!inList || holdsList) ? many : one,
        direction,
        isRequired && !inList,
      );
      return inList ? line : `${docComment(declaration?.source, "  ")}  ${line}`.slice(2);
    });
    const open = openKeys(
      "",
      shape.model.survey.wildcards.map(({ wildcard }) => wildcard),
    );
    return [...lines, ...open];
  }
}

/** The children that can stand in a document. */
function writable({ children }: Shape): ChildKey[] {
  return children.filter(({ declaration }) => !declaration?.isAbstract);
}

/** Whether the content may be a list under `#text` in place of keys that are required otherwise. */
function needsListForm({ isMixed, model, children }: Shape): boolean {
  return (isMixed || model.survey.hasSeveralOrders) && children.some(({ isRequired }) => isRequired);
}

/** Says that no child has a key, so that reading one from a union needs no test. */
function absent(shape: Shape): string[] {
  return writable(shape).map(({ key }) => `${literal(key)}?: undefined`);
}

function property(key: string, type: string, direction: Direction, isRequired: boolean): string {
  return isRequired
    ? `${literal(key)}: ${type}`
    : `${literal(key)}?: ${type}${direction === "input" ? " | null | undefined" : ""}`;
}

function objectType(lines: string[], indent: string): string {
  return `{\n${lines.map((line) => `${indent}  ${line};\n`).join("")}${indent}}`;
}

/** The index signatures for the keys that `wildcards` allow. Each starts with `mark`. */
function openKeys(mark: string, wildcards: Wildcard[]): string[] {
  const any = `\${string}`;
  if (wildcards.some((wildcard) => allows(wildcard, "")))
    return [mark ? `[key: \`${mark}${any}\`]: any` : "[key: string]: any"];
  return wildcards.length > 0 ? [`[key: \`${mark}{${any}}${any}\` | \`${mark}${any}:${any}\`]: any`] : [];
}

/** All values of a type whose values are a few strings. */
function textChoices({ members, item, primitive, facets }: SimpleType): string[] | undefined {
  if (members) {
    const lists = members.map(textChoices);
    return lists.every(Boolean) ? [...new Set(lists.flat() as string[])] : undefined;
  }
  return !item && facets.enumeration && (primitive.name === "string" || primitive.name === "anyURI")
    ? [...facets.enumeration.values()]
    : undefined;
}
