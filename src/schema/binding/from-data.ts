import type { Element } from "../../api/element.js";
import { asPublic, createElement } from "../../api/element.js";
import { isNothing } from "../../base/arguments.js";
import { fail, MaXMLError, show } from "../../base/errors.js";
import { checkDepth, MAX_DEPTH } from "../../base/limits.js";
import { entriesOf, isItem, isList, isMap } from "../../objects/object-values.js";
import { XSI_URI } from "../../syntax/declarations.js";
import { isNCName, parseName, qualify } from "../../syntax/names.js";
import { addAttribute, findByUri, getAttribute, setAttribute } from "../../tree/attributes.js";
import { appendAfter, reset } from "../../tree/children.js";
import { asGuest } from "../../tree/content.js";
import { Flag } from "../../tree/header.js";
import type { XmlNode } from "../../tree/node.js";
import { isNode } from "../../tree/node.js";
import { at, pathOf } from "../../tree/place.js";
import { uriOf } from "../../tree/scope.js";
import type { Child, Item, StoredElement } from "../../tree/storage.js";
import { bareHeader, firstAttribute, headerFor, isElement, nameOf } from "../../tree/storage.js";
import type {
  AttributeUse,
  Components,
  ElementDeclaration,
  TypeDefinition,
  ValueConstraint,
} from "../components/components.js";
import { mayHaveType, simpleTypeOf } from "../components/derivation.js";
import type { RankedChild } from "../content/arrangement.js";
import { arrange } from "../content/arrangement.js";
import { builtInType } from "../datatypes/built-ins.js";
import { expandedName } from "../datatypes/primitives.js";
import type { SimpleType } from "../datatypes/simple-type.js";
import { readValue } from "../datatypes/simple-values.js";
import { typeInPlace } from "../validate/assessment.js";
import { MOST_PROBLEMS, notValid } from "../validate/problems.js";
import { findNotes } from "../validate/validator.js";
import { tagName, WrittenScope } from "../validate/written-names.js";
import { DataProblems } from "./data-problems.js";
import { Guests } from "./guests.js";
import { givenPrefixes, keyAdvice, keyMeant, nameInData, topDeclaration } from "./key-names.js";
import type { SchemaFromObjectOptions } from "./options.js";
import { PrefixChooser } from "./prefix-chooser.js";
import type { AttributeKey, ChildKey, Shape } from "./shape.js";
import { shapeOf, TEXT_KEY, TYPE_KEY, topKeys } from "./shape.js";
import { isScalar, itemTypeOf, typesCalled, unwrap, ValueWriter } from "./value-writer.js";

/** Makes the valid element that the one key of `data` describes. */
export function writeData(schema: Components, data: unknown, options: SchemaFromObjectOptions): Element {
  return new DataWriter(schema, options).top(data);
}

/** A child that has been made and waits for its place. */
interface Made extends RankedChild {
  readonly item: StoredElement;
}

/** An element that is being filled from an object. */
interface Filling {
  readonly element: StoredElement;
  readonly shape: Shape;
  readonly isSkipped: boolean;
  readonly depth: number;
  /** The children from its keys. */
  readonly children: Made[];
  /** What stands under `#text`, in order. */
  list: (Made | XmlNode | string)[] | undefined;
  /** Whether some key has given something that counts. */
  hasContent: boolean;
}

class DataWriter {
  readonly #schema: Components;
  readonly #options: SchemaFromObjectOptions;
  readonly #given: ReadonlyMap<string, string>;
  readonly #prefixes: PrefixChooser;
  readonly #values: ValueWriter;
  readonly #problems = new DataProblems();
  #guests: Guests | undefined;
  /** Write the values again that hold a name in the default namespace. */
  readonly #rewrites: (() => void)[] = [];
  /** Whether the element last made is there only because it may be required: all that its data had was left out. */
  #wasHollow = false;

