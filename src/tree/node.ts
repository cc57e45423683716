import type { Emitter } from "../output/emitter.js";
import type { Element } from "./element.js";

/** A comment, CDATA section, processing instruction, raw markup or wrapped text. It is immutable, and can be used in many places. */
export class XmlNode {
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

  /** @internal */
  constructor(kind: XmlNode["kind"], text: string, write: XmlNode["_write"], target: string | null = null) {
    this.kind = kind;
    this.text = text;
    this.target = target;
    this._write = write;
    Object.freeze(this);
  }
}
