import type { Document } from "../api/document.js";
import { expectSource } from "../api/document.js";
import type { Element } from "../api/element.js";
import { checkOptions, wrongType } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import { isElement } from "../tree/storage.js";
import { writeData } from "./binding/from-data.js";
import type {
  DataFor,
  ResultFor,
  SchemaFromObjectOptions,
  SchemaToObjectOptions,
  SchemaTypes,
} from "./binding/options.js";
import { FROM_OBJECT_RULES, TO_OBJECT_RULES } from "./binding/options.js";
import { readData } from "./binding/to-data.js";
import type { Components } from "./components/components.js";
import { assemble } from "./load/assembler.js";
import { Gatherer, runReading } from "./load/gatherer.js";
import type { SchemaLocation } from "./load/locations.js";
import type { Problem } from "./validate/problems.js";
import { expectNone, problemOf } from "./validate/problems.js";
import { sortTree } from "./validate/sort.js";
import { findNotes } from "./validate/validator.js";

/** One file of a schema, as text, as bytes or already parsed. */
export type SchemaSource = string | Uint8Array | ArrayBuffer | Document | Element;

/** What `read` may give. */
type Read = SchemaSource | undefined;

/** Stands in for the sources when `load` has made the components. */
class Loaded {
  readonly gatherer: Gatherer;

  constructor(gatherer: Gatherer) {
    this.gatherer = gatherer;
  }
}

/** An XML Schema 1.0. It checks documents, puts elements in order, and converts between valid XML and plain data. `Types` comes from `schemaTypes`. */
export class Schema<Types extends SchemaTypes = SchemaTypes> {
  /** @internal */
  declare readonly _components: Components;

  /** Makes a schema of these files or `xs:schema` elements. Imports among them are resolved by namespace. */
  constructor(source: SchemaSource | readonly SchemaSource[]);
  /** @internal */
  constructor(source: Loaded);
  constructor(source: unknown) {
    const gatherer =
      source instanceof Loaded
        ? source.gatherer
        : (runReading(new Gatherer().fromSources(atLeastOne(source, "source")), () => {}) as Gatherer);
    // It is not enumerable, so that logs and snapshots do not show thousands of components.
    Object.defineProperty(this, "_components", { value: assemble(gatherer) });
  }

  /**
   * Loads the schema at `location`, with all files that it includes or imports. `read` gives each file, or `undefined` for one
   * that is not needed: `Schema.load("invoice.xsd", readFileSync)`. If `read` gives a promise, so does this.
   */
  static load<Types extends SchemaTypes = SchemaTypes>(
    location: string | readonly string[],
    read: (location: string) => Read,
  ): Schema<Types>;
  static load<Types extends SchemaTypes = SchemaTypes>(
    location: string | readonly string[],
    read: (location: string) => PromiseLike<Read>,
  ): Promise<Schema<Types>>;
  static load<Types extends SchemaTypes = SchemaTypes>(
    location: URL | readonly URL[],
    read: (location: URL) => Read,
  ): Schema<Types>;
  static load<Types extends SchemaTypes = SchemaTypes>(
    location: URL | readonly URL[],
    read: (location: URL) => PromiseLike<Read>,
  ): Promise<Schema<Types>>;
  static load<Types extends SchemaTypes = SchemaTypes>(
    location: SchemaLocation | readonly SchemaLocation[],
    read: (location: SchemaLocation) => Read,
  ): Schema<Types>;
  static load<Types extends SchemaTypes = SchemaTypes>(
    location: SchemaLocation | readonly SchemaLocation[],
    read: (location: SchemaLocation) => PromiseLike<Read>,
  ): Promise<Schema<Types>>;
  static load<Types extends SchemaTypes = SchemaTypes>(
    location: string | readonly string[],
    read: (location: string) => Read | PromiseLike<Read>,
  ): Schema<Types> | Promise<Schema<Types>>;
  static load<Types extends SchemaTypes = SchemaTypes>(
    location: URL | readonly URL[],
    read: (location: URL) => Read | PromiseLike<Read>,
  ): Schema<Types> | Promise<Schema<Types>>;
  static load(location: unknown, read: (location: never) => unknown): Schema | Promise<Schema> {
    const locations = atLeastOne(location, "location");
    for (const each of locations)
      if (typeof each !== "string" && typeof Object(each).href !== "string")
        wrongType("A location", "a string or a URL", each);
    if (typeof read !== "function") wrongType("read", "a function, such as readFileSync", read);
    const gathered = runReading(
      new Gatherer().fromLocations(locations as SchemaLocation[]),
      read as (location: SchemaLocation) => unknown,
    );
    const finish = (gatherer: Gatherer): Schema => new Schema(new Loaded(gatherer));
    return gathered instanceof Gatherer ? finish(gathered) : gathered.then(finish);
  }

  /** The problems of an element or a document, in document order, up to 100. It changes nothing. */
  problems(source: Element | Document): Problem[] {
    expectSource(source);
    return findNotes(this._components, source).map(problemOf);
  }

  /** Returns `source` if it is valid. Otherwise it throws `NOT_VALID`, which has the `problems`. */
  validate<Source extends Element | Document>(source: Source): Source {
    expectNone(this.problems(source));
    return source;
  }

  /** Puts the children of `element`, and of all below it, in the schema's order, and returns it. */
  sort(element: Element): Element {
    if (!isElement(element)) wrongType("What is sorted", "an Element, such as document.root", element);
    sortTree(this._components, element);
    return element;
  }

  /**
   * Makes a valid element of plain data, or throws `NOT_VALID` with all the problems. Keys are local names, `@name` and
   * `#text`, in any order. The schema gives the order, the namespaces and the form of numbers and dates.
   */
  fromObject<Options extends SchemaFromObjectOptions = SchemaFromObjectOptions>(
    data: DataFor<Types, Options>,
    options?: Options,
  ): Element {
    checkOptions(options, FROM_OBJECT_RULES);
    return writeData(this._components, data, options ?? {});
  }

  /** Validates `source`, and gives it as plain data whose shape depends on the schema alone. */
  toObject<
    const Options extends SchemaToObjectOptions<keyof Types["output"] & string> = Record<never, never>,
  >(source: Element | Document, options?: Options): ResultFor<Types, Options> {
    expectSource(source);
    checkOptions(options, TO_OBJECT_RULES);
    return readData(this._components, source, options ?? {}) as ResultFor<Types, Options>;
  }
}

function atLeastOne(given: unknown, what: string): unknown[] {
  const list = Array.isArray(given) ? given : [given];
  return list.length > 0 ? list : fail("INVALID_SCHEMA", `The array is empty; give at least one ${what}`);
}
