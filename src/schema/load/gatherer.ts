import { isNothing, isThenable } from "../../base/arguments.js";
import { interned } from "../../base/caches.js";
import { fail, MaXMLError, show } from "../../base/errors.js";
import { parse } from "../../read/parse.js";
import { trimSpace } from "../../syntax/characters.js";
import { XML_URI, XSI_URI } from "../../syntax/declarations.js";
import { parseName } from "../../syntax/names.js";
import { getAttribute } from "../../tree/attributes.js";
import { childrenOf } from "../../tree/children.js";
import { namespacesAt } from "../../tree/scope.js";
import { namespaceWords } from "../wording/phrases.js";
import type { Construct } from "./constructs.js";
import { readConstructs, refuseSchema } from "./constructs.js";
import { Definitions, knownSchemas } from "./definitions.js";
import type { SchemaLocation } from "./locations.js";
import { locationKey, resolveLocation } from "./locations.js";
import type { SchemaFile } from "./schema-file.js";
import { errorInFile, openFile } from "./schema-file.js";

/** More files than this mean that `read` answers to an endless chain of locations. */
const MOST_FILES = 10_000;

/** A run that asks for one location at a time. It is resumed with what `read` gave, or thrown into with its error. */
export type Reading<T> = Generator<SchemaLocation, T, unknown>;

/** A document whose `include`, `import` and `redefine` are being followed. */
interface Visit {
  readonly schema: Construct;
  /** Those that are left, with the next one last. */
  readonly references: Construct[];
}

/** Finds all documents of a schema, and gathers their definitions. */
export class Gatherer {
  readonly definitions = new Definitions();
  /** The prefix that the files have for each namespace. */
  readonly prefixes = new Map<string, string>();
  /** The files that the program named. */
  readonly named = new Set<SchemaFile>();
  readonly #files = new Map<string, SchemaFile | undefined>();
  /** The namespaces in which each file has been read. */
  readonly #visited = new Map<SchemaFile, Set<string>>();
  /** The `xs:schema` of each document, after those that it refers to. */
  readonly #schemas: Construct[] = [];

  /** Gathers from the files at `locations`, and from all that they refer to. */
  *fromLocations(locations: readonly SchemaLocation[]): Reading<this> {
    for (const location of locations) {
      const file = yield* this.#fileAt(location, undefined);
      this.named.add(
        file ??
          fail(
            "INVALID_SCHEMA",
            `There is no schema at ${location}, since read gave undefined; check the location`,
          ),
      );
    }
    return yield* this.#gather();
  }

  /** Gathers from what the program has given. Such files have no locations, so nothing is asked for. */
  *fromSources(sources: readonly unknown[]): Reading<this> {
    for (const [index, source] of sources.entries())
      this.named.add(openFile(source, undefined, sources.length > 1 ? `schema ${index + 1}` : "the schema"));
    return yield* this.#gather();
  }

