import type { Emitter } from "../output/emitter.js";
import { declarationFor, writeDoctype, writeMisc } from "../output/prolog.js";
import { checkDoctypeName, type Doctype } from "../tree/doctype.js";
import type { XmlNode } from "../tree/node.js";

/** What a `Writer` was given before its root. It waits for the root, whose name the doctype needs. */
export class PendingProlog {
  /** The argument of `declaration()`, once that has been called. */
  declaration: { standalone?: boolean | undefined } | null = null;
  doctype: Doctype | null = null;
  /** The comments and instructions that follow the doctype. */
  readonly nodes: XmlNode[] = [];

  /** Writes the XML declaration, if one is due and nothing has been written yet. */
  writeDeclaration(emitter: Emitter): void {
    if (emitter.begun) return;
    if (emitter.options.declaration ?? (this.declaration || emitter.declares))
      emitter.declaration(declarationFor(emitter, this.declaration?.standalone));
  }

  /** Writes all that is left before a root named `root`. */
  write(emitter: Emitter, root: string): void {
    this.writeDeclaration(emitter);
    if (!this.doctype) return;
    checkDoctypeName(this.doctype, root);
    writeDoctype(emitter, this.doctype, root);
    writeMisc(emitter, this.nodes);
  }
}
