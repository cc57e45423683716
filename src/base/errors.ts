/** What went wrong, in a form that programs can test. */
export type ErrorCode =
  | "INVALID_NAME"
  | "INVALID_VALUE"
  | "INVALID_CHARACTER"
  | "INVALID_CONTENT"
  | "INVALID_DATA"
  | "INVALID_OPTION"
  | "INVALID_PATH"
  | "UNKNOWN_PREFIX"
  | "NAMESPACE_CONFLICT"
  | "DUPLICATE_ATTRIBUTE"
  | "MIXED_CONTENT"
  | "HIERARCHY"
  | "UNSUPPORTED_ENCODING"
  | "UNENCODABLE"
  | "TOO_DEEP"
  | "TOO_LARGE"
  | "WRITER_STATE"
  | "MALFORMED"
  | "UNKNOWN_ENTITY"
  | "INVALID_SCHEMA"
  | "NOT_VALID";

/** The kinds of mistake that a schema finds. */
export type ProblemKind =
  "order" | "missing" | "namespace" | "unknown" | "repeated" | "value" | "type" | "identity";

/** One mistake in a document, by its schema. */
export interface ProblemAt<E> {
  readonly kind: ProblemKind;
  /** What is wrong, and what to do. */
  readonly message: string;
  /** The `Element` that it is about. For something that is missing, that is the parent. */
  readonly element: E;
  /** The element's path. It ends in `/@name` if the problem is about an attribute that is there. */
  readonly path: string;
  /** The place of the element's start tag, if it was read with `positions: true`. */
  readonly line?: number;
  readonly column?: number;
}

/** A place in XML text. Both count from 1, and the column counts characters. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** What an error may know besides its reason and its path. */
export interface ErrorDetails {
  readonly position?: Position | null;
  /** What the message shows after the position: the text there, or the name of the file. */
  readonly excerpt?: string;
  readonly cause?: unknown;
}

/** A refusal. The message gives the cause, the way out and the place. */
export class MaXMLError extends Error {
  /** The kind of problem. */
  readonly code: ErrorCode;
  /** The place, such as `/testsuite/testcase[3]/@name`, where there is one. */
  readonly path: string | undefined;
  /** For an error about XML text, the line, from 1. */
  readonly line?: number;
  /** For an error about XML text, the column in characters, from 1. */
  readonly column?: number;
  /** For `NOT_VALID`, the problems in document order. */
  // biome-ignore lint/suspicious/noExplicitAny: `Element` stands in a higher layer
  readonly problems?: readonly ProblemAt<any>[];
  /**
   * The message without its place.
   * @internal
   */
  declare readonly _reason: string;
  /** @internal */
  declare readonly _details: ErrorDetails | undefined;

  constructor(code: ErrorCode, message: string, path?: string);
  /** @internal */
  constructor(code: ErrorCode, reason: string, path: string | undefined, details: ErrorDetails | undefined);
  constructor(code: ErrorCode, reason: string, path?: string, details?: ErrorDetails) {
    const { position, excerpt } = details ?? {};
    const inText = position ? ` (at line ${position.line}, column ${position.column}, ${excerpt})` : "";
    super(reason + inText + (path ? ` (at ${printable(path, 200)})` : ""), details);
    this.name = "MaXMLError";
    this.code = code;
    this.path = path;
    Object.assign(this, position);
    // These are not enumerable, so that logs do not show the message twice.
    Object.defineProperties(this, { _reason: { value: reason }, _details: { value: details } });
  }
}

/** `error` with another path, and all else that it knows. It is a new error, since a stack trace repeats the message. */
export function withPath(error: MaXMLError, path: string | undefined): MaXMLError {
  const copy = new MaXMLError(error.code, error._reason, path, error._details);
  return Object.assign(copy, error, { path });
}

/** Throws an error that has no place yet. Callers that know the place add it with `placed`. */
export function fail(code: ErrorCode, message: string): never {
  throw new MaXMLError(code, message);
}

/** A code point in upper-case hexadecimal. */
export function hex(codePoint: number, digits = 0): string {
  return codePoint.toString(16).toUpperCase().padStart(digits, "0");
}

/** The first character of `text` as `U+001B`. */
export function unicode(text: string): string {
  return `U+${hex(text.codePointAt(0) as number, 4)}`;
}

function printable(text: string, limit: number): string {
  const short = text.length > 2 * limit ? `${text.slice(0, limit)}...${text.slice(-limit)}` : text;
  return short.replace(/(?! )[\p{C}\p{Z}]/gu, (character) => `<${unicode(character)}>`);
}

/** The `_origin` of our objects. It tells this copy of the library from another in the same program, which has its own classes and registry. */
export const THIS_COPY = Symbol();

/** Any value as it should appear in a message: short, and with nothing invisible. */
export function show(value: unknown): string {
  if (typeof value === "string") return `"${printable(value, 40)}"`;
  if (Object(value) !== value) return String(value);
  const { _origin: origin, constructor: type } = Object(value);
  if (typeof origin !== "symbol") return tagOf(value);
  return origin === THIS_COPY
    ? `a maxml ${type.name}`
    : "an object from another copy of maxml (load only one)";
}

/** `[object Date]` and the like. Unlike `instanceof`, it judges objects from another realm alike. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}
