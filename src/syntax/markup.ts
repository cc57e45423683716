import { fail, show } from "../base/errors.js";
import { clean } from "./characters.js";
import { isNCName } from "./names.js";

/** What XML content holds besides elements and text. */
export type NodeKind = "comment" | "cdata" | "instruction";

/** Returns the text of a [Comment](https://www.w3.org/TR/xml/#NT-Comment), which has no way to escape `--`. */
export function checkComment(text: string): string {
  if (/--|-$/.test(text)) {
    fail(
      "INVALID_CONTENT",
      `A comment cannot hold "--" or end in "-", as ${show(text)} does; add a space after the dash`,
    );
  }
  return text;
}

/** Returns a [PITarget](https://www.w3.org/TR/xml/#NT-PITarget), which with namespaces has no colon. */
export function checkTarget(target: string): string {
  if (!isNCName(target)) {
    fail(
      "INVALID_CONTENT",
      `${show(target)} is not an instruction's target; use an XML name without a colon`,
    );
  }
  if (/^xml$/i.test(target)) {
    fail(
      "INVALID_CONTENT",
      `The target ${show(target)} is reserved; for <?xml ...?> use a Document or the declaration option`,
    );
  }
  return target;
}

/** Returns the data of a [PI](https://www.w3.org/TR/xml/#NT-PI), which has no way to escape `?>`. */
export function checkInstructionData(data: string): string {
  if (data.includes("?>")) {
    fail(
      "INVALID_CONTENT",
      `An instruction cannot hold "?>", as ${show(data)} does; put a space between the two`,
    );
  }
  return data;
}

/** Cuts text inside each `]]>`, which would end a [CDSect](https://www.w3.org/TR/xml/#NT-CDSect). */
export function cdataSections(text: string): string[] {
  return text.split(/(?<=\]\])(?=>)/);
}

/** An id of a doctype, in the kind of quotes that it does not hold. */
export function quoted(id: string): string {
  return id.includes('"') ? `'${id}'` : `"${id}"`;
}

/** The [ExternalID](https://www.w3.org/TR/xml/#NT-ExternalID) of a doctype, after a space, or `""`. */
export function externalId(publicId: string | undefined, systemId: string | undefined): string {
  if (systemId === undefined) {
    if (publicId === undefined) return "";
    fail("INVALID_CONTENT", "XML has no doctype with only a publicId; give a systemId too");
  }
  clean(systemId, "error", "remove it from the systemId");
  if ((systemId.includes('"') && systemId.includes("'")) || systemId.includes("\r")) {
    fail(
      "INVALID_CONTENT",
      `The systemId ${show(systemId)} cannot hold CR or both kinds of quote; percent-encode them`,
    );
  }
  const system = quoted(systemId);
  if (publicId === undefined) return ` SYSTEM ${system}`;
  return ` PUBLIC "${checkPublicId(publicId)}" ${system}`;
}

/** Returns a [PubidLiteral](https://www.w3.org/TR/xml/#NT-PubidLiteral), which has few characters to choose from. */
export function checkPublicId(publicId: string): string {
  const other = /[^ \r\na-zA-Z0-9\-'()+,./:=?;!*#@$_%]/u.exec(publicId);
  if (other)
    fail("INVALID_CONTENT", `The publicId ${show(publicId)} cannot hold ${show(other[0])}; remove it`);
  return publicId;
}
