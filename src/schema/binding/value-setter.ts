import { fail } from "../../base/errors.js";
import { XSI_URI } from "../../syntax/declarations.js";
import { qualify } from "../../syntax/names.js";
import { addAttribute, findByUri, setAttribute } from "../../tree/attributes.js";
import { reset } from "../../tree/children.js";
import { at } from "../../tree/place.js";
import type { StoredElement } from "../../tree/storage.js";
import type { AttributeUse, TypeDefinition, ValueConstraint } from "../components/components.js";
import { builtInType } from "../datatypes/built-ins.js";
import type { SimpleType } from "../datatypes/simple-type.js";
import { readValue } from "../datatypes/simple-values.js";
import type { DataProblems } from "./data-problems.js";
import type { PrefixChooser } from "./prefix-chooser.js";
import type { AttributeKey, Shape } from "./shape.js";
import type { ValueWriter } from "./value-writer.js";

/** Gives elements their text and attributes. */
export class ValueSetter {
  readonly #prefixes: PrefixChooser;
  readonly #values: ValueWriter;
  readonly #problems: DataProblems;
  /** Each of these writes a value again that holds a name in the default namespace. */
  readonly #rewrites: (() => void)[] = [];

  constructor(prefixes: PrefixChooser, values: ValueWriter, problems: DataProblems) {
    this.#prefixes = prefixes;
    this.#values = values;
    this.#problems = problems;
  }

  /** Writes those values again that relied on a default namespace. */
  rewrite(): void {
    for (const rewrite of this.#rewrites) rewrite();
  }

  /** Adds the required attributes with a fixed value that `element` lacks. */
  fillIn(element: StoredElement, { filledIn }: Shape): void {
    for (const key of filledIn)
      if (!findByUri(element, key.uri, key.local)) this.setAttribute(element, key, fixedValueOf(key));
  }

  setText(element: StoredElement, shape: Shape, data: unknown): void {
    const { reliances } = this.#prefixes;
    reset(element, this.textOf(element, undefined, shape.type, shape.simpleType, data));
    if (this.#prefixes.reliances > reliances) this.#rewrites.push(() => this.setText(element, shape, data));
  }

  setAttribute(element: StoredElement, key: AttributeKey, data: unknown): void {
    const { uri, local, use } = key;
    const namespace = uri ? this.#prefixes.withPrefix(uri) : undefined;
    const name = qualify(namespace?.prefix ?? "", local);
    if (findByUri(element, uri, local)) {
      if (uri === XSI_URI && local === "nil") return;
      at(element, () => fail("DUPLICATE_ATTRIBUTE", "Two keys give this attribute; remove one"), name.text);
    }
    const { reliances } = this.#prefixes;
    const textOf = (): string => this.textOf(element, name.text, use?.type, use?.type, data);
    addAttribute(element, name, textOf(), namespace);
    if (this.#prefixes.reliances > reliances)
      this.#rewrites.push(() => setAttribute(element, name.text, textOf()));
  }

  /** The text for a value of `element` or of its `attribute`. One that has none is noted as a problem. */
  textOf(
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

/** The fixed value of an attribute, as the data would give it. */
function fixedValueOf({ use }: AttributeKey): unknown {
  const {
    type,
    value: { text, uriOf },
  } = use as AttributeUse & { value: ValueConstraint };
  const read = readValue(type, text, uriOf);
  return !read.broken && read.type.primitive.name === "QName" ? read.value : text;
}
