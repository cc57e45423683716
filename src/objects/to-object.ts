import { type Document, expectSource } from "../api/document.js";
import type { Element } from "../api/element.js";
import { asPublic } from "../api/element.js";
import { BOOLEAN, checkOptions, FUNCTION, invalidOption, oneOf, STRING } from "../base/arguments.js";
import { fail, show } from "../base/errors.js";
import { checkDepth } from "../base/limits.js";
import { BINDINGS, type NamespaceBindings } from "../path/name-test.js";
import { gather, select } from "../path/select.js";
import { parseElementPath, parseLocalPath } from "../path/steps.js";
import { trimSpace } from "../syntax/characters.js";
import { declarationName, inTagOrder, XSI_URI } from "../syntax/declarations.js";
import { placed } from "../tree/place.js";
import type { PlainContent } from "../tree/plain-content.js";
import { plainContent } from "../tree/plain-content.js";
import { attributeUri, isSpacePreserved, preservesSpace } from "../tree/scope.js";
import { firstAttribute, isElement, nameOf, parentOf, type StoredElement } from "../tree/storage.js";
import { ContentForm, formOf } from "./content-form.js";
import { type KeyMaker, keyMakerFor } from "./key-maker.js";
import { KEY_RULES, type ObjectOptions } from "./object-keys.js";
import { define } from "./object-values.js";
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
  /** With `"join"`, children are always keys, and text beside them is joined under `textKey`. The default, `"list"`, keeps such content in order. */
  mixed?: "list" | "join" | undefined;
  /** Takes the white space off both ends of text and of the values of attributes. */
  trim?: boolean | undefined;
  /** With `"nil"`, an empty element whose only attribute is `xsi:nil="true"` is `null`. */
  nulls?: "nil" | undefined;
  /** Gives what stands in place of each text and each attribute's value. `attribute` is the name as the element has it. */
  convert?: ((text: string, element: Element, attribute?: string) => unknown) | undefined;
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
      mixed: oneOf("list", "join"),
      trim: BOOLEAN,
      nulls: oneOf("nil"),
      convert: FUNCTION,
    });
    if (options.ordered && options.mixed === "join")
      invalidOption("mixed", '"list" with ordered', options.mixed);
  }
  return new ToObjectReader(isElement(source) ? source : source.root, options ?? {}).object() as Shape;
}

/** Reads a tree into the object of one call. */
class ToObjectReader {
  readonly #top: StoredElement;
  readonly #options: ToObjectOptions;
  readonly #keys: KeyMaker;
  readonly #plan: PrefixPlan | undefined;
  readonly #arrays: Set<StoredElement> | undefined;
  #convert: ToObjectOptions["convert"];
  /** The key of the element that `#value` has just finished. */
  #key = "";

  constructor(top: StoredElement, options: ToObjectOptions) {
    const { arrays, namespaces = {}, localNames, mixed } = options;
    const parse = localNames ? parseLocalPath : parseElementPath;
    this.#top = top;
    this.#options = options;
    this.#keys = keyMakerFor(options);
    if (!localNames) this.#plan = new PrefixPlan(top, namespaces, mixed !== "join");
    if (typeof arrays === "object")
      this.#arrays = new Set(arrays.flatMap((path) => gather(select(top, parse(path), namespaces))));
  }

