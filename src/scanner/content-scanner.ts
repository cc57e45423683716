import { show } from "../errors.js";
import { checkDepth, MAX_DEPTH } from "../limits.js";
import { isSpace } from "../syntax/characters.js";
import type { NodeKind } from "../syntax/markup.js";
import type { Name } from "../syntax/names.js";
import { CharacterData } from "./character-data.js";
import { Entities, type Entity } from "./entities.js";
import type { Declared, Handler } from "./handler.js";
import type { Reader } from "./reader.js";
import { TagScanner } from "./tag-scanner.js";

const BARE_LESS_THAN = 'A bare "<" must be written &lt;';

/** An element whose end tag is still to come. */
interface OpenElement {
  readonly name: Name;
  readonly start: number;
  /** 0 until the text that it starts in is dropped. */
  line: number;
  readonly outer: OpenElement | null;
}

/** An entity that holds markup and is being read. No tag in it can end `floor`, which began outside. */
interface OpenEntity {
  readonly entity: Entity;
  readonly floor: OpenElement | null;
  readonly outer: OpenEntity | null;
}

/** Reads [content](https://www.w3.org/TR/xml/#NT-content) a token at a time, checks that it is well-formed, and tells a handler. */
export class ContentScanner<N extends Declared> {
  readonly entities: Entities;
  readonly data: CharacterData;
  readonly tags: TagScanner<N>;
  /** The number of open elements. */
  depth = 0;
  /** `run` starts no token from this offset on. */
  horizon = 0;
  readonly #reader: Reader;
  readonly #handler: Handler<N>;
  #open: OpenElement | null = null;
  #entity: OpenEntity | null = null;

  constructor(reader: Reader, handler: Handler<N>) {
    this.#reader = reader;
    this.#handler = handler;
    this.entities = new Entities(reader);
    this.data = new CharacterData(reader, this.entities);
    this.tags = new TagScanner(reader, this.data, handler);
  }

  /** Reads all that is left as content, in which every tag has its partner. */
  fragment(): void {
    while (this.#reader.at < this.#reader.text.length) this.step();
    this.expectClosed();
  }

  /** Reads text and tags inside an element. It stops at the horizon, and before other markup, which may reach past that. */
  run(): void {
    const reader = this.#reader;
    const { text } = reader;
    while (this.depth > 0 && reader.at < this.horizon) {
      if (text.charCodeAt(reader.at) !== 60) {
        this.#text();
        continue;
      }
      const next = text.charCodeAt(reader.at + 1);
      if (next === 47) this.#endTag();
      else if (next > 64) this.startTag();
      else return;
    }
  }

  /** Reads one token. */
  step(): void {
    const reader = this.#reader;
    const { text, at } = reader;
    const next = text.charCodeAt(at + 1);
    if (text.charCodeAt(at) !== 60) this.#text();
    else if (next === 47) this.#endTag();
    else if (isSpace(next) || next === 61 || (next >= 48 && next <= 57)) this.#bareLessThan();
    else if (next !== 33 && next !== 63) this.startTag();
    else if (reader.take("<![CDATA["))
      this.#node("cdata", reader.until("]]>", "The CDATA section", at), null, at);
    else if (!this.misc())
      reader.fail('Expected a comment or CDATA after "<!"; a doctype stands only before the root');
  }

  /** Reads a comment or an instruction, if one comes. */
  misc(): boolean {
    const reader = this.#reader;
    const { at } = reader;
    if (reader.take("<!--")) {
      this.#node("comment", reader.comment(at), null, at);
    } else if (reader.take("<?")) {
      const [target, data] = reader.instruction(at);
      this.#node("instruction", data, target, at);
    }
    return reader.at > at;
  }

  startTag(): void {
    const reader = this.#reader;
    const { text, at: start } = reader;
    if (this.depth > MAX_DEPTH) reader.check(start, () => checkDepth(this.depth));
    if (this.depth === 0 && isSpace(text.charCodeAt(start + 1))) reader.fail(BARE_LESS_THAN, start);
    reader.budget.addNodes(1, start);
    const tag = this.tags.startTag(this.depth + 1);
    const isEmpty = text.charCodeAt(reader.at) === 47;
    reader.at += isEmpty ? 2 : 1;
    this.#handler.startTag(tag, start, reader.at);
    if (isEmpty) {
      this.#leave(reader.at);
    } else {
      this.#open = { name: tag.name, start, line: 0, outer: this.#open };
      this.depth++;
    }
  }

  /** Refuses an element that began in the current text and is still open. */
  expectClosed(): void {
    const open = this.#open;
    if (open && open !== this.#entity?.floor) this.#reader.fail(`${this.#describe(open)} is not closed`);
  }

  /** Notes the lines of the open elements, before their text is dropped. */
  noteLines(): void {
    const fresh: OpenElement[] = [];
    for (let open = this.#open; open && !open.line; open = open.outer) fresh.push(open);
    for (const open of fresh.reverse()) open.line = this.#reader.positionAt(open.start).line;
  }

  #describe({ name, start, line }: OpenElement): string {
    const reader = this.#reader;
    return `<${name.text}>${reader.entityDepth ? "" : ` from line ${line || reader.positionAt(start).line}`}`;
  }

  #node(kind: NodeKind, text: string, target: string | null, start: number): void {
    // The node, and its place in the list of children.
    this.#reader.budget.addNodes(2, start);
    this.#handler.node(kind, text, target, start, this.#reader.at);
  }

  #bareLessThan(): void {
    const reader = this.#reader;
    const { at } = reader;
    reader.at++;
    if (isSpace(reader.text.charCodeAt(at + 1))) {
      reader.mend(BARE_LESS_THAN, at);
    } else {
      const [word] = /^[\w:.\x80-\uFFFF-]*/.exec(reader.text.slice(at + 1, at + 100)) ?? [];
      reader.mend(word ? `${show(word)} is not an XML name` : "Expected a name", at + 1);
    }
    this.#handler.text("<", at, at + 1, true);
  }

