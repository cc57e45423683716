import type { Element } from "../../api/element.js";
import { asPublic, createElement } from "../../api/element.js";
import { isNothing } from "../../base/arguments.js";
import { fail, MaXMLError, show } from "../../base/errors.js";
import { MAX_DEPTH, ROUND } from "../../base/limits.js";
import { entriesOf, isItem, isList, isMap } from "../../objects/object-values.js";
import { isNCName, qualify } from "../../syntax/names.js";
import { asGuest } from "../../tree/content.js";
import { Flag } from "../../tree/header.js";
import { isNode } from "../../tree/node.js";
import { at, pathOf } from "../../tree/place.js";
import { uriOf } from "../../tree/scope.js";
import type { StoredElement } from "../../tree/storage.js";
import { bareHeader, headerFor, isElement, nameOf } from "../../tree/storage.js";
import type { Components, ElementDeclaration, TypeDefinition } from "../components/components.js";
import { mayHaveType, simpleTypeOf } from "../components/derivation.js";
import { expandedName } from "../datatypes/primitives.js";
import { typeInPlace } from "../validate/assessment.js";
import { MOST_PROBLEMS, notValid } from "../validate/problems.js";
import { findNotes } from "../validate/validator.js";
import { tagName, WrittenScope } from "../validate/written-names.js";
import { lackingFirst } from "../wording/nearest.js";
import { DataProblems } from "./data-problems.js";
import type { Draft, Gap, Made, Piece } from "./draft.js";
import { finishDraft } from "./draft.js";
import { Guests } from "./guests.js";
import { givenPrefixes, keyAdvice, keyMeant, nameInData, topDeclaration } from "./key-names.js";
import type { SchemaFromObjectOptions } from "./options.js";
import { PrefixChooser } from "./prefix-chooser.js";
import type { AttributeKey, ChildKey, Shape } from "./shape.js";
import { shapeOf, TEXT_KEY, TYPE_KEY, topKeys } from "./shape.js";
import { ValueSetter } from "./value-setter.js";
import {
  isScalar,
  itemTypeOf,
  typesCalled,
  Unwritable,
  unwrap,
  unwrapOrDefer,
  ValueWriter,
} from "./value-writer.js";

/** Makes the valid element that the one key of `data` describes. */
export function writeData(schema: Components, data: unknown, options: SchemaFromObjectOptions): Element {
  return new DataWriter(schema, options).top(data);
}

class DataWriter {
  readonly #schema: Components;
  readonly #options: SchemaFromObjectOptions;
  readonly #given: ReadonlyMap<string, string>;
  readonly #prefixes: PrefixChooser;
  readonly #problems = new DataProblems();
  readonly #setter: ValueSetter;
  #guests: Guests | undefined;
  /** Whether some element has been made that may not be written. */
  #hasHollow = false;
  /** The number of objects that are being read in this round. */
  #open = 0;
  /** Each of these describes an element that lies too deep for its own round. */
  readonly #later: (() => void)[] = [];
  /** The ancestors of those elements. */
  readonly #unfinished: Draft[] = [];

