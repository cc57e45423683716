import { Document } from "../../api/document.js";
import { wrongType } from "../../base/arguments.js";
import type { ErrorCode, Position } from "../../base/errors.js";
import { MaXMLError } from "../../base/errors.js";
import { asTextOrBytes, parse } from "../../read/parse.js";
import { childrenOf } from "../../tree/children.js";
import { pathOf, positionOf } from "../../tree/place.js";
import type { StoredElement } from "../../tree/storage.js";
import { isElement, lineage, parentOf } from "../../tree/storage.js";
import type { SchemaLocation } from "./locations.js";

/** One file of a schema, or one `xs:schema` element. */
export interface SchemaFile {
  readonly root: StoredElement;
  readonly location: SchemaLocation | undefined;
  /** What messages call it. */
  readonly label: string;
  /** The text or the bytes, if it came as such. */
  readonly input: string | Uint8Array | undefined;
}

/** Reads what the program has given for one file. */
export function openFile(source: unknown, location: SchemaLocation | undefined, label: string): SchemaFile {
  if (isElement(source) || source instanceof Document)
    return { root: isElement(source) ? source : source.root, location, label, input: undefined };
  const input =
    asTextOrBytes(source) ??
    wrongType(`The content of ${label}`, "a string, bytes, a Document or an Element", source);
  try {
    return { root: parse(input).root, location, label, input };
  } catch (cause) {
    if (!(cause instanceof MaXMLError)) throw cause;
    const position = cause._details?.position;
    // These are options of `parse`, whose result can be given instead.
    const hint = /\boption\b/.test(cause._reason) ? " of parse(), and give the Document" : "";
    const reason = `The schema is not well-formed XML: ${cause._reason}${hint}${position ? "" : ` (in ${label})`}`;
    throw new MaXMLError(cause.code.startsWith("TOO_") ? cause.code : "INVALID_SCHEMA", reason, undefined, {
      position,
      excerpt: `in ${label}`,
      cause,
    });
  }
}

/** Where `element` stands in its file. Noting positions slows reading down, so the file is read again for an error. */
function positionIn({ input }: SchemaFile, element: StoredElement): Position | null {
  if (input === undefined) return positionOf(element);
  let twin: StoredElement | undefined = parse(input, { positions: true }).root;
  for (const each of lineage(element).slice(1))
    twin = twin && childrenOf(twin)[childrenOf(parentOf(each) as StoredElement).indexOf(each)];
  return twin ? positionOf(twin) : null;
}

/** An error about `element`, with its file and its line. An element that has no line is given by its path. */
export function errorInFile(
  file: SchemaFile,
  element: StoredElement,
  code: ErrorCode,
  reason: string,
  more?: { cause: unknown },
): MaXMLError {
  const position = positionIn(file, element);
  return position
    ? new MaXMLError(code, reason, undefined, { position, excerpt: `in ${file.label}`, ...more })
    : new MaXMLError(code, `${reason} (in ${file.label})`, pathOf(element), more);
}