  object(): XmlObject {
    const top = this.#top;
    const { convert } = this.#options;
    const pass = (): unknown => this.#value(top, 0, false, isSpacePreserved(parentOf(top)));
    // A second pass may be needed, and `convert` must get each text only once.
    if (!this.#plan?.mayHoist) this.#convert = convert;
    let value = pass();
    if (this.#plan?.hoisted.size || this.#convert !== convert) {
      this.#convert = convert;
      value = pass();
    }
    return define({}, this.#key, this.#arrays?.has(top) ? [value] : value);
  }

  #value(element: StoredElement, depth: number, inMixed: boolean, inPreserved: boolean): unknown {
    const plan = this.#plan;
    try {
      checkDepth(depth);
      const key = this.#keys.element(plan ? plan.enter(element) : nameOf(element).local);
      const content = plainContent(element);
      let value: unknown;
      if (typeof content === "string") {
        value = this.#withText(element, this.#trimmed(content));
      } else {
        const object = this.#attributes(element, content) ?? {};
        const preserves = preservesSpace(element, inPreserved);
        const form = formOf(content, this.#options, inMixed, preserves);
        const entries: Entry[] = [];
        for (const item of content) {
          if (typeof item !== "string") {
            const child = this.#value(item, depth + 1, form === ContentForm.Mixed, preserves);
            const isList = this.#options.arrays === true || this.#arrays?.has(item) === true;
            entries.push({ key: this.#key, value: child, isList });
          } else if (form !== ContentForm.Children) {
            entries.push(item);
          }
        }
        value = this.#withEntries(element, object, form, entries);
      }
      plan?.leave(depth);
      this.#key = key;
      return value;
    } catch (error) {
      throw placed(error, element);
    }
  }

  #trimmed(text: string): string {
    return this.#options.trim ? trimSpace(text) : text;
  }

  #converted(text: string, element: StoredElement, attribute?: string): unknown {
    const convert = this.#convert;
    return convert ? convert(text, asPublic(element), attribute) : text;
  }

  /** The value of the element last entered, which has no children. */
  #withText(element: StoredElement, text: string): unknown {
    if (text === "" && this.#options.nulls && isOnlyNil(element)) return null;
    const object = this.#attributes(element, text);
    if (!object) return this.#converted(text, element);
    return text === "" ? object : add(object, this.#keys.text, this.#converted(text, element));
  }

  /** A new object with the attributes and declarations of the element last entered, if it has any. */
  #attributes(element: StoredElement, content: PlainContent): XmlObject | undefined {
    const plan = this.#plan;
    const { attributesKey } = this.#options;
    let object: XmlObject | undefined;
    for (let each = firstAttribute(element); each !== null; each = each.next) {
      const key = this.#keys.attribute(plan ? plan.attribute(element, each) : each.name.local);
      object = add(object ?? {}, key, this.#converted(this.#trimmed(each.value), element, each.name.text));
    }
    plan?.finishTag(element, content);
    if (plan?.declarations) object = this.#withDeclarations(plan, object);
    return object && attributesKey !== undefined ? define({}, attributesKey, object) : object;
  }

  #withDeclarations({ declarations }: PrefixPlan, attributes: XmlObject | undefined): XmlObject {
    const object: XmlObject = {};
    inTagOrder(
      declarations,
      ({ prefix, uri }) => define(object, this.#keys.attribute(declarationName(prefix).text), uri),
      () => {
        for (const key of attributes ? Object.keys(attributes) : []) define(object, key, attributes?.[key]);
      },
    );
    return object;
  }

  /** Adds the converted children and the text between them to `object`, in the shape that their form calls for. */
  #withEntries(element: StoredElement, object: XmlObject, form: ContentForm, entries: Entry[]): XmlObject {
    const children =
      form === ContentForm.Children
        ? (entries as Converted[])
        : entries.filter((entry) => typeof entry !== "string");
    if (form === ContentForm.Joined) {
      const text = this.#trimmed(entries.filter((entry) => typeof entry === "string").join(""));
      return this.#withKeys(add(object, this.#keys.text, this.#converted(text, element)), children);
    }
    const kept = this.#options.trim
      ? entries.flatMap((entry) => (typeof entry === "string" ? trimSpace(entry) || [] : entry))
      : entries;
    if (kept.length === children.length && !(this.#options.ordered && isInterleaved(children)))
      return this.#withKeys(object, children);
    const list = kept.map((entry) =>
      typeof entry === "string" ? entry : define({}, entry.key, entry.isList ? [entry.value] : entry.value),
    );
    return add(object, this.#keys.text, list);
  }

  /** Adds `children` to `object`, gathered by name. */
  #withKeys(object: XmlObject, children: Converted[]): XmlObject {
    // Only a bare key can be both an attribute's and a child's.
    const taken = this.#options.attributePrefix === "" ? new Set(Object.keys(object)) : undefined;
    // `convert` may give arrays too, which are not to be added to.
    const single = this.#convert && new Set<string>();
    for (const { key, value, isList } of children) {
      if (taken?.has(key)) refuseTwice(key);
      if (!Object.hasOwn(object, key)) {
        define(object, key, isList ? [value] : value);
        if (!isList) single?.add(key);
      } else if (single?.delete(key) ?? !Array.isArray(object[key])) {
        define(object, key, [object[key], value]);
      } else {
        object[key].push(value);
      }
    }
    return object;
  }
}

/** Adds a key that `object` must not have yet. */
function add(object: XmlObject, key: string, value: unknown): XmlObject {
  return Object.hasOwn(object, key) ? refuseTwice(key) : define(object, key, value);
}

/** Whether the only attribute of `element` is an `xsi:nil` that is true. */
function isOnlyNil(element: StoredElement): boolean {
  const only = firstAttribute(element);
  if (only?.next !== null || only.name.local !== "nil") return false;
  return attributeUri(element, only) === XSI_URI && /^(true|1)$/.test(trimSpace(only.value));
}

/** A child element, converted. */
interface Converted {
  readonly key: string;
  readonly value: unknown;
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
