import { Document } from "../api/document.js";
import { Element } from "../api/element.js";
import { expectString, isRecord, wrongType } from "../base/arguments.js";
import { fail, show } from "../base/errors.js";
import type { Emitter } from "../output/emitter.js";
import { writeCdata } from "../output/node-writers.js";
import { clean, withLineFeeds } from "../syntax/characters.js";
import { conflict } from "../tree/namespace.js";
import { MarkupNode, type XmlNode } from "../tree/node.js";
import { isElement, type StoredElement } from "../tree/storage.js";
import { protectScript } from "./script.js";
import { cssFor, protectStyle, type StyleRules } from "./style.js";

const XHTML_URI = "http://www.w3.org/1999/xhtml";

/** An HTML parser knows no references in a script or style, so the section cannot be split round one. */
function writeCode(emitter: Emitter, parent: StoredElement | null, node: XmlNode): void {
  emitter.checkEncodable(node.text);
  writeCdata(emitter, parent, node);
}

/** An element that holds `code` in a CDATA section, whose two marks are hidden in comments of the code's language. */
function codeElement(name: string, type: string, open: string, close: string, code: string): Element {
  // Removing a character later could form an end tag.
  clean(code, "error", "write it as an escape in the code");
  const section = new MarkupNode("cdata", `${close}\n${code}\n${open}`, writeCode);
  return new Element(name, { attributes: { type } }).append(open, section, close || null);
}

// Both languages read CR as a line break, and CDATA cannot carry it, so the code is given line feeds.

/** Helpers for pages that are read as XHTML or as HTML. */
export const xhtml = {
  /** An XHTML 1.0 Strict document that writes `emptyElements: "html"` by default. It puts `html` in the XHTML namespace. */
  document(html: Element): Document {
    if (!isElement(html)) wrongType("The root", "an Element", html);
    if (html.fullname !== "html")
      fail("INVALID_CONTENT", `The root is ${show(html.fullname)}; an XHTML page needs "html"`);
    const { namespace } = html;
    if (!namespace) html.registerNamespace("", XHTML_URI);
    else if (namespace.uri !== XHTML_URI) conflict(namespace, XHTML_URI, "leave the namespace of <html> out");
    const document = new Document(html, {
      doctype: {
        publicId: "-//W3C//DTD XHTML 1.0 Strict//EN",
        systemId: "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd",
      },
    });
    document._emptyElements = "html";
    return document;
  },

  /** `text` as content, with a `br` for each line break. */
  lines(text: string): (Element | string)[] {
    expectString("The text", text);
    const content = text
      .split(/\r\n?|\n/)
      .flatMap((line, index) => (index ? [new Element("br"), line] : [line]));
    return content.filter((item) => item !== "");
  },

  /** A `script` element that runs alike as XML and as HTML, and that nothing in `code` can end early. */
  script(code: string): Element {
    expectString("The code", code);
    return codeElement("script", "text/javascript", "//", "", protectScript(withLineFeeds(code)));
  },

  /** A `style` element that applies alike as XML and as HTML, and that nothing in the CSS can end early. */
  style(css: string | StyleRules): Element {
    if (typeof css !== "string" && !isRecord(css))
      wrongType("The CSS", "a string or an object of rules", css);
    const text = typeof css === "string" ? css : cssFor(css);
    return codeElement("style", "text/css", "/*", "*/", protectStyle(withLineFeeds(text)));
  },
};
