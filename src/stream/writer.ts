import { asPublic, type Content, createBelow, type Element } from "../api/element.js";
import {
  BOOLEAN,
  checkOptions,
  expectString,
  invalidOption,
  isThenable,
  wrongType,
} from "../base/arguments.js";
import { fail, MaXMLError, show } from "../base/errors.js";
import { checkOutputOptions, type OutputOptions } from "../output/options.js";
import { declarationFor, writeDoctype } from "../output/prolog.js";
import { isNCName, parseName } from "../syntax/names.js";
import { optionalText, type Value } from "../syntax/values.js";
import type { ElementOptions } from "../tree/construct.js";
import { checkDoctype, type Doctype } from "../tree/doctype.js";
import type { DeclarationOptions } from "../tree/namespace.js";
import { Namespace } from "../tree/namespace.js";
import { isMisc } from "../tree/node.js";
import { placed } from "../tree/place.js";
import { type Item, isElement } from "../tree/storage.js";
import { Composer } from "./composer.js";
import { PendingProlog } from "./pending-prolog.js";
import { SinkConnection } from "./sink-connection.js";
import type { Sink } from "./sinks.js";

/** Writes a document call by call. A refused call writes nothing, and the writer stays usable. */
export class Writer {
  readonly #composer: Composer;
  readonly #connection: SinkConnection;
  readonly #prolog = new PendingProlog();
  #hasRoot = false;
  #ended: "closed" | "aborted" | null = null;
  #closing: Promise<void> | null = null;
  #ids = 0;

  constructor(sink: Sink, options?: OutputOptions) {
    const checked = checkOutputOptions(options);
    if (checked.hoistNamespaces)
      invalidOption("hoistNamespaces", "false for a Writer, which cannot see ahead", true);
    this.#composer = new Composer(checked);
    this.#connection = new SinkConnection(sink);
  }

  /** The number of open elements. */
  get depth(): number {
    return this.#composer.open.length;
  }

