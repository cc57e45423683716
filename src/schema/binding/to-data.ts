import type { Document } from "../../api/document.js";
import { checkDepth, MAX_DEPTH, ROUND } from "../../base/limits.js";
import { addTo } from "../../base/lists.js";
import { ContentForm, formOf } from "../../objects/content-form.js";
import { define } from "../../objects/object-values.js";
import type { XmlObject } from "../../objects/to-object.js";
import { requiredNamespace } from "../../output/declaration-planner.js";
import { isBlank, trimSpace } from "../../syntax/characters.js";
import { XSI_URI } from "../../syntax/declarations.js";
import { at } from "../../tree/place.js";
import { plainContent } from "../../tree/plain-content.js";
import { isSpacePreserved, preservesSpace } from "../../tree/scope.js";
import type { StoredElement } from "../../tree/storage.js";
import { firstAttribute, isElement, nameOf, parentOf } from "../../tree/storage.js";
import type { Components, ElementDeclaration } from "../components/components.js";
import { arrange, withRanks } from "../content/arrangement.js";
import type { ChildName, ContentModel } from "../content/content-model.js";
import type { UriLookup } from "../datatypes/primitives.js";
import { expandedName, parseBoolean } from "../datatypes/primitives.js";
import type { SimpleType } from "../datatypes/simple-type.js";
import type { SimpleValue } from "../datatypes/simple-values.js";
import { readValue } from "../datatypes/simple-values.js";
import { declarationInPlace, typeOfElement, xsiAttribute } from "../validate/assessment.js";
import { expectNone, notValid, problemOf } from "../validate/problems.js";
import { findNotes } from "../validate/validator.js";
import {
  defaultInside,
  defaultOutside,
  spell,
  tagName,
  uriBelow,
  WrittenScope,
  writtenUri,
} from "../validate/written-names.js";
import { givenPrefixes, refuseTopKey, topDeclaration } from "./key-names.js";
import type { SchemaToObjectOptions } from "./options.js";
import type { AttributeKey, ChildKey, Shape } from "./shape.js";
import { shapeOf, TEXT_KEY, topKeys, valueFormOf } from "./shape.js";

/** Validates `source`, and gives it as data. */
export function readData(
  schema: Components,
  source: StoredElement | Document,
  options: SchemaToObjectOptions,
): XmlObject {
  return new DataReader(schema, options).top(source);
}

/** A child element as data. */
interface Converted extends ChildName {
  readonly key: string;
  readonly value: unknown;
  readonly isMany: boolean;
}

/** What an element's ancestors mean for it. */
interface Surrounding {
  readonly defaultUri: string;
  readonly isMixed: boolean;
  readonly preserves: boolean;
  readonly isSkipped: boolean;
}

class DataReader {
  readonly #schema: Components;
  readonly #options: SchemaToObjectOptions;
  readonly #given: Map<string, string>;
  readonly #scope = new WrittenScope();
  /** Each of these fills an object that lies too deep for its own round. */
  readonly #later: (() => void)[] = [];

  constructor(schema: Components, options: SchemaToObjectOptions) {
    this.#schema = schema;
    this.#options = options;
    this.#given = givenPrefixes(options.namespaces);
  }

