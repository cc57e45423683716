import { createElement, type Element } from "../api/element.js";
import { cdata, comment } from "../api/nodes.js";
import { isNothing } from "../base/arguments.js";
import { fail, show } from "../base/errors.js";
import { checkDepth, ROUND } from "../base/limits.js";
import { XSI_URI } from "../syntax/declarations.js";
import { type Name, parseName } from "../syntax/names.js";
import { Assembly, ContentBuilder, resolveFromInput, setFromInput } from "../tree/assembly.js";
import { addAttribute, getAttribute } from "../tree/attributes.js";
import { appendAfter } from "../tree/children.js";
import { resolveNewName } from "../tree/declare.js";
import { Namespace } from "../tree/namespace.js";
import { at, placed } from "../tree/place.js";
import { type ElementHeader, type StoredElement, setNamespace } from "../tree/storage.js";
import { type Dialect, dialectFor, type ObjectOptions } from "./object-keys.js";
import { entriesOf, isItem, isList, isMap, type Judged, judge, listOf, textOf } from "./object-values.js";
import { removeEmpty } from "./skip-empty.js";

/**
 * Makes the element that the one key of `data` describes: `{ a: { "@id": 1, b: ["x", "y"] } }` gives
 * `<a id="1"><b>x</b><b>y</b></a>`. A prefix that the data does not declare is left to where the element is put.
 */
export function fromObject(data: object, options?: ObjectOptions): Element {
  const writer = new FromObjectWriter(dialectFor(options));
  try {
    const root = writer.root(data);
    writer.fillDeepElements();
    if (options?.skipEmpty) removeEmpty(root, writer.standIns());
    writer.finish();
    return root;
  } catch (error) {
    writer.undo();
    throw error;
  }
}

/** Builds the tree of one call. */
class FromObjectWriter extends Assembly {
  readonly #dialect: Dialect;
  readonly #arraysAreContent: boolean;
  /** The objects that are being read in this round, outermost first. */
  readonly #open: unknown[] = [];
  #later: [element: Element, depth: number, value: unknown, judged: object][] | undefined;
  #depth = -1;
  #xsi: Namespace | undefined;

  constructor(dialect: Dialect) {
    super(true);
    this.#dialect = dialect;
    this.#arraysAreContent = dialect.options.arrays === "content";
  }

