import type { Element } from "../../api/element.js";
import type { Rule } from "../../base/arguments.js";
import { BOOLEAN, FUNCTION, isRecord, STRING } from "../../base/arguments.js";
import type { ProblemKind } from "../../base/errors.js";
import type { XmlObject } from "../../objects/to-object.js";
import type { NamespaceBindings } from "../../path/name-test.js";
import { BINDINGS } from "../../path/name-test.js";
import { isElement } from "../../tree/storage.js";

/** Options that `schema.fromObject` and `schema.toObject` share. */
export interface SchemaDataOptions {
  /** The prefixes for these URIs: in the keys of the data, and in the XML that is written. */
  namespaces?: NamespaceBindings | undefined;
  /** The kinds of problem to let pass, such as `["missing"]` for a document that is signed later. */
  tolerate?: readonly ProblemKind[] | undefined;
}

/** Options for `schema.fromObject`. */
export interface SchemaFromObjectOptions extends SchemaDataOptions {
  /** By the name of a type, a function that gives the text for each number, bigint and `Date` of that type or one derived from it. */
  // biome-ignore lint/suspicious/noExplicitAny: only the caller knows which of the three its data has
  format?: { readonly [type: string]: (value: any) => string } | undefined;
  /** The IANA name of the zone in which a `Date` is written. Default: UTC. */
  timeZone?: string | undefined;
  /** Treats `""` and `{}` like `undefined`, wherever the element or the attribute is optional. */
  skipEmpty?: boolean | undefined;
  /** The element that the data describes a child of. The result is not appended to it. */
  within?: Element | undefined;
}

/** Options for `schema.toObject`. */
export interface SchemaToObjectOptions<Root extends string = string> extends SchemaDataOptions {
  /** The key of the top element. Any other element is refused. */
  root?: Root | undefined;
  /** Gives the children as a list under `#text` wherever `schema.fromObject` would not restore their order. */
  ordered?: boolean | undefined;
}

const KINDS: readonly unknown[] = [
  "order",
  "missing",
  "namespace",
  "unknown",
  "repeated",
  "value",
  "type",
  "identity",
] satisfies ProblemKind[];

const TOLERATE: Rule = [
  (value) => Array.isArray(value) && value.every((kind) => KINDS.includes(kind)),
  "an array of order, missing, namespace, unknown, repeated, value, type or identity",
];

/** What each option of `schema.fromObject` may be. */
export const FROM_OBJECT_RULES: Record<keyof SchemaFromObjectOptions, Rule> = {
  namespaces: BINDINGS,
  tolerate: TOLERATE,
  format: [
    (value) => isRecord(value) && Object.values(value).every(FUNCTION[0]),
    "an object with a function for each type",
  ],
  timeZone: STRING,
  skipEmpty: BOOLEAN,
  within: [isElement, "an Element"],
};

/** What each option of `schema.toObject` may be. */
export const TO_OBJECT_RULES: Record<keyof SchemaToObjectOptions, Rule> = {
  namespaces: BINDINGS,
  tolerate: TOLERATE,
  root: STRING,
  ordered: BOOLEAN,
};

/** The form of the `Types` that `schemaTypes` writes. By itself it stands for a schema without types. */
export interface SchemaTypes {
  /** What `fromObject` takes. */
  readonly input: object;
  /** What `toObject` gives for each top element, without and with `ordered`. */
  readonly output: XmlObject;
  readonly ordered: XmlObject;
}

/** `T` with every key optional, at any depth. */
type Incomplete<T> = T extends
  | { toJSON(): unknown }
  | { readonly byteLength: number }
  | { readonly kind: string }
  ? T
  : T extends readonly (infer Entry)[]
    ? readonly Incomplete<Entry>[]
    : T extends object
      ? { [Key in keyof T]?: Incomplete<T[Key]> | undefined }
      : T;

/** The data that `fromObject` takes under these options. */
export type DataFor<Types extends SchemaTypes, Options> = Options extends { within: object }
  ? object
  : Options extends { tolerate: readonly (infer Kind)[] }
    ? [Kind] extends ["missing" | "identity" | "order"]
      ? Incomplete<Types["input"]>
      : object
    : Types["input"];

type RootsFor<Types extends SchemaTypes, Options> = Types[Options extends { ordered: true }
  ? "ordered"
  : "output"];

/** What `toObject` gives under these options. */
export type ResultFor<Types extends SchemaTypes, Options> = Options extends {
  root: infer Root extends string;
}
  ? Pick<RootsFor<Types, Options>, Root>
  : Partial<RootsFor<Types, Options>>;
