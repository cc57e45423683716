import { createElement, type Element } from "../api/element.js";
import { nodeOfKind } from "../api/nodes.js";
import { fail, show } from "../base/errors.js";
import type { NodeKind } from "../syntax/markup.js";
import { declaredPrefix, type Name, parseName } from "../syntax/names.js";
import { optionalText } from "../syntax/values.js";
import { Assembly, ContentBuilder, resolveFromInput, setFromInput } from "../tree/assembly.js";
import { addAttributeAfter, resolveAttributes } from "../tree/attributes.js";
import { appendAfter } from "../tree/children.js";
import { ATTRIBUTES, pairsOf } from "../tree/construct.js";
import { flatten } from "../tree/content.js";
import { bindingsOf } from "../tree/declare.js";
import { createNamespace } from "../tree/namespace.js";
import { isNode, type XmlNode } from "../tree/node.js";
import { at, placed } from "../tree/place.js";
import { preservesSpace } from "../tree/scope.js";
import { type Attribute, isElement, type StoredElement, setNamespace } from "../tree/storage.js";
import type { Parts, PlannedAttribute, PlannedContent, PlannedElement } from "./template-planner.js";

/** Builds the tree of one call of a template, from its plan and the values of its holes. */
export class TemplateFiller extends Assembly {
  /** The hole that was read last, to which an error belongs. */
  hole = 0;
  readonly #values: readonly unknown[];

  constructor(values: readonly unknown[]) {
    super(false);
    this.#values = values;
  }

  /** Makes an element for `parent`, which does not hold it yet. */
  element(planned: PlannedElement, parent: StoredElement | null, preserves: boolean): Element {
    const element = createElement(planned.header, parent);
    try {
      if (planned.hasSpread) this.#mergeAttributes(element, planned.attributes);
      else if (planned.attributes.length > 0) this.#addAttributes(element, planned.attributes);
      if (planned.mayBeBound)
        setNamespace(element, resolveFromInput(element, planned.header.name.prefix) ?? null);
      const inside = preservesSpace(element, preserves);
      this.#fill(element, inside ? planned.typed : planned.trimmed, inside);
    } catch (error) {
      throw placed(error, element);
    }
    return element;
  }

  #read(hole: number): unknown {
    this.hole = hole;
    return this.#values[hole];
  }

  #join(parts: Parts, check?: (text: string, before: string) => void): string {
    let joined = "";
    for (const part of parts) {
      const text = typeof part === "string" ? part : (optionalText(this.#read(part)) ?? "");
      if (typeof part === "number") check?.(text, joined);
      joined += text;
    }
    return joined;
  }

  #valueOf(element: StoredElement, name: Name, value: PlannedAttribute["value"]): string | null {
    try {
      return typeof value === "string"
        ? value
        : typeof value === "number"
          ? optionalText(this.#read(value))
          : this.#join(value);
    } catch (error) {
      throw placed(error, element, name.text);
    }
  }

  /** The scanner has seen that the names are distinct, and the element has no content that a declaration could affect. */
  #addAttributes(element: StoredElement, attributes: readonly PlannedAttribute[]): void {
    let last: Attribute | undefined;
    for (const { name, value } of attributes) {
      const text = name && this.#valueOf(element, name, value);
      if (name === null || text === null) continue;
      const prefix = name.plain ? undefined : declaredPrefix(name);
      if (prefix === undefined) last = addAttributeAfter(element, last, name, text);
      else bindingsOf(element).bind(createNamespace(prefix, text, !last), "explicit");
    }
    resolveAttributes(element, resolveFromInput);
  }

  #mergeAttributes(element: StoredElement, attributes: readonly PlannedAttribute[]): void {
    const merged = new Map<string, [text: string | null, hole: number]>();
    for (const { name, value } of attributes) {
      if (name) {
        merged.set(name.text, [this.#valueOf(element, name, value), this.hole]);
        continue;
      }
      const given = this.#read(Number(value));
      // An element or a node passes for a record, and would spill its fields.
      if (isElement(given) || isNode(given) || !(given === undefined || ATTRIBUTES[0](given)))
        fail("INVALID_VALUE", `Attributes must be ${ATTRIBUTES[1]}, not ${show(given)}`);
      for (const [key, each] of pairsOf(given ?? {}))
        merged.set(key, [at(element, () => optionalText(each), key), this.hole]);
    }
    for (const [key, [text, hole]] of merged) {
      this.hole = hole;
      if (text !== null) setFromInput(element, parseName(key), text);
    }
  }

  #node(kind: NodeKind, parts: Parts, target: string | null): XmlNode {
    const text = this.#join(parts, (value, before) => {
      if (kind !== "cdata" && (value.includes("\r") || (target && !before && /^[ \t\n]/.test(value))))
        fail(
          "INVALID_CONTENT",
          `A parser would change the white space of ${show(value)} in a ${kind}; remove it`,
        );
    });
    return nodeOfKind(kind, text, target, false);
  }

  #fill(element: StoredElement, steps: readonly PlannedContent[], preserves: boolean): void {
    const only = steps.length === 1 ? steps[0] : undefined;
    const text = only?.kind === "hole" ? this.#values[only.value] : undefined;
    // Most elements hold one string, or nothing.
    if (typeof text === "string") appendAfter(element, null, text);
    else if (steps.length > 0) this.#fillFrom(new ContentBuilder(element, this), steps, preserves);
  }

  #fillFrom(content: ContentBuilder, steps: readonly PlannedContent[], preserves: boolean): void {
    for (const step of steps) {
      if (step.kind === "hole") {
        const value = this.#read(step.value);
        if (typeof value === "string") content.text(value);
        else for (const item of flatten(Array.isArray(value) ? value : [value])) content.item(item);
      } else if (step.kind === "element") {
        content.child(this.element(step.value, content.element, preserves));
      } else if (step.kind === "text") {
        content.text(step.value);
      } else if (step.kind === "indentation") {
        content.indentation(step.value);
      } else {
        content.item(this.#node(step.kind, step.value, step.target));
      }
    }
    content.flush();
  }
}