  constructor(schema: Components, options: SchemaFromObjectOptions) {
    this.#schema = schema;
    this.#options = options;
    this.#given = givenPrefixes(options.namespaces);
    this.#prefixes = new PrefixChooser(schema, this.#given, options.within);
    const values = new ValueWriter(schema, this.#prefixes, this.#given, options);
    this.#setter = new ValueSetter(this.#prefixes, values, this.#problems);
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
    const top = this.#element(null, key, unwrapped, 0).item;
    for (const describe of this.#later) describe();
    for (const draft of this.#unfinished.sort((a, b) => b.depth - a.depth)) this.#finish(draft);
    if (this.#hasHollow) this.#prefixes.forgetUnused(top);
    if (this.#prefixes.giveUpDefault(top)) this.#setter.rewrite();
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
    const name = nameInData(isAttribute ? text.slice(1) : text, this.#given);
    if (!name) return undefined;
    const { uri, local } = name;
    if (!isAttribute) return shape.child(this.#schema, uri, local, isSkipped);
    // However its key is spelled, this attribute would be written as a declaration.
    return uri === "" && local === "xmlns" ? undefined : shape.attribute(this.#schema, uri, local, isSkipped);
  }

  /** Makes the element for unwrapped data. */
  #element(parent: StoredElement | null, key: ChildKey, data: unknown, depth: number): Made {
    const { uri, local, rank, isRequired } = key;
    const namespace = this.#prefixes.forElement(uri);
    if (key.name?.prefix !== namespace.prefix) key.name = qualify(namespace.prefix, local);
    const header = bareHeader(key.name).with(namespace, Flag.Bound, null, null);
    const made: Made = { uri, local, rank, item: createElement(header, parent), isRequired, isHollow: false };
    if (depth > MAX_DEPTH) refuseDepth(made.item);
    key.shape ??= shapeOf(key.declaration?.type);
    if (typeof data === "string" && data !== "" && key.shape.filledIn.length === 0)
      this.#setter.setText(made.item, key.shape, data);
    else if (this.#open < ROUND) this.#describe(made, key, data, depth);
    else this.#later.push(() => this.#describe(made, key, data, depth));
    return made;
  }

  /** Gives an element all that its data stands for. One with a problem is never hollow, so that the problem has a place. */
  #describe(made: Made, key: ChildKey, data: unknown, depth: number): void {
    const { declaration, isSkipped } = key;
    const element = made.item;
    const problems = this.#problems.count;
    const later = this.#later.length;
    const fields = fieldsOf(data);
    const given = fields && Object.hasOwn(fields, TYPE_KEY) ? unwrap(fields[TYPE_KEY]) : undefined;
    const type = typeof given === "string" && given ? this.#setType(element, declaration, given) : undefined;
    const shape = type && !isSkipped ? shapeOf(type) : (key.shape as Shape);
    const hasText = !fields || Object.hasOwn(fields, TEXT_KEY);
    const text = !fields ? data : hasText ? fields[TEXT_KEY] : undefined;
    const isNil = text === null && declaration?.isNillable === true;
    const isValue = !fields && (isScalar(data) || (shape.simpleType !== undefined && !isItem(data)));
    const draft: Draft | undefined = isValue
      ? undefined
      : { made, shape, isSkipped, depth, children: [], list: undefined, isKept: false };
    if (draft) this.#addFields(draft, fields ?? { [TEXT_KEY]: data }, draft.children);
    else if (!isNothing(data)) this.#setter.setText(element, shape, data);
    if (data instanceof Unwritable) this.#problems.passOver(element);
    if (isNil)
      this.#setter.setAttribute(element, this.#keyIn(shape, "@xsi:nil", false) as AttributeKey, true);
    this.#setter.fillIn(element, shape);

    const mustStay = isNil || this.#problems.count > problems;
    const lostValue = hasText && (isValue || shape.simpleType !== undefined) && this.#isLeftOut(text);
    if (!draft) {
      made.isHollow = lostValue && !mustStay;
      this.#hasHollow ||= made.isHollow;
      return;
    }
    draft.isKept =
      mustStay ||
      (!lostValue && (draft.isKept || (fields !== undefined && !this.#options.skipEmpty && isBare(fields))));
    if (this.#later.length > later) this.#unfinished.push(draft);
    else this.#finish(draft);
  }

  #finish(draft: Draft): void {
    finishDraft(draft);
    this.#hasHollow ||= draft.made.isHollow;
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
    this.#setter.setAttribute(element, key, type ? expandedName(type.uri, type.name ?? "") : text);
    return type;
  }

  /** Adds the attributes of an object, and puts its children into `pieces`. */
  #addFields(draft: Draft, fields: Fields, pieces: (Piece | Gap)[]): void {
    const element = draft.made.item;
    // Objects straight inside one another's `#text` make no element, and so cannot wait for a later round.
    if (++this.#open > 2 * ROUND) refuseDepth(element);
    for (const text in fields) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this form free inside for...in
      if (!Object.prototype.hasOwnProperty.call(fields, text)) continue;
      const data = unwrapOrDefer(fields[text]);
      if (data === undefined || (text === TYPE_KEY && typeof data === "string")) continue;
      if (text === TEXT_KEY) {
        this.#addContent(draft, data);
        continue;
      }
      const key =
        this.#keyIn(draft.shape, text, draft.isSkipped) ??
        (data === null ? undefined : this.#strayKey(element, draft.shape, fields, text));
      if (key?.kind === "child") {
        this.#addChildren(draft, key, data, pieces);
      } else if (key && data !== null) {
        const counts = !this.#isLeftOut(data);
        if (counts || key.isRequired) this.#setter.setAttribute(element, key, data);
        draft.isKept ||= counts;
      }
    }
    this.#open--;
  }

  /** Deals with a key that has no place. Its data goes under the key that was meant, so that the mistake gives one problem. */
  #strayKey(
    element: StoredElement,
    shape: Shape,
    fields: Fields,
    text: string,
  ): ChildKey | AttributeKey | undefined {
    const asItIs = this.#options.tolerate?.includes("unknown") && this.#keyIn(shapeOf(), text, true);
    if (asItIs)
      return asItIs.kind === "attribute"
        ? asItIs
        : { ...asItIs, uri: asItIs.uri || (uriOf(element) ?? ""), rank: Infinity };
    const isGiven = (key: string): boolean => Object.hasOwn(fields, key) && !isNothing(fields[key]);
    const keys = lackingFirst([...shape.children, ...shape.attributes], ({ key }) => isGiven(key)).map(
      ({ key }) => key,
    );
    this.#problems.strayKey(element, text, shape.simpleType ? [...keys, TEXT_KEY] : keys);
    const meant = this.#problems.count > MOST_PROBLEMS ? undefined : keyMeant(text, keys);
    return meant === undefined || isGiven(meant) ? undefined : shape.declared(meant);
  }

  /** Makes the elements for the data under one key. */
  #addChildren(draft: Draft, key: ChildKey, data: unknown, pieces: (Piece | Gap)[]): void {
    if (!isList(data) || ArrayBuffer.isView(data) || (!key.isMany && takesList(key))) {
      this.#addChild(draft, key, data, pieces);
      return;
    }
    for (const each of data) {
      const entry = unwrapOrDefer(each);
      if (leavesGap(key, entry)) pieces.push({ uri: key.uri, local: key.local, rank: key.rank, item: null });
      else
        this.#addChild(
          draft,
          key,
          Array.isArray(entry) && !takesList(key) ? namelessArray(key) : entry,
          pieces,
        );
    }
  }

  #addChild({ made, shape, depth }: Draft, key: ChildKey, data: unknown, pieces: (Piece | Gap)[]): void {
    if (isElement(data) && isElementFor(key, data)) pieces.push(this.#guest(shape, data));
    else if (!leavesGap(key, data)) pieces.push(this.#element(made.item, key, data, depth + 1));
  }

  /** Adds what stands under `#text`: a value, or content in order. */
  #addContent(draft: Draft, data: unknown): void {
    const { shape } = draft;
    const { simpleType } = shape;
    const element = draft.made.item;
    if (data === null) return;
    if (simpleType && (isScalar(data) || (isList(data) && itemTypeOf(simpleType)))) {
      this.#setter.setText(element, shape, data);
      draft.isKept ||= !this.#isLeftOut(data);
      return;
    }
    draft.list ??= [];
    const { list } = draft;
    for (const each of !isScalar(data) && isList(data) ? data : [data]) {
      const entry = each === data ? data : unwrapOrDefer(each);
      const fields = fieldsOf(entry);
      if (fields) this.#addFields(draft, fields, list);
      if (fields || isNothing(entry)) continue;
      draft.isKept ||= !this.#isLeftOut(entry);
      if (isElement(entry)) list.push(this.#guest(shape, entry));
      else
        list.push(
          isNode(entry) ? entry : this.#setter.textOf(element, undefined, shape.type, simpleType, entry),
        );
    }
  }

  /** The child for one of the user's own elements. */
  #guest({ model }: Shape, element: StoredElement): Made {
    this.#guests ??= new Guests();
    const item = this.#guests.standIn(element);
    const uri = uriOf(item) ?? "";
    const { local } = nameOf(item);
    return {
      uri,
      local,
      rank: model.survey.rankOf(uri, local) ?? Infinity,
      item,
      isRequired: false,
      isHollow: false,
    };
  }
}

function refuseDepth(element: StoredElement): never {
  return at(element, () =>
    fail("TOO_DEEP", "The data holds itself, or is deeper than 1000 levels; flatten it"),
  );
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
  for (const key in fields)
    if (Object.hasOwn(fields, key) && (key !== TYPE_KEY || isNothing(fields[key]))) return false;
  return true;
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

/** Whether the data under `key` makes no element. */
function leavesGap({ declaration }: ChildKey, data: unknown): boolean {
  return data === undefined || (data === null && !declaration?.isNillable);
}

function namelessArray({ key }: ChildKey): Unwritable {
  const message = `An array straight inside the array under ${show(key)} has no name; flatten it`;
  return new Unwritable(new MaXMLError("INVALID_VALUE", message));
}

function takesList({ declaration }: ChildKey): boolean {
  const type = declaration && simpleTypeOf(declaration.type);
  return type !== undefined && itemTypeOf(type) !== undefined;
}

/** Whether `element` is the very child that `key` stands for, and not content for it. */
function isElementFor({ uri, local }: ChildKey, element: StoredElement): boolean {
  return nameOf(element).local === local && uriOf(element) === uri;
}