  *#gather(): Reading<this> {
    const known = childrenOf(parse(knownSchemas()).root).map((root) =>
      openFile(root, undefined, "the built-in schemas"),
    );
    for (const file of [...this.named, ...known]) {
      const visits = this.#visit(file, namespaceOfFile(file), file);
      for (let visit = visits.at(-1); visit; visit = visits.at(-1)) {
        const reference = visit.references.pop();
        if (reference) visits.push(...(yield* this.#follow(reference)));
        else this.#schemas.push(visits.pop()?.schema as Construct);
      }
    }
    for (const { children, document } of this.#schemas)
      for (const child of children)
        if (!isReference(child)) this.definitions.add(child, !this.named.has(document.entry));
    for (const { children } of this.#schemas)
      for (const child of children)
        if (child.kind === "redefine") for (const each of child.children) this.definitions.redefine(each);
    return this;
  }

  /** Starts on `file` as a part of `targetNamespace`, unless that has been done. */
  #visit(file: SchemaFile, targetNamespace: string, entry: SchemaFile): Visit[] {
    const namespaces = this.#visited.get(file) ?? new Set();
    if (namespaces.has(targetNamespace)) return [];
    this.#visited.set(file, namespaces.add(targetNamespace));
    const isChameleon = targetNamespace !== namespaceOfFile(file);
    const schema = readConstructs({
      file,
      targetNamespace,
      isChameleon,
      defaults: {},
      imports: new Set(),
      entry,
    });
    for (const { prefix, uri } of namespacesAt(file.root))
      if (prefix && !this.prefixes.has(uri)) this.prefixes.set(uri, prefix);
    return [{ schema, references: schema.children.filter(isReference).reverse() }];
  }

  *#follow(reference: Construct): Reading<Visit[]> {
    const { kind, attributes, document } = reference;
    const isImport = kind === "import";
    const uri = isImport ? interned(attributes.namespace ?? "") : document.targetNamespace;
    if (isImport && uri === (document.isChameleon ? "" : document.targetNamespace))
      refuseSchema(
        reference,
        `A file cannot import its own namespace; ${uri ? "use <include>" : "give the import a namespace"}`,
      );
    document.imports.add(uri);
    const { schemaLocation } = attributes;
    if (!schemaLocation || (isImport && (uri === XML_URI || uri === XSI_URI))) return [];
    const base = document.file.location;
    const location = base === undefined ? undefined : locationOf(reference, schemaLocation, base);
    const file = location === undefined ? undefined : yield* this.#fileAt(location, reference);
    if (!file) {
      this.definitions.notes.set(uri, `it may be in ${location ?? schemaLocation}, which was not given`);
      return [];
    }
    const own = namespaceOfFile(file);
    // Published schemas have imports that misname the namespace. Such a file counts for its own, as in libxml2.
    if (isImport && own !== uri)
      this.definitions.notes.set(
        uri,
        `the import leads to ${file.label}, which is for ${namespaceWords(own)}`,
      );
    if (!isImport && own && own !== uri)
      refuseSchema(
        reference,
        `${file.label} is for ${namespaceWords(own)}, not for ${namespaceWords(uri)}; use <import>`,
      );
    return isImport ? this.#visit(file, own, file) : this.#visit(file, uri, document.entry);
  }

  *#fileAt(location: SchemaLocation, reference: Construct | undefined): Reading<SchemaFile | undefined> {
    const key = locationKey(location);
    if (this.#files.has(key)) return this.#files.get(key);
    if (this.#files.size === MOST_FILES)
      fail(
        "TOO_LARGE",
        `The schema has more than ${MOST_FILES} files; see that its locations do not lead on for ever`,
      );
    let source: unknown;
    try {
      source = yield location;
    } catch (cause) {
      const advice = /^https?:/i.test(key)
        ? "download it, and have read map this location to the local copy"
        : "check the location, or have read give undefined for a file that is not needed";
      const reason = `Cannot read ${location}: ${Object(cause).message ?? show(cause)}; ${advice}`;
      throw reference
        ? errorInFile(reference.document.file, reference.element, "INVALID_SCHEMA", reason, { cause })
        : new MaXMLError("INVALID_SCHEMA", reason, undefined, { cause });
    }
    const file = isNothing(source) ? undefined : openFile(source, location, `${location}`);
    this.#files.set(key, file);
    return file;
  }
}

function isReference({ kind }: Construct): boolean {
  return kind === "include" || kind === "import" || kind === "redefine";
}

function namespaceOfFile({ root }: SchemaFile): string {
  return interned(trimSpace(getAttribute(root, parseName("targetNamespace")) ?? ""));
}

function locationOf(reference: Construct, text: string, base: SchemaLocation): SchemaLocation {
  try {
    return resolveLocation(text, base);
  } catch {
    refuseSchema(reference, `The schemaLocation ${show(text)} makes no URL with ${base}; correct it`);
  }
}

/** Answers a run's questions with `read`. From the first promise that `read` gives on, the result is a promise. */
export function runReading<T>(
  run: Reading<T>,
  read: (location: SchemaLocation) => unknown,
  step = run.next(),
): T | Promise<T> {
  while (!step.done) {
    let source: unknown;
    try {
      source = read(step.value);
    } catch (error) {
      step = run.throw(error);
      continue;
    }
    if (isThenable(source)) {
      return Promise.resolve(source).then(
        (value) => runReading(run, read, run.next(value)),
        (error) => runReading(run, read, run.throw(error)),
      );
    }
    step = run.next(source);
  }
  return step.value;
}
