import { type Document, expectSource } from "../api/document.js";
import type { Element } from "../api/element.js";
import { BOOLEAN, checkOptions, STRING } from "../base/arguments.js";
import { fail, show } from "../base/errors.js";
import { checkDepth } from "../base/limits.js";
import { BINDINGS, type NamespaceBindings } from "../path/name-test.js";
import { gather, select } from "../path/select.js";
import { isIndentation } from "../syntax/characters.js";
import { characterData } from "../tree/content.js";
import { placed } from "../tree/place.js";
import { isSpacePreserved, preservesSpace } from "../tree/scope.js";
import {
  contentOf,
  firstAttribute,
  isElement,
  isLeaf,
  nameOf,
  nextSibling,
  parentOf,
  type StoredElement,
} from "../tree/storage.js";
import { type KeyMaker, keyMakerFor } from "./key-maker.js";
import { KEY_RULES, type ObjectOptions } from "./object-keys.js";
import { PrefixPlan } from "./prefix-plan.js";

/** Options for `toObject`. */
export interface ToObjectOptions
  extends Pick<ObjectOptions, "attributePrefix" | "attributesKey" | "textKey"> {
  /** The elements that are arrays even when they stand alone: `true` for all below the top, or `find` paths such as `".//item"`. */
  arrays?: boolean | readonly string[] | undefined;
  /** The prefixes that the keys take for these URIs, whatever the file used. */
  namespaces?: NamespaceBindings | undefined;
  /** Leaves the prefixes and the declarations out. */
  localNames?: boolean | undefined;
  /** Gives the children as an array under `textKey` wherever gathering them by name would change their order. */
  ordered?: boolean | undefined;
}

/** What `toObject` gives. A value is a string, an object or an array, which only the XML can tell, so it is left open as for `JSON.parse`. */
export interface XmlObject {
  // biome-ignore lint/suspicious/noExplicitAny: a union would need a cast at every step of a walk
  [key: string]: any;
}

/**
 * The element, or a document's root, as a plain object of strings: `<a id="1"><b>x</b><b>y</b></a>` gives
 * `{ a: { "@id": "1", b: ["x", "y"] } }`. Give `Shape` to type the result. Nothing checks that the XML has that shape.
 */
export function toObject<Shape extends object = XmlObject>(
  source: Element | Document,
  options?: ToObjectOptions,
): Shape {
  expectSource(source);
  if (options !== undefined) {
    checkOptions(options, {
      ...KEY_RULES,
      arrays: [
        (value) => typeof value === "boolean" || (Array.isArray(value) && value.every(STRING[0])),
        "true, false or an array of paths",
      ],
      namespaces: BINDINGS,
      localNames: BOOLEAN,
      ordered: BOOLEAN,
    });
  }
  return new ToObjectReader(isElement(source) ? source : source.root, options ?? {}).object() as Shape;
}

/** Sets an own key, even `__proto__`. */
function define(object: XmlObject, key: string, value: unknown): XmlObject {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  return object;
}

/** An element's text if it has no children, and otherwise its children and the runs of text between them. */
function contentFor(element: StoredElement): string | (string | StoredElement)[] {
  const content = contentOf(element);
  if (typeof content === "string") return content;
  const items: (string | StoredElement)[] = [];
  let text = "";
  for (let child = content; child !== null; child = nextSibling(child)) {
    if (isLeaf(child)) {
      text += characterData(child.value, element) ?? "";
      continue;
    }
    if (text !== "") items.push(text);
    items.push(child);
    text = "";
  }
  if (items.length === 0) return text;
  if (text !== "") items.push(text);
  return items;
}

/** Makes the object of one call. */
class ToObjectReader {
  readonly #top: StoredElement;
  readonly #options: ToObjectOptions;
  readonly #keys: KeyMaker;
  readonly #plan: PrefixPlan | undefined;
  readonly #arrays: Set<StoredElement> | undefined;
  /** The key of the element that `#value` has just finished. */
  #key = "";

  constructor(top: StoredElement, options: ToObjectOptions) {
    const { arrays, namespaces = {}, localNames } = options;
    this.#top = top;
    this.#options = options;
    this.#keys = keyMakerFor(options);
    if (!localNames) this.#plan = new PrefixPlan(top, namespaces);
    if (typeof arrays === "object")
      this.#arrays = new Set(arrays.flatMap((path) => gather(select(top, path, namespaces))));
  }