  top(source: StoredElement | Document): XmlObject {
    const schema = this.#schema;
    const { root, tolerate } = this.#options;
    const top = isElement(source) ? source : source.root;
    const uri = writtenUri(top);
    const { local } = nameOf(top);
    const isInner = source === top && parentOf(top) !== null;
    const declaration = isInner
      ? declarationInPlace(schema, this.#scope, top)
      : schema.elements.get(expandedName(uri, local));
    const own =
      isInner || !declaration || topKeys(schema).get(local) === declaration
        ? local
        : this.#spelled(expandedName(uri, local));
    if (root !== undefined && root !== own) this.#expectRoot(root, top, declaration);
    expectNone(findNotes(schema, source, tolerate).map(problemOf));
    const outside = {
      defaultUri: defaultOutside(top),
      isMixed: false,
      preserves: isSpacePreserved(parentOf(top)),
      isSkipped: false,
    };
    const data = this.#element(top, declaration, outside, 0);
    for (const fill of this.#later) fill();
    return define({}, root ?? own, data);
  }

  #expectRoot(root: string, top: StoredElement, declaration: ElementDeclaration | undefined): void {
    const wanted = topDeclaration(this.#schema, root, this.#given);
    if (wanted && wanted === declaration) return;
    if (!wanted && parentOf(top) === null) refuseTopKey(this.#schema, "root", root);
    const message = (): string =>
      `The top element is ${tagName(top)}; it must be <${wanted ? spell(top, wanted) : root}>`;
    throw notValid([problemOf({ kind: "unknown", element: top, attribute: undefined, order: 0, message })]);
  }

  /** A key with the call's prefix in place of its `{uri}`, if it has one. */
  #spelled(key: string): string {
    if (this.#given.size === 0) return key;
    return key.replace(/\{(.+)\}/s, (whole, uri) => {
      const prefix = [...this.#given.keys()].find((each) => each && this.#given.get(each) === uri);
      return prefix ? `${prefix}:` : whole;
    });
  }

  #element(
    element: StoredElement,
    declaration: ElementDeclaration | undefined,
    outside: Surrounding,
    depth: number,
  ): unknown {
    if (depth > MAX_DEPTH) at(element, () => checkDepth(depth));
    const declared = declaration?.type;
    const actual = outside.isSkipped
      ? undefined
      : typeOfElement(this.#schema, this.#scope, element, declaration);
    // One simple type in place of another would change the shape, and tells nothing that the value does not.
    const type = declared?.kind === "simple" && actual?.kind === "simple" ? declared : actual;
    const shape = shapeOf(type);
    const content = plainContent(element);
    const isNil =
      declaration?.isNillable &&
      content === "" &&
      parseBoolean(trimSpace(xsiAttribute(element, "nil")?.value ?? ""));
    const attributes =
      firstAttribute(element) &&
      this.#attributes(
        element,
        shape,
        type === undefined || type !== declared,
        !declaration,
        outside.isSkipped,
      );
    if (isNil) return attributes ? define(attributes, TEXT_KEY, null) : null;
    if (typeof content !== "string") {
      const object = attributes ?? {};
      const fill = (): unknown =>
        this.#addChildren(object, element, shape, type === undefined, content, outside, depth);
      if (depth % ROUND === ROUND - 1) this.#later.push(fill);
      else fill();
      return object;
    }
    const { simpleType } = shape;
    const constraint = content === "" ? declaration?.value : undefined;
    const text = simpleType
      ? this.#value(element, simpleType, constraint?.text ?? content, constraint?.uriOf)
      : shape.isMixed || !isBlank(content)
        ? content
        : "";
    if (!attributes && (shape.isPlain || type === undefined)) return text;
    return simpleType || text !== "" ? define(attributes ?? {}, TEXT_KEY, text) : (attributes ?? {});
  }

  /** The attributes as an object, if there are any that the data has. */
  #attributes(
    element: StoredElement,
    shape: Shape,
    keepsType: boolean,
    keepsNil: boolean,
    isSkipped: boolean,
  ): XmlObject | undefined {
    let object: XmlObject | undefined;
    for (let each = firstAttribute(element); each !== null; each = each.next) {
      const { local } = each.name;
      const uri = each.name.prefix && requiredNamespace(element, each).uri;
      if (
        uri === XSI_URI &&
        (local === "type"
          ? !keepsType
          : local === "nil"
            ? !keepsNil
            : /^(noNamespaceS|s)chemaLocation$/.test(local))
      )
        continue;
      // An attribute that has no place is here only if that is tolerated.
      const { key, use } =
        shape.attribute(this.#schema, uri, local, isSkipped) ??
        (shapeOf().attribute(this.#schema, uri, local, true) as AttributeKey);
      object = define(
        object ?? {},
        this.#spelled(key),
        use ? this.#value(element, use.type, each.value) : each.value,
      );
    }
    return object;
  }

  /** The value for a text. One that is not valid, and is tolerated, stays text. */
  #value(
    element: StoredElement,
    type: SimpleType,
    text: string,
    uriOf: UriLookup = (prefix) => this.#scope.uriOf(element, prefix),
  ): unknown {
    if (type.facets.whiteSpace === "preserve" && !type.members) return text;
    const read = readValue(type, text, uriOf);
    return read.broken ? text : dataOfValue(type, read);
  }

  /** Adds the children of `element` to `object`. With `isOpen`, it has no type, and undeclared children are as in `toObject`. */
  #addChildren(
    object: XmlObject,
    element: StoredElement,
    shape: Shape,
    isOpen: boolean,
    content: (string | StoredElement)[],
    outside: Surrounding,
    depth: number,
  ): XmlObject {
    const preserves = preservesSpace(element, outside.preserves);
    const mayHaveText = shape.isMixed || content.some((item) => typeof item === "string" && !isBlank(item));
    const form = mayHaveText
      ? formOf(content, this.#options, outside.isMixed, preserves)
      : ContentForm.Children;
    const inside = {
      defaultUri: defaultInside(element, outside.defaultUri),
      isMixed: form === ContentForm.Mixed,
      preserves,
      isSkipped: false,
    };
    const entries: (Converted | string)[] = [];
    const children: Converted[] = [];
    for (const item of content) {
      if (typeof item === "string") {
        if (form !== ContentForm.Children) entries.push(item);
        continue;
      }
      const uri = uriBelow(item, inside.defaultUri);
      const { local } = nameOf(item);
      const placed = shape.child(this.#schema, uri, local, outside.isSkipped);
      const { key, declaration, isMany, isSkipped } =
        placed ?? (shapeOf().child(this.#schema, uri, local, true) as ChildKey);
      const value = this.#element(
        item,
        declaration,
        isSkipped ? { ...inside, isSkipped } : inside,
        depth + 1,
      );
      const child = {
        uri,
        local,
        key: this.#spelled(key),
        value,
        isMany: isMany && (declaration !== undefined || (!isOpen && placed !== undefined)),
      };
      entries.push(child);
      children.push(child);
    }
    const byKey = new Map<string, Converted[]>();
    for (const child of children) addTo(byKey, child.key, child);
    if (
      entries.length > children.length ||
      (this.#options.ordered && !isRestored(shape.model, children, byKey))
    )
      return define(
        object,
        TEXT_KEY,
        entries.map((entry) =>
          typeof entry === "string"
            ? entry
            : define({}, entry.key, entry.isMany && Array.isArray(entry.value) ? [entry.value] : entry.value),
        ),
      );
    for (const [key, list] of byKey)
      define(
        object,
        key,
        list.length > 1 || list[0]?.isMany ? list.map(({ value }) => value) : list[0]?.value,
      );
    return object;
  }
}

/** Whether `fromObject` would put `children` in this order again, once they have been gathered `byKey`. */
function isRestored(model: ContentModel, children: Converted[], byKey: Map<string, Converted[]>): boolean {
  const arranged = arrange(model, withRanks(model, [...byKey.values()].flat()));
  return arranged.every(({ key }, index) => key === children[index]?.key);
}

function dataOfValue(
  type: SimpleType,
  { type: { primitive }, text, value, items }: SimpleValue,
  list?: SimpleType,
): unknown {
  switch (valueFormOf(type, list)) {
    case "list":
      return items?.map((item) => dataOfValue(type.item as SimpleType, item, type));
    case "boolean":
      return value;
    case "number":
      // A float is read as it is spelled, and not as the nearest 32 bits. Adding 0 takes the sign off -0.
      return Number(text.replace("INF", "Infinity")) + 0;
    default:
      return primitive.name === "QName" || primitive.name === "NOTATION" ? value : text;
  }
}
