import { codePointAt } from "../base/unicode.js";
import { cdataSections, checkComment, checkInstructionData } from "../syntax/markup.js";
import type { XmlNode } from "../tree/node.js";
import type { StoredElement } from "../tree/storage.js";
import { ContentKind, type Emitter } from "./emitter.js";
import { reference } from "./escaping.js";

/** Writes markup, in which no reference can stand for a character that the encoding lacks. */
export function writeMarkup(emitter: Emitter, markup: string): void {
  emitter.checkEncodable(markup);
  emitter.out.markup(markup);
}

/** Writes a comment. It is checked again, since removing a character can join two dashes. */
export function writeComment(emitter: Emitter, _: StoredElement | null, node: XmlNode): void {
  emitter.block();
  writeMarkup(emitter, `<!--${checkComment(emitter.clean(node.text))}-->`);
}

/** Writes a processing instruction. */
export function writeInstruction(emitter: Emitter, _: StoredElement | null, node: XmlNode): void {
  const data = checkInstructionData(emitter.clean(node.text));
  emitter.block();
  writeMarkup(emitter, `<?${node.target}${data && " "}${data}?>`);
}

/** Writes raw markup. */
export function writeRaw(emitter: Emitter, _: StoredElement | null, node: XmlNode): void {
  emitter.inline();
  writeMarkup(emitter, emitter.clean(node.text));
}

/** Writes CDATA sections, with references between them for what a section cannot carry. */
export function writeCdata(emitter: Emitter, parent: StoredElement | null, node: XmlNode): void {
  const { out } = emitter;
  const { has } = emitter.charset;
  const text = emitter.clean(node.text);
  const sections = (run: string): void => {
    for (const section of cdataSections(run)) out.markup(`<![CDATA[${section}]]>`);
  };
  emitter.note(parent, ContentKind.Text);
  emitter.inline();
  let start = 0;
  for (const { 0: character, index } of text.matchAll(has ? /./gsu : /\r/g)) {
    const codePoint = codePointAt(character, 0);
    if (character !== "\r" && has?.(codePoint)) continue;
    if (index > start) sections(text.slice(start, index));
    out.markup(reference(codePoint));
    start = index + character.length;
  }
  if (start < text.length || !text) sections(text.slice(start));
}

/** Writes text, refilled on lines of its own where `pretty` is indenting. */
export function writeWrapped(emitter: Emitter, parent: StoredElement | null, node: XmlNode): void {
  const words = emitter.indenting && emitter.clean(node.text).match(/[^ \t\r\n]+/g);
  if (!words) {
    emitter.text(parent, emitter.indenting ? "" : node.text);
    return;
  }
  const { out } = emitter;
  const room = emitter.room(emitter.options.width ?? 80);
  emitter.note(parent, ContentKind.Text);
  let used = 0;
  for (const word of words) {
    if (used) {
      // Writing the word is the way to learn its escaped length.
      const start = out.end;
      emitter.escaped(` ${word}`);
      used += out.columns(start);
      if (used <= room) continue;
      out.end = start;
    }
    emitter.block();
    const start = out.end;
    emitter.escaped(word);
    used = out.columns(start);
  }
}