  /** Writes the XML declaration. It must come first; a second call does nothing. */
  declaration(options?: { standalone?: boolean | undefined }): this {
    this.#beforeRoot("declaration()");
    checkOptions(options, { standalone: BOOLEAN });
    const { emitter } = this.#composer;
    if (this.#prolog.declaration) return this;
    if (emitter.begun && (!emitter.declares || options?.standalone !== undefined)) {
      this.#misuse("declaration() must come first; call it before any comment or instruction");
    }
    declarationFor(emitter, options?.standalone);
    this.#prolog.declaration = { standalone: options?.standalone };
    this.#prolog.writeDeclaration(emitter);
    return this;
  }

  /** Gives the doctype, which is written once the root's name is known. */
  doctype(doctype: Doctype): this {
    this.#beforeRoot("doctype()");
    if (this.#prolog.doctype) this.#misuse("A document has one doctype; call doctype() once");
    const checked = checkDoctype(doctype ?? wrongType("A doctype", "an object", doctype));
    this.#composer.atomically(() => writeDoctype(this.#composer.emitter, checked, "_"), false);
    this.#prolog.doctype = checked;
    return this;
  }

  /** Opens an element. Its start tag takes `set` and `registerNamespace` until it gets content. */
  start(name: string, options?: ElementOptions): this {
    const element = this.#create(name, options);
    const text = element.text;
    this.#composer.start(element, text, this.depth ? undefined : this.#prelude(element));
    this.#hasRoot = true;
    return this.#sendIfFull();
  }

  /** Ends the innermost open element, which must be `name` if that is given. */
  end(name?: string): this {
    this.#active();
    const element = this.#composer.current ?? this.#misuse("end() has no element to end; remove the call");
    if (name !== undefined && name !== element.fullname) {
      expectString("A name", name);
      if (name !== `{${element.namespace?.uri ?? ""}}${element.name}`) {
        this.#misuse(`end(${show(name)}) does not match <${element.fullname}>; end that first`);
      }
    }
    this.#composer.end();
    return this.#sendIfFull();
  }

  /** Ends elements until `depth` are open. An element whose start tag has been refused is dropped. */
  endTo(depth: number): this {
    this.#active();
    if (!Number.isInteger(depth)) wrongType("A depth", "an integer", depth);
    if (depth < 0 || depth > this.depth)
      this.#misuse(`endTo(${depth}) is out of range; give 0 to ${this.depth}`);
    // A root stays, since the prolog has been written for it.
    if (depth < this.depth && this.depth > 1) this.#composer.dropRefused();
    while (this.depth > depth) this.end();
    return this;
  }

  /** Writes a whole element: `start`, then `end`. */
  element(name: string, options?: ElementOptions): this {
    return this.#items([this.#create(name, options)]);
  }

  /** `start`, `body()`, `end`. Returns a promise if `body` does. If `body` throws, the element stays open. */
  tag<T>(name: string, body: (writer: this) => T): T extends PromiseLike<unknown> ? Promise<this> : this;
  tag<T>(
    name: string,
    options: ElementOptions | undefined,
    body: (writer: this) => T,
  ): T extends PromiseLike<unknown> ? Promise<this> : this;
  tag(name: string, second: unknown, third?: unknown): this | Promise<this> {
    const body = third ?? second;
    if (typeof body !== "function") wrongType("The body", "a function", body);
    this.start(name, third === undefined ? undefined : (second as ElementOptions));
    const element = this.#composer.current;
    const end = (): this => {
      if (this.#composer.current !== element) {
        this.#misuse(
          `The body of tag(${show(name)}) must end what it starts, and no more; pair its start() and end() calls`,
        );
      }
      return this.end();
    };
    const result: unknown = body(this);
    return isThenable(result) ? Promise.resolve(result).then(end) : end();
  }

  /** Sets an attribute or a declaration on the start tag that is still open. */
  set(name: string, value: Value | null | undefined): this {
    const element = this.#openTag("set()");
    try {
      const text = optionalText(value);
      if (text !== null) this.#composer.checkAttribute(element, parseName(name), text);
      element.set(name, text);
    } catch (error) {
      throw this.#composer.placed(placed(error, element, name));
    }
    return this;
  }

  /** Declares a prefix on the start tag that is still open. */
  registerNamespace(prefix: string, uri: string, options?: DeclarationOptions): this {
    const element = this.#openTag("registerNamespace()");
    try {
      this.#composer.checkDeclaration(element, new Namespace(prefix, uri));
      element.registerNamespace(prefix, uri, options);
    } catch (error) {
      throw this.#composer.placed(error);
    }
    return this;
  }

  /** Writes text, nodes and whole trees. The trees see the open elements' namespaces, and are left as they were. */
  write(...content: Content[]): this {
    this.#active();
    return this.#items(this.#composer.flatten(content));
  }

  /** A valid XML id that this writer has not given before, such as `id-1`. */
  nextId(prefix = "id"): string {
    expectString("A prefix", prefix);
    if (!isNCName(prefix))
      fail("INVALID_NAME", `${show(prefix)} cannot start an id; use an XML name without a colon`);
    // The dash keeps `a1` with 1 apart from `a` with 11.
    return `${prefix}-${++this.#ids}`;
  }

  /** Waits, but only if the sink is behind. Await it between records to keep memory constant. */
  drain(): Promise<void> {
    return this.#connection.drain();
  }

  /** Hands everything written so far to the sink, and waits until that has taken it. */
  flush(): Promise<void> {
    this.#send();
    return this.#connection.flush();
  }

  /** Ends the sink and waits for it. The document must have one finished root. */
  async close(): Promise<void> {
    if (!this.#closing) {
      this.#connection.check();
      if (this.depth) this.#misuse("close() needs a finished root; call endTo(0) first, or abort()");
      if (!this.#hasRoot) this.#misuse("close() needs a root element; write one, or call abort()");
      this.#send();
      this.#ended = "closed";
      this.#closing = this.#connection.close();
    }
    return this.#closing;
  }

  /** Fails the sink, so that half a document never looks whole. After a successful `close` it does nothing. */
  async abort(reason?: unknown): Promise<void> {
    if (this.#ended === "aborted") return;
    this.#ended = "aborted";
    await this.#connection.abort(
      reason || new MaXMLError("WRITER_STATE", "The writer was aborted; discard its output"),
    );
  }

  #create(name: string, options: ElementOptions | undefined): Element {
    this.#active();
    try {
      return createBelow(this.#composer.current, name, options);
    } catch (error) {
      throw this.#composer.placed(error);
    }
  }

  #items(items: Item[]): this {
    if (this.depth) this.#composer.write(items);
    else this.#outsideRoot(items.filter((item) => item !== ""));
    return this.#sendIfFull();
  }

  #outsideRoot(items: Item[]): void {
    const composer = this.#composer;
    const prolog = this.#prolog;
    const { emitter } = composer;
    const [root, second] = asPublic(items.filter(isElement));
    if (second) this.#secondRoot(second);
    if (!items.every((item) => isElement(item) || isMisc(item))) {
      this.#misuse("Only comments and instructions can stand outside the root; write text inside an element");
    }
    if (root) {
      composer.write(items, this.#prelude(root));
      this.#hasRoot = true;
    } else if (prolog.doctype && !this.#hasRoot) {
      composer.atomically(() => composer.write(items), false);
      for (const node of items.filter(isMisc)) prolog.nodes.push(node);
    } else {
      composer.write(items, () => prolog.writeDeclaration(emitter));
    }
  }

  /** The step that writes what stands before `root`. */
  #prelude(root: Element): () => void {
    if (this.#hasRoot) this.#secondRoot(root);
    return () => this.#prolog.write(this.#composer.emitter, root.fullname);
  }

  #secondRoot(element: Element): never {
    this.#misuse(`<${element.fullname}> would be a second root; write it inside the first`);
  }

  #openTag(call: string): Element {
    this.#active();
    return (
      this.#composer.pending ??
      this.#misuse(`${call} needs an open start tag; call it after start(), before any content`)
    );
  }

  #beforeRoot(call: string): void {
    this.#active();
    if (this.#hasRoot) this.#misuse(`${call} comes too late; call it before the root`);
  }

  #active(): void {
    if (this.#ended) this.#misuse(`The writer is ${this.#ended}; make a new one for another document`);
  }

  #misuse(message: string): never {
    throw this.#composer.placed(
      new MaXMLError("WRITER_STATE", this.depth ? message : `${message} (no element is open)`),
    );
  }

  #sendIfFull(): this {
    if (this.#composer.full) this.#send();
    return this;
  }

  #send(): void {
    try {
      const chunk = this.#composer.take();
      if (chunk) this.#connection.send(chunk);
    } catch (error) {
      // A plug-in encoding has failed on the output of earlier calls, which have already returned.
      this.#connection.fail(error);
    }
  }
}