  #text(): void {
    const reader = this.#reader;
    const { text, at: start } = reader;
    const value = this.data.text();
    const { at } = reader;
    if (at > start) this.#handler.text(value, start, at, !this.data.hadReference);
    if (at < text.length && text.charCodeAt(at) === 38) this.#expand(at);
  }

  /** Reads the entity that holds markup and is referred to at `start`. Those inside it take no recursion. */
  #expand(start: number): void {
    const reader = this.#reader;
    const entity = this.entities.reference(start) as Entity;
    const end = reader.at;
    const outer = this.#entity;
    this.entities.enter(entity, start);
    this.#entity = { entity, floor: this.#open, outer };
    this.#handler.enterEntity?.(entity.text, start, end);
    while (!outer && this.#entity) {
      if (reader.at < reader.text.length) {
        this.step();
        continue;
      }
      this.expectClosed();
      this.entities.leave(this.#entity.entity);
      this.#entity = this.#entity.outer;
      this.#handler.leaveEntity?.();
    }
  }

  /** Reads an [ETag](https://www.w3.org/TR/xml/#NT-ETag). */
  #endTag(): void {
    const reader: Reader = this.#reader;
    const { text, at: start } = reader;
    const open = this.#open;
    if (open === null || open === this.#entity?.floor) reader.fail("The end tag has no start tag");
    reader.at = start + 2 + open.name.text.length;
    if (text.charCodeAt(reader.at) !== 62 || !reader.spells(open.name.text, start + 2)) {
      reader.at = start + 2;
      const { text: name } = reader.name();
      if (name !== open.name.text)
        reader.fail(`${this.#describe(open)} is not closed before </${name}>`, start);
      reader.space();
      if (text.charCodeAt(reader.at) !== 62) reader.fail('Expected ">"');
    }
    reader.at++;
    this.#open = open.outer;
    this.depth--;
    this.#leave(start);
  }

  #leave(start: number): void {
    this.tags.scope.leave(this.depth);
    this.#handler.endTag(start, this.#reader.at);
  }
}
