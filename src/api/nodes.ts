import { expectString, isRecord } from "../base/arguments.js";
import { fail, show } from "../base/errors.js";
import { reference } from "../output/escaping.js";
import {
  writeCdata,
  writeComment,
  writeInstruction,
  writeRaw,
  writeWrapped,
} from "../output/node-writers.js";
import { checkComment, checkInstructionData, checkTarget, type NodeKind } from "../syntax/markup.js";
import { isName } from "../syntax/names.js";
import { optionalText, textFor, toText, type Value } from "../syntax/values.js";
import { isNode, MarkupNode, type XmlNode } from "../tree/node.js";

/** A comment. Throws `INVALID_CONTENT` for `--` inside or `-` at the end. */
export function comment(text: Value): XmlNode {
  return nodeOfKind("comment", toText(text), null, false);
}

/** A CDATA section. It is split round every `]]>`, CR and character that the encoding lacks. */
export function cdata(text: Value): XmlNode {
  return nodeOfKind("cdata", toText(text), null, false);
}

/** A processing instruction, `<?target data?>`. An object gives pseudo-attributes, as for `xml-stylesheet`. */
export function instruction(
  target: string,
  data?: Value | { readonly [name: string]: Value | null | undefined } | null,
): XmlNode {
  expectString("A target", target);
  const hasFields = isRecord(data) && !isNode(data) && !("tostring" in data) && textFor(data) === undefined;
  return nodeOfKind("instruction", hasFields ? pseudoAttributes(data) : toText(data ?? ""), target, false);
}

/** The [pseudo-attributes](https://www.w3.org/TR/xml-stylesheet/#NT-PseudoAtt) for the fields that have a value. */
function pseudoAttributes(fields: Record<string, unknown>): string {
  return Object.entries(fields)
    .flatMap(([name, value]) => {
      const text = optionalText(value);
      if (name.startsWith("{") || !isName(name))
        fail("INVALID_NAME", `${show(name)} is not an XML name; rename the pseudo-attribute`);
      return text === null
        ? []
        : `${name}="${text.replace(/[&<>"\r]/g, (character) => reference(character.charCodeAt(0)))}"`;
    })
    .join(" ");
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