  constructor(schema: Components, options: SchemaFromObjectOptions) {
    this.#schema = schema;
    this.#options = options;
    this.#given = givenPrefixes(options.namespaces);
    this.#prefixes = new PrefixChooser(schema, this.#given, options.within);
    this.#values = new ValueWriter(schema, this.#prefixes, this.#given, options);
  }

  top(data: unknown): Element {
    const { within, tolerate } = this.#options;
    const [text, value] = onlyEntry(data);
    const key = this.#topKey(text);
    const unwrapped = unwrap(value);
    if (isList(unwrapped) && !isScalar(unwrapped) && !takesList(key))
      fail(
        "INVALID_VALUE",
        `The array under ${show(text)} would give several elements; call fromObject for each entry`,
      );
    this.#prefixes.start(key.uri);
    const top = this.#element(null, key, unwrapped, 0);
    if (this.#prefixes.giveUpDefault(top)) for (const rewrite of this.#rewrites) rewrite();
    this.#prefixes.declareOn(top);
    asGuest(top, within ?? null, () =>
      this.#problems.expectNone(top, findNotes(this.#schema, top, tolerate)),
    );
    this.#guests?.moveIn();
    return asPublic(top);
  }

  #topKey(text: string): ChildKey {
    const schema = this.#schema;
    const { within } = this.#options;
    const type = within && typeInPlace(schema, new WrittenScope(), within);
    const shape = type && shapeOf(type);
    const inner = shape && this.#keyIn(shape, text, false);
    if (inner?.kind === "child" && (inner.declaration || inner.uri)) return inner;
    // Where the type of `within` is known, only a wildcard lets a global element in.
    const global = topDeclaration(schema, text, this.#given);
    const key = global && (shape ?? shapeOf()).child(schema, global.uri, global.name);
    if (key || inner?.kind === "child") return key ?? (inner as ChildKey);
    const keys = shape ? shape.children.map((each) => each.key) : [...topKeys(schema).keys()];
    const message = `The key ${show(text)} ${within ? `has no place in ${tagName(within)}` : "is no top element of the schema"}; ${keyAdvice(text, keys)}`;
    const element = createElement(headerFor(isNCName(text) ? text : "_"), null);
    throw notValid([{ kind: "unknown", message, element, path: `${within ? pathOf(within) : ""}/${text}` }]);
  }

  /** What `text` stands for as a key of `shape`, if it has a place there. */
  #keyIn(shape: Shape, text: string, isSkipped: boolean): ChildKey | AttributeKey | undefined {
    const declared = shape.declared(text);
    if (declared) return declared;
    const isAttribute = text[0] === "@";
    const name = text === "@xmlns" ? undefined : nameInData(isAttribute ? text.slice(1) : text, this.#given);
    return (
      name &&
      (isAttribute
        ? shape.attribute(this.#schema, name.uri, name.local, isSkipped)
        : shape.child(this.#schema, name.uri, name.local, isSkipped))
    );
  }

  /** Makes the element for unwrapped data, and sets `#wasHollow`. */
  #element(
    parent: StoredElement | null,
    { uri, local, declaration, isSkipped }: ChildKey,
    data: unknown,
    depth: number,
  ): StoredElement {
    const namespace = this.#prefixes.forElement(uri);
    const element = createElement(
      bareHeader(qualify(namespace.prefix, local)).with(namespace, Flag.Bound, null, null),
      parent,
    );
    if (depth > MAX_DEPTH)
      at(element, () => fail("TOO_DEEP", "The data holds itself, or is deeper than 1000 levels; flatten it"));
    const problems = this.#problems.count;
    const fields = fieldsOf(data);
    const given = fields && Object.hasOwn(fields, TYPE_KEY) ? unwrap(fields[TYPE_KEY]) : undefined;
    const type = typeof given === "string" && given ? this.#setType(element, declaration, given) : undefined;
    const shape = shapeOf((isSkipped ? undefined : type) ?? declaration?.type);
    const text = fields ? (Object.hasOwn(fields, TEXT_KEY) ? fields[TEXT_KEY] : "") : data;
    let isHollow: boolean;
    if (text === null && declaration?.isNillable) {
      if (fields) this.#fill(element, shape, fields, isSkipped, depth);
      this.#setAttribute(element, this.#keyIn(shape, "@xsi:nil", false) as AttributeKey, true);
      isHollow = false;
    } else if (fields) {
      const hasContent = this.#fill(element, shape, fields, isSkipped, depth);
      const lostText =
        shape.simpleType !== undefined && Object.hasOwn(fields, TEXT_KEY) && this.#isLeftOut(text);
      isHollow = lostText || (!hasContent && (this.#options.skipEmpty === true || !isBare(fields)));
    } else if (isScalar(data) || (shape.simpleType && !isItem(data))) {
      if (!isNothing(data)) this.#setText(element, shape, data);
      isHollow = this.#isLeftOut(data);
    } else {
      isHollow = !this.#fill(element, shape, { [TEXT_KEY]: data }, isSkipped, depth);
    }
    for (const key of shape.filledIn)
      if (!hasAttribute(element, key)) this.#setAttribute(element, key, fixedValueOf(key));
    this.#wasHollow = isHollow && this.#problems.count === problems;
    return element;
  }

  #isLeftOut(data: unknown): boolean {
    return isNothing(data) || (data === "" && this.#options.skipEmpty === true);
  }

  /** Sets `xsi:type`, and returns that type if the schema has it. */
  #setType(
    element: StoredElement,
    declaration: ElementDeclaration | undefined,
    text: string,
  ): TypeDefinition | undefined {
    const name = nameInData(text, this.#given);
    const types = typesCalled(this.#schema, name?.uri ? expandedName(name.uri, name.local) : text);
    const type = types.find((each) => !declaration || mayHaveType(declaration, each)) ?? types[0];
    const key = this.#keyIn(shapeOf(), TYPE_KEY, false) as AttributeKey;
    this.#setAttribute(element, key, type ? expandedName(type.uri, type.name ?? "") : text);
    return type;
  }

  /** Gives `element` what the keys of an object stand for, and returns whether any of it counts. */
  #fill(element: StoredElement, shape: Shape, fields: Fields, isSkipped: boolean, depth: number): boolean {
    const filling: Filling = {
      element,
      shape,
      isSkipped,
      depth,
      children: [],
      list: undefined,
      hasContent: false,
    };
    this.#addFields(filling, fields, filling.children, depth);
    const { children, list } = filling;
    let content: (Made | XmlNode | string)[] = arrange(shape.model, children);
    if (list && children.length === 0) content = list;
    else if (list)
      content = list.every(isMade)
        ? arrange(shape.model, [...children, ...list])
        : list.some(isMade)
          ? [...content, ...list]
          : [...list, ...content];
    let last: Child | null = null;
    for (const each of content) last = appendAfter(element, last, isMade(each) ? each.item : each);
    return filling.hasContent;
  }

  /** Adds the attributes of an object, and puts its children into `made`. */
  #addFields(filling: Filling, fields: Fields, made: (Made | XmlNode | string)[], depth: number): void {
    const { element, shape, isSkipped } = filling;
    for (const text in fields) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this form free inside for...in
      if (!Object.prototype.hasOwnProperty.call(fields, text)) continue;
      const data = this.#unwrap(element, fields[text]);
      if (data === undefined || (text === TYPE_KEY && typeof data === "string")) continue;
      if (text === TEXT_KEY) {
        this.#addContent(filling, data, depth);
        continue;
      }
      const key =
        this.#keyIn(shape, text, isSkipped) ??
        (data === null ? undefined : this.#strayKey(filling, fields, text));
      if (key?.kind === "child") {
        this.#addChildren(filling, key, data, made);
      } else if (key && data !== null) {
        const counts = !this.#isLeftOut(data);
        if (counts || key.isRequired) this.#setAttribute(element, key, data);
        filling.hasContent ||= counts;
      }
    }
  }

  #unwrap(element: StoredElement, data: unknown): unknown {
    try {
      return unwrap(data);
    } catch (error) {
      this.#problems.badValue(element, undefined, error);
    }
  }

  /** Deals with a key that has no place. Its data goes under the key that was meant, so that the mistake gives one problem. */
  #strayKey({ element, shape }: Filling, fields: Fields, text: string): ChildKey | AttributeKey | undefined {
    const asItIs = this.#options.tolerate?.includes("unknown") && this.#keyIn(shapeOf(), text, true);
    if (asItIs)
      return asItIs.kind === "attribute"
        ? asItIs
        : { ...asItIs, uri: asItIs.uri || (uriOf(element) ?? ""), rank: Infinity };
    const keys = [...shape.children, ...shape.attributes].map(({ key }) => key);
    this.#problems.strayKey(element, text, shape.simpleType ? [...keys, TEXT_KEY] : keys);
    const meant = this.#problems.count > MOST_PROBLEMS ? undefined : keyMeant(text, keys);
    return meant === undefined || (Object.hasOwn(fields, meant) && !isNothing(fields[meant]))
      ? undefined
      : shape.declared(meant);
  }

  /** Makes the elements for the data under one key. */
  #addChildren(filling: Filling, key: ChildKey, data: unknown, made: (Made | XmlNode | string)[]): void {
    const { uri, local, rank, isRequired, declaration } = key;
    const isSeveral = !isScalar(data) && isList(data) && (key.isMany || !takesList(key));
    const count = made.length;
    let hollow: StoredElement | undefined;
    for (const each of isSeveral ? data : [data]) {
      const entry = isSeveral ? this.#unwrap(filling.element, each) : each;
      if (entry === undefined || (entry === null && !declaration?.isNillable)) continue;
      if (isSeveral && Array.isArray(entry) && !takesList(key)) {
        const error = new MaXMLError(
          "INVALID_VALUE",
          `An array straight inside the array under ${show(key.key)} has no name; flatten it`,
        );
        this.#problems.badValue(filling.element, undefined, error);
        continue;
      }
      const isWhole = isElement(entry) && isElementFor(key, entry);
      const item = isWhole
        ? (this.#standIn(entry) as StoredElement)
        : this.#element(filling.element, key, entry, filling.depth + 1);
      if (!isWhole && this.#wasHollow) hollow ??= item;
      else made.push({ uri, local, rank, item });
    }
    if (made.length > count) filling.hasContent = true;
    else if (hollow && isRequired) made.push({ uri, local, rank, item: hollow });
  }

  #standIn(item: Item): Item {
    this.#guests ??= new Guests();
    return this.#guests.standIn(item);
  }

  /** Adds what stands under `#text`: a value, or content in order. */
  #addContent(filling: Filling, data: unknown, depth: number): void {
    const { element, shape } = filling;
    const { simpleType } = shape;
    if (data === null) return;
    if (simpleType && (isScalar(data) || (isList(data) && itemTypeOf(simpleType)))) {
      this.#setText(element, shape, data);
      filling.hasContent ||= !this.#isLeftOut(data);
      return;
    }
    at(element, () => checkDepth(depth));
    filling.list ??= [];
    const { list } = filling;
    for (const each of !isScalar(data) && isList(data) ? data : [data]) {
      const entry = each === data ? data : this.#unwrap(element, each);
      const fields = fieldsOf(entry);
      if (fields) this.#addFields(filling, fields, list, depth + 1);
      if (fields || isNothing(entry)) continue;
      filling.hasContent ||= !this.#isLeftOut(entry);
      if (isElement(entry)) list.push(this.#madeOf(shape, this.#standIn(entry) as StoredElement));
      else list.push(isNode(entry) ? entry : this.#textOf(element, undefined, shape.type, simpleType, entry));
    }
  }

  #madeOf({ model }: Shape, item: StoredElement): Made {
    const uri = uriOf(item) ?? "";
    const { local } = nameOf(item);
    return { uri, local, rank: model.survey.rankOf(uri, local) ?? Infinity, item };
  }

  #setText(element: StoredElement, shape: Shape, data: unknown): void {
    const { reliances } = this.#prefixes;
    reset(element, this.#textOf(element, undefined, shape.type, shape.simpleType, data));
    if (this.#prefixes.reliances > reliances) this.#rewrites.push(() => this.#setText(element, shape, data));
  }

  #setAttribute(element: StoredElement, key: AttributeKey, data: unknown): void {
    const { uri, local, use } = key;
    const namespace = uri ? this.#prefixes.withPrefix(uri) : undefined;
    const name = qualify(namespace?.prefix ?? "", local);
    if (hasAttribute(element, key)) {
      if (uri === XSI_URI && local === "nil") return;
      at(element, () => fail("DUPLICATE_ATTRIBUTE", "Two keys give this attribute; remove one"), name.text);
    }
    const { reliances } = this.#prefixes;
    const textOf = (): string => this.#textOf(element, name.text, use?.type, use?.type, data);
    addAttribute(element, name, textOf(), namespace);
    if (this.#prefixes.reliances > reliances)
      this.#rewrites.push(() => setAttribute(element, name.text, textOf()));
  }

  /** The text for a value of `element` or of its `attribute`. One that has none is noted as a problem. */
  #textOf(
    element: StoredElement,
    attribute: string | undefined,
    owner: TypeDefinition | undefined,
    type: SimpleType | undefined,
    data: unknown,
  ): string {
    if (typeof data === "number" && !Number.isInteger(data)) this.#problems.noteFraction(element, attribute);
    try {
      const simpleType = type ?? builtInType("anySimpleType");
      return this.#values.text(owner ?? simpleType, simpleType, data);
    } catch (error) {
      this.#problems.badValue(element, attribute, error);
      return "";
    }
  }
}

type Fields = Readonly<Record<string, unknown>>;

/** The keys of unwrapped data, if it is an object or a `Map`. */
function fieldsOf(data: unknown): Fields | undefined {
  if (typeof data !== "object" || data === null) return undefined;
  if (data.constructor === Object) return data as Fields;
  if (isScalar(data) || isItem(data) || isList(data)) return undefined;
  return isMap(data) ? Object.fromEntries(entriesOf(data)) : (data as Fields);
}

/** Whether an object asks for the element by itself, as `{}` does, and not for anything in it. */
function isBare(fields: Fields): boolean {
  return Object.keys(fields).every((key) => key === TYPE_KEY && !isNothing(fields[key]));
}

function onlyEntry(data: unknown): [key: string, value: unknown] {
  const entries = Object.entries(fieldsOf(unwrap(data)) ?? {}).filter(([, value]) => value !== undefined);
  const [only] = entries;
  return only && entries.length === 1
    ? only
    : fail(
        "INVALID_VALUE",
        `The data must have one key, which names the top element, and has ${entries.length}; write it as in { Invoice: data }`,
      );
}

function isMade(entry: Made | XmlNode | string): entry is Made {
  return typeof entry === "object" && "item" in entry;
}

function takesList({ declaration }: ChildKey): boolean {
  const type = declaration && simpleTypeOf(declaration.type);
  return type !== undefined && itemTypeOf(type) !== undefined;
}

/** Whether `element` is the very child that `key` stands for, and not content for it. */
function isElementFor({ uri, local }: ChildKey, element: StoredElement): boolean {
  return nameOf(element).local === local && uriOf(element) === uri;
}

function hasAttribute(element: StoredElement, { uri, local }: AttributeKey): boolean {
  return (
    firstAttribute(element) !== null &&
    (uri ? Boolean(findByUri(element, uri, local)) : getAttribute(element, parseName(local)) !== undefined)
  );
}

/** The fixed value of an attribute, as the data would give it. */
function fixedValueOf({ use }: AttributeKey): unknown {
  const {
    type,
    value: { text, uriOf },
  } = use as AttributeUse & { value: ValueConstraint };
  const read = readValue(type, text, uriOf);
  return !read.broken && read.type.primitive.name === "QName" ? read.value : text;
}
