import { Char } from "../base/char-codes.js";
import { show } from "../base/errors.js";
import { checkDepth, MAX_DEPTH } from "../base/limits.js";
import { isSpace } from "../syntax/characters.js";
import type { NodeKind } from "../syntax/markup.js";
import type { Name } from "../syntax/names.js";
import { CharacterData } from "./character-data.js";
import type { Cursor } from "./cursor.js";
import { Entities, type Entity } from "./entities.js";
import type { Declared, Handler } from "./handler.js";
import { TagScanner } from "./tag-scanner.js";

const BARE_LESS_THAN = 'A bare "<" must be written &lt;';

/** What follows the `<` of something that would be a start tag if a name could start with a digit. */
const TAG_WITH_DIGIT = /\d[\w:.\x80-\uFFFF-]*(?:[ \t\r\n][^<>"'=]*=\s*(?:"[^<"]*"|'[^<']*'))*\s*\/?>/y;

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
  readonly #cursor: Cursor;
  readonly #handler: Handler<N>;
  #open: OpenElement | null = null;
  #entity: OpenEntity | null = null;

  constructor(cursor: Cursor, handler: Handler<N>) {
    this.#cursor = cursor;
    this.#handler = handler;
    this.entities = new Entities(cursor);
    this.data = new CharacterData(cursor, this.entities);
    this.tags = new TagScanner(cursor, this.data, handler);
  }

  /** Reads all that is left as content, in which every tag has its partner. */
  fragment(): void {
    while (this.#cursor.at < this.#cursor.text.length) this.step();
    this.expectClosed();
  }

  /** Reads text and tags inside an element. It stops at the horizon, and before other markup, which may reach past that. */
  run(): void {
    const cursor = this.#cursor;
    const { text } = cursor;
    while (this.depth > 0 && cursor.at < this.horizon) {
      if (text.charCodeAt(cursor.at) !== Char.LessThan) {
        this.#text();
        continue;
      }
      const next = text.charCodeAt(cursor.at + 1);
      if (next === Char.Slash) this.#endTag();
      else if (next > Char.At) this.startTag();
      else return;
    }
  }

  /** Reads one token. */
  step(): void {
    const cursor = this.#cursor;
    const { text, at } = cursor;
    const next = text.charCodeAt(at + 1);
    if (text.charCodeAt(at) !== Char.LessThan) this.#text();
    else if (next === Char.Slash) this.#endTag();
    else if (isSpace(next) || next === Char.Equals || (next >= Char.Zero && next <= Char.Nine))
      this.#bareLessThan();
    else if (next !== Char.Exclamation && next !== Char.Question) this.startTag();
    else if (cursor.take("<![CDATA["))
      this.#node("cdata", cursor.until("]]>", "The CDATA section", at), null, at);
    else if (!this.misc())
      cursor.fail('Expected a comment or CDATA after "<!"; a doctype stands only before the root');
  }

  /** Reads a comment or an instruction, if one comes. */
  misc(): boolean {
    const cursor = this.#cursor;
    const { at } = cursor;
    if (cursor.take("<!--")) {
      this.#node("comment", cursor.comment(at), null, at);
    } else if (cursor.take("<?")) {
      const [target, data] = cursor.instruction(at);
      this.#node("instruction", data, target, at);
    }
    return cursor.at > at;
  }

  startTag(): void {
    const cursor = this.#cursor;
    const { text, at: start } = cursor;
    if (this.depth > MAX_DEPTH) cursor.check(start, () => checkDepth(this.depth));
    if (this.depth === 0 && isSpace(text.charCodeAt(start + 1))) cursor.fail(BARE_LESS_THAN, start);
    cursor.budget.addNodes(1, start);
    const tag = this.tags.startTag(this.depth + 1);
    const isEmpty = text.charCodeAt(cursor.at) === Char.Slash;
    cursor.at += isEmpty ? 2 : 1;
    this.#handler.startTag(tag, start, cursor.at);
    if (isEmpty) {
      this.#leave(cursor.at);
    } else {
      this.#open = { name: tag.name, start, line: 0, outer: this.#open };
      this.depth++;
    }
  }

  /** Refuses an element that began in the current text and is still open. */
  expectClosed(): void {
    const open = this.#open;
    if (open && open !== this.#entity?.floor) this.#cursor.fail(`${this.#describe(open)} is not closed`);
  }

  /** Notes the lines of the open elements, before their text is dropped. */
  noteLines(): void {
    const fresh: OpenElement[] = [];
    for (let open = this.#open; open && !open.line; open = open.outer) fresh.push(open);
    for (const open of fresh.reverse()) open.line = this.#cursor.positionAt(open.start).line;
  }

  #describe({ name, start, line }: OpenElement): string {
    const cursor = this.#cursor;
    return `<${name.text}>${cursor.entityDepth ? "" : ` from line ${line || cursor.positionAt(start).line}`}`;
  }

  #node(kind: NodeKind, text: string, target: string | null, start: number): void {
    // The node, and its place in the list of children.
    this.#cursor.budget.addNodes(2, start);
    this.#handler.node(kind, text, target, start, this.#cursor.at);
  }

  #bareLessThan(): void {
    const cursor = this.#cursor;
    const { at } = cursor;
    cursor.at++;
    if (isSpace(cursor.text.charCodeAt(at + 1))) {
      cursor.mend(BARE_LESS_THAN, at);
    } else {
      const [word] = /^[\w:.\x80-\uFFFF-]*/.exec(cursor.text.slice(at + 1, at + 100)) ?? [];
      if (cursor.match(TAG_WITH_DIGIT))
        cursor.fail(
          `${show(word)} is not an XML name; start it with a letter, or write &lt; if this is text`,
          at + 1,
        );
      cursor.mend(word ? `${show(word)} is not an XML name` : "Expected a name", at + 1);
    }
    this.#handler.text("<", at, at + 1, true);
  }

  #text(): void {
    const cursor = this.#cursor;
    const { text, at: start } = cursor;
    const value = this.data.text();
    const { at } = cursor;
    if (at > start) this.#handler.text(value, start, at, !this.data.hadReference);
    if (at < text.length && text.charCodeAt(at) === Char.Ampersand) this.#expand(at);
  }

  /** Reads the entity that holds markup and is referred to at `start`. Those inside it take no recursion. */
  #expand(start: number): void {
    const cursor = this.#cursor;
    const entity = this.entities.reference(start) as Entity;
    const end = cursor.at;
    const outer = this.#entity;
    this.entities.enter(entity, start);
    this.#entity = { entity, floor: this.#open, outer };
    this.#handler.enterEntity?.(entity.text, start, end);
    while (!outer && this.#entity) {
      if (cursor.at < cursor.text.length) {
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
    const cursor: Cursor = this.#cursor;
    const { text, at: start } = cursor;
    const open = this.#open;
    if (open === null || open === this.#entity?.floor) cursor.fail("The end tag has no start tag");
    cursor.at = start + 2 + open.name.text.length;
    if (text.charCodeAt(cursor.at) !== Char.GreaterThan || !cursor.spells(open.name.text, start + 2)) {
      cursor.at = start + 2;
      const { text: name } = cursor.name();
      if (name !== open.name.text)
        cursor.fail(`${this.#describe(open)} is not closed before </${name}>`, start);
      cursor.space();
      if (text.charCodeAt(cursor.at) !== Char.GreaterThan) cursor.fail('Expected ">"');
    }
    cursor.at++;
    this.#open = open.outer;
    this.depth--;
    this.#leave(start);
  }

  #leave(start: number): void {
    this.tags.scope.leave(this.depth);
    this.#handler.endTag(start, this.#cursor.at);
  }
}