  object(): XmlObject {
    const top = this.#top;
    const preserves = isSpacePreserved(parentOf(top));
    let value = this.#value(top, 0, false, preserves);
    if (this.#plan?.hoisted.size) value = this.#value(top, 0, false, preserves);
    return define({}, this.#key, this.#arrays?.has(top) ? [value] : value);
  }

  #value(element: StoredElement, depth: number, inMixed: boolean, inPreserved: boolean): string | XmlObject {
    const plan = this.#plan;
    try {
      checkDepth(depth);
      const key = this.#keys.element(plan ? plan.enter(element) : nameOf(element).local);
      const content = contentFor(element);
      let object = this.#attributes(element, content);
      if (typeof content !== "string") {
        object ??= {};
        const preserves = preservesSpace(element, inPreserved);
        const isMixed = inMixed || content.some((item) => typeof item === "string" && !isIndentation(item));
        const entries: Entry[] = [];
        for (const item of content) {
          if (typeof item !== "string") {
            const value = this.#value(item, depth + 1, isMixed, preserves);
            entries.push({
              key: this.#key,
              value,
              isList: this.#options.arrays === true || this.#arrays?.has(item) === true,
            });
          } else if (isMixed || preserves) {
            entries.push(item);
          }
        }
        this.#addChildren(object, entries);
      } else if (object && content !== "") {
        this.#add(object, this.#keys.text, content);
      }
      plan?.leave();
      this.#key = key;
      return object ?? (content as string);
    } catch (error) {
      throw placed(error, element);
    }
  }

  /** A new object with the attributes and declarations of the element last entered, if it has any. */
  #attributes(element: StoredElement, content: string | (string | StoredElement)[]): XmlObject | undefined {
    const plan = this.#plan;
    const { attributesKey } = this.#options;
    let object: XmlObject | undefined;
    for (let each = firstAttribute(element); each !== null; each = each.next) {
      object ??= {};
      this.#add(
        object,
        this.#keys.attribute(plan ? plan.attribute(element, each) : each.name.local),
        each.value,
      );
    }
    plan?.finishTag(element, content);
    if (plan?.declarations) {
      const before: XmlObject = {};
      const after: XmlObject = {};
      for (const [name, [uri, leading]] of plan.declarations)
        define(leading ? before : after, this.#keys.attribute(name), uri);
      object = { ...before, ...object, ...after };
    }
    return object && attributesKey !== undefined ? define({}, attributesKey, object) : object;
  }

  #addChildren(object: XmlObject, entries: Entry[]): void {
    if (
      entries.some((entry) => typeof entry === "string") ||
      (this.#options.ordered && isInterleaved(entries as Converted[]))
    ) {
      const list = entries.map((entry) =>
        typeof entry === "string" ? entry : define({}, entry.key, entry.isList ? [entry.value] : entry.value),
      );
      this.#add(object, this.#keys.text, list);
      return;
    }
    // Only a bare key can be both an attribute's and a child's.
    const taken = this.#options.attributePrefix === "" ? new Set(Object.keys(object)) : undefined;
    for (const { key, value, isList } of entries as Converted[]) {
      if (taken?.has(key)) refuseTwice(key);
      const old: unknown = Object.hasOwn(object, key) ? object[key] : undefined;
      if (Array.isArray(old)) old.push(value);
      else define(object, key, old !== undefined ? [old, value] : isList ? [value] : value);
    }
  }

  #add(object: XmlObject, key: string, value: unknown): void {
    if (Object.hasOwn(object, key)) refuseTwice(key);
    define(object, key, value);
  }
}

/** A child element, converted. */
interface Converted {
  readonly key: string;
  readonly value: string | XmlObject;
  readonly isList: boolean;
}

type Entry = Converted | string;

/** Whether a key comes back after another, as in `a b a`. */
function isInterleaved(children: Converted[]): boolean {
  const runs = children.filter(({ key }, index) => key !== children[index - 1]?.key);
  return new Set(runs.map(({ key }) => key)).size < runs.length;
}

function refuseTwice(key: string): never {
  fail(
    "INVALID_DATA",
    `Two things would get the key ${show(key)}; give an attributePrefix, or do without localNames`,
  );
}
