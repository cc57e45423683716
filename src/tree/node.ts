import { THIS_COPY } from "../errors.js";
import type { Emitter } from "../output/emitter.js";
import type { Element } from "./element.js";

/** A comment, CDATA section, processing instruction, raw markup or wrapped text. It is immutable, and can be used in many places. */
export interface XmlNode {
  /** The name of the function that made it. */
  readonly kind: "comment" | "cdata" | "instruction" | "raw" | "wrapped";
  /** Its text; for an instruction, the data. */
  readonly text: string;
  /** An instruction's target, else `null`. */
  readonly target: string | null;
  /**
   * Each node brings the code that writes it, so a program bundles only the kinds that it uses.
   * @internal
   */
  readonly _write: (emitter: Emitter, parent: Element | null, node: XmlNode) => void;
}

/** A class, so that no plain object passes for a node, and none is taken for attributes. */
class Node {
  /** @internal */
  get _origin(): symbol {
    return THIS_COPY;
  }
}

/** Makes a node. */
export function makeNode(
  kind: XmlNode["kind"],
  text: string,
  write: XmlNode["_write"],
  target: string | null = null,
): XmlNode {
  return Object.freeze(Object.assign(new Node(), { kind, text, target, _write: write }));
}

/** Whether `value` was made by `makeNode`. */
export function isNode(value: unknown): value is XmlNode {
  return value instanceof Node;
}
