import { THIS_COPY } from "../base/errors.js";

/** A comment, CDATA section, processing instruction, raw markup or wrapped text. It is immutable, and can be used in many places. */
export interface XmlNode {
  /** The name of the function that made it. */
  readonly kind: "comment" | "cdata" | "instruction" | "raw" | "wrapped";
  /** Its text; for an instruction, the data. */
  readonly text: string;
  /** An instruction's target, else `null`. */
  readonly target: string | null;
}

/** A class, so that no plain object passes for a node, and none is taken for attributes. */
export class MarkupNode<Writer = unknown> implements XmlNode {
  readonly kind: XmlNode["kind"];
  readonly text: string;
  readonly target: string | null;
  readonly #writer: Writer;
  readonly #wasRead: boolean;

  constructor(
    kind: XmlNode["kind"],
    text: string,
    writer: Writer,
    target: string | null = null,
    wasRead = false,
  ) {
    this.kind = kind;
    this.text = text;
    this.target = target;
    this.#writer = writer;
    this.#wasRead = wasRead;
    Object.freeze(this);
  }

  /** Each node brings the code that writes it, so a program bundles only the kinds that it uses. */
  get writer(): Writer {
    return this.#writer;
  }

  /** Whether it comes from someone else's XML, where it is only a way to spell or interrupt text. */
  get wasRead(): boolean {
    return this.#wasRead;
  }

  get _origin(): symbol {
    return THIS_COPY;
  }
}

/** Whether `value` is a node. */
export function isNode(value: unknown): value is XmlNode {
  return value instanceof MarkupNode;
}

/** Whether `value` may stand outside the root: https://www.w3.org/TR/xml/#NT-Misc */
export function isMisc(value: unknown): value is XmlNode {
  return isNode(value) && (value.kind === "comment" || value.kind === "instruction");
}

/** Whether `value` is a node that a parser reads as text, or may. */
export function isTextNode(value: unknown): value is XmlNode & { kind: "cdata" | "raw" | "wrapped" } {
  return isNode(value) && !isMisc(value);
}
