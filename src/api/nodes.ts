import { expectString } from "../base/arguments.js";
import {
  writeCdata,
  writeComment,
  writeInstruction,
  writeRaw,
  writeWrapped,
} from "../output/node-writers.js";
import { checkComment, checkInstructionData, checkTarget, type NodeKind } from "../syntax/markup.js";
import { toText, type Value } from "../syntax/values.js";
import { MarkupNode, type XmlNode } from "../tree/node.js";

/** A comment. Throws `INVALID_CONTENT` for `--` inside or `-` at the end. */
export function comment(text: Value): XmlNode {
  return nodeOfKind("comment", toText(text), null, false);
}

/** A CDATA section. It is split round every `]]>`, CR and character that the encoding lacks. */
export function cdata(text: Value): XmlNode {
  return nodeOfKind("cdata", toText(text), null, false);
}

/** A processing instruction, `<?target data?>`. */
export function instruction(target: string, data?: Value | null): XmlNode {
  expectString("A target", target);
  return nodeOfKind("instruction", toText(data ?? ""), target, false);
}

/** Markup that is written as it is. Nothing checks that it is well-formed. */
export function raw(xml: string): XmlNode {
  expectString("Raw markup", xml);
  return new MarkupNode("raw", xml, writeRaw);
}

/** Text that `pretty` may refill to `width` (80 if none), on indented lines of its own. */
export function wrapped(text: Value): XmlNode {
  return new MarkupNode("wrapped", toText(text), writeWrapped);
}

/** The node for markup in XML text or in a DOM. `wasRead` says that it is someone else's spelling, and not the program's choice. */
export function nodeOfKind(kind: NodeKind, text: string, target: string | null, wasRead: boolean): XmlNode {
  if (target !== null)
    return new MarkupNode(kind, checkInstructionData(text), writeInstruction, checkTarget(target), wasRead);
  return kind === "cdata"
    ? new MarkupNode(kind, text, writeCdata, null, wasRead)
    : new MarkupNode(kind, checkComment(text), writeComment, null, wasRead);
}