  root(data: unknown): Element {
    const top = judge(data);
    if (isList(top) && !this.#arraysAreContent)
      fail(
        "INVALID_VALUE",
        "An array has no root; for an element for each entry give { root: { item: array } }, or if fast-xml-parser made it, parse without preserveOrder",
      );
    const entries = (isList(top) ? Array.from(top, (each) => judge(each)) : [top])
      .flatMap((each) => {
        if (isList(top) && (isItem(each) || isList(each)))
          fail("INVALID_VALUE", `${show(each)} cannot stand beside the root; move it under the root's key`);
        return each && !isItem(each) ? entriesOf(each) : [];
      })
      .filter(([, value]) => value !== undefined);
    const keys = entries.map(([key]) => this.#topKey(key, entries.length));
    const [header] = keys;
    if (keys.length > 1)
      fail(
        "INVALID_VALUE",
        `The data has ${keys.length} keys, and XML has one root; wrap it, as in { root: data }`,
      );
    const [text, value] = entries[0] ?? [];
    const judged = header && this.#judgeChild(null, header, value);
    const [only, ...more] = this.#repeats(judged) ? judged : [value];
    if (more.length) {
      fail(
        "INVALID_VALUE",
        `Each entry under ${show(text)} would be a root; for one element that holds them, give { ${show(text)}: { ${show(this.#dialect.textKey)}: array } }, or for several, { root: data }`,
      );
    }
    return (
      (header &&
        this.#element(null, header, only, only === value ? judged : this.#judgeChild(null, header, only))) ||
      fail("INVALID_VALUE", 'The data describes no element; give it one key with a value, as in { root: "" }')
    );
  }

  /** Fills the elements that were left for a later round. */
  fillDeepElements(): void {
    for (let next = this.#later?.pop(); next; next = this.#later?.pop()) {
      const [element, depth, value, judged] = next;
      const content = new ContentBuilder(element, this);
      this.#depth = depth;
      at(element, () => this.#content(content, value, judged, this.#arraysAreContent));
      content.flush();
    }
  }

  /** The header for one of `count` keys at the top of the data, where only an element can stand. */
  #topKey(text: string, count: number): ElementHeader {
    const { role, header } = this.#dialect.key(text);
    const isDoctype = text === "_doctype" && count > 1;
    if (role === "element" && !isDoctype) return header;
    const remedy = isDoctype
      ? "leave it out, and give new Document(root, { doctype })"
      : role === "comment"
        ? "leave it out, and give new Document(root, { before: [comment(text)] })"
        : "move it under the root's key, or leave it out";
    fail("INVALID_VALUE", `The key ${show(text)} cannot stand beside the root; ${remedy}`);
  }

  /** Makes the element for `value`, which has been `judged`, and adds it to `outer`. Some values stand for none. */
  #element(
    outer: ContentBuilder | null,
    header: ElementHeader,
    value: unknown,
    judged: Judged,
  ): Element | undefined {
    const { nulls } = this.#dialect.options;
    if (judged === undefined || (judged === null && nulls === "skip")) return undefined;
    const parent = outer ? outer.element : null;
    const element = createElement(header, parent);
    const { name } = header;
    try {
      checkDepth(++this.#depth);
      if (name.uri !== undefined) resolveNewName(element, undefined);
      else if (name.prefix !== "") setNamespace(element, resolveFromInput(parent, name.prefix) ?? null);
      if (typeof judged === "string") {
        appendAfter(element, null, judged);
      } else if (judged !== null && this.#open.length >= ROUND) {
        this.#later ??= [];
        this.#later.push([element, this.#depth, value, judged]);
      } else if (judged !== null) {
        const content = new ContentBuilder(element, this);
        this.#content(content, value, judged, this.#arraysAreContent);
        content.flush();
      } else if (nulls === "nil") {
        this.#xsi ??= new Namespace("xsi", XSI_URI);
        addAttribute(element, parseName("xsi:nil"), "true", this.#xsi);
      }
      this.#depth--;
    } catch (error) {
      throw placed(error, element);
    }
    outer?.child(element);
    return element;
  }

  /** Whether the value under an element's key stands for one element for each of its entries. */
  #repeats(judged: Judged): judged is Iterable<unknown> & object {
    return typeof judged !== "string" && !this.#arraysAreContent && isList(judged);
  }

  /** Adds an item, or what the keys of an object stand for. With `mayBeList`, the entries of a list are added in order. */
  #content(content: ContentBuilder, value: unknown, judged: string | object, mayBeList = false): void {
    if (isItem(judged)) {
      content.item(judged);
      return;
    }
    const open = this.#open;
    if (open.includes(value)) fail("TOO_DEEP", "The data holds itself; break the cycle");
    checkDepth(open.push(value) - 1);
    if (!(Symbol.iterator in judged)) {
      for (const key in judged) {
        // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this form free inside for...in
        if (Object.prototype.hasOwnProperty.call(judged, key))
          this.#entry(content, key, (judged as Record<string, unknown>)[key]);
      }
    } else if (isMap(judged)) {
      for (const [key, each] of entriesOf(judged)) this.#entry(content, key, each);
    } else if (mayBeList) {
      this.#nodes(content, "text", judged);
    } else {
      fail(
        "INVALID_VALUE",
        "An array straight inside an array has no name; put it under a key, or flatten it",
      );
    }
    open.pop();
  }

  #entry(content: ContentBuilder, text: string, value: unknown): void {
    if (value === undefined) return;
    const { role, header } = this.#dialect.key(text);
    if (role === "element") {
      const judged = this.#judgeChild(content, header, value);
      if (!this.#repeats(judged)) this.#element(content, header, value, judged);
      else
        for (const each of judged)
          this.#element(content, header, each, this.#judgeChild(content, header, each));
    } else if (role === "attribute") {
      this.#attribute(content.element, header.name, value);
    } else if (role === "attributes") {
      this.#attributes(content, text, value);
    } else {
      this.#nodes(content, role, value);
    }
  }

  /** Adds what stands under the key of text, of CDATA or of comments. */
  #nodes(content: ContentBuilder, role: "text" | "cdata" | "comment", value: unknown): void {
    if (role === "text" && typeof value === "string") {
      content.text(value);
      return;
    }
    for (const each of listOf(value)) {
      const judged = judge(each);
      if (isNothing(judged)) continue;
      if (role === "text") this.#content(content, each, judged);
      else content.item((role === "cdata" ? cdata : comment)(judged));
    }
  }

  /** Adds the object of attributes under `key`. If that is the key of text too, the value tells which is meant. */
  #attributes(content: ContentBuilder, key: string, value: unknown): void {
    const judged = judge(value) ?? {};
    if (!isItem(judged) && !isList(judged)) {
      for (const [name, each] of entriesOf(judged))
        this.#attribute(content.element, this.#dialect.attributeHeader(name).name, each);
    } else if (key === this.#dialect.textKey) {
      this.#nodes(content, "text", judged);
    } else {
      fail("INVALID_VALUE", `${show(key)} must hold an object of attributes, not ${show(value)}`);
    }
  }

  /** `judge`, with the path that the child would have had. */
  #judgeChild(outer: ContentBuilder | null, header: ElementHeader, value: unknown): Judged {
    try {
      return typeof value === "string" ? value : judge(value);
    } catch (error) {
      throw placed(error, createElement(header, outer?.element ?? null));
    }
  }

  #attribute(element: StoredElement, name: Name, value: unknown): void {
    try {
      const text = textOf(value);
      if (text === null) return;
      if (getAttribute(element, name) !== undefined)
        fail("DUPLICATE_ATTRIBUTE", "Two keys give this attribute; remove one");
      if (name.plain) addAttribute(element, name, text);
      else setFromInput(element, name, text);
    } catch (error) {
      throw placed(error, element, name.text);
    }
  }
}
