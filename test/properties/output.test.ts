import fc from "fast-check";
import { expect, test } from "vitest";
import { Element, stream } from "../../src/index.js";
import { addContent, decode, parse } from "../support/parse.js";
import { bytesOf, written } from "../support/streams.js";
import { build, encoding, layoutOptions, nodeFor, treeSpec } from "./arbitraries.js";
import { check } from "./check.js";

const SPACE = "{http://www.w3.org/XML/1998/namespace}space";
const ALL_KINDS = ["cdata", "comment", "instruction", "wrapped"];
const hex = (bytes) => Buffer.from(bytes).toString("hex");

/** `pretty` without the white space that it is allowed to add, going by what `compact` holds. */
function unindented(pretty, compact) {
  const preserves = compact.attributes.some(([name, value]) => name === SPACE && value === "preserve");
  if (preserves || compact.content.some((item) => typeof item === "string")) return pretty;
  const content = pretty.content.filter((item) => typeof item !== "string" || /[^ \t\n]/.test(item));
  return {
    ...pretty,
    content: content.map((item, i) => (item.name ? unindented(item, compact.content[i]) : item)),
  };
}

test("pretty changes only the white space in element-only content", () => {
  check(
    300,
    fc.property(treeSpec(), layoutOptions, (spec, options) => {
      const root = build(spec);
      const compact = parse(root.tostring({ ...options, pretty: false }));
      expect(unindented(parse(root.tostring({ ...options, pretty: true })), compact)).toEqual(compact);
    }),
  );
});

test("writing twice gives the same, a clone gives the same, and the string and the bytes agree", () => {
  check(
    300,
    fc.property(treeSpec({ kinds: ALL_KINDS }), layoutOptions, encoding, (spec, options, encoding) => {
      const root = build(spec);
      const xml = root.tostring(options);
      const bytes = root.tostring({ ...options, encoding });
      expect(hex(root.tostring({ ...options, encoding: "utf-8" }))).toBe(hex(xml));
      expect(Buffer.compare(root.tostring({ ...options, encoding }), bytes)).toBe(0);
      expect(root.tostring(options)).toBe(xml);
      expect(root.clone().tostring(options)).toBe(xml);
      expect(parse(decode(root.tostring({ encoding }), encoding))).toEqual(parse(root.tostring()));
    }),
  );
});

const holdsText = ({ content }) =>
  content.some((item) => (typeof item === "string" ? item : item.kind === "cdata"));

/** Makes the calls for a tree, with text cut and chunks flushed wherever `choices` says. */
async function call(writer, spec, choices) {
  const { name, content, attributes, ...options } = spec;
  const choose = () => choices.next().value;
  // A writer cannot see the text ahead.
  options.inline ||= holdsText(spec);
  if (!content.length && choose() % 2) return writer.element(name, { ...options, attributes });
  writer.start(name, { ...options, attributes });
  for (const item of content) {
    if (item.name) await call(writer, item, choices);
    else if (item.kind) writer.write(nodeFor(item));
    else {
      const cut = choose() % (item.length + 1);
      await writer.write(item.slice(0, cut)).flush();
      writer.write(item.slice(cut));
    }
    if (choose() % 3 === 0) await writer.flush();
  }
  writer.end();
}

const choices = fc.infiniteStream(fc.nat(1000));

test("tostring, stream and Writer give the same bytes, wherever the chunks are cut", () =>
  check(
    300,
    fc.asyncProperty(
      treeSpec({ prefixed: false, kinds: ALL_KINDS }),
      layoutOptions,
      encoding,
      choices,
      async (spec, layout, encoding, choices) => {
        const options = { ...layout, encoding };
        const root = build(spec);
        const expected = hex(root.tostring(options));
        expect(hex(await bytesOf(stream(root, options)))).toBe(expected);
        expect(hex(await written((writer) => writer.write(root), options))).toBe(expected);
        expect(hex(await written((writer) => call(writer, spec, choices), options))).toBe(expected);
      },
    ),
  ));

function withoutScopes({ scope, written, ...node }) {
  const content = [];
  for (const item of node.content) addContent(content, item.name ? withoutScopes(item) : item);
  return { ...node, content };
}

test("with prefixed children, stream gives the same bytes and Writer the same document", () =>
  check(
    300,
    fc.asyncProperty(treeSpec(), layoutOptions, choices, async (spec, options, choices) => {
      const root = build(spec);
      const xml = root.tostring(options);
      expect((await bytesOf(stream(root, options))).toString()).toBe(xml);
      const calls = await written((writer) => call(writer, spec, choices), options);
      expect(withoutScopes(parse(calls.toString()))).toEqual(withoutScopes(parse(xml)));
    }),
  ));

test("items give the bytes of the same content appended", () =>
  check(
    200,
    fc.asyncProperty(fc.array(treeSpec(), { maxLength: 4 }), layoutOptions, async (specs, options) => {
      const frame = () => new Element("r", { namespace: "urn:1", attributes: { "xmlns:p": "urn:2" } });
      const whole = frame().append(specs.map((spec) => build(spec)));
      const streamed = await bytesOf(
        stream(frame(), { ...options, items: specs.map((spec) => build(spec)) }),
      );
      expect(streamed.toString()).toBe(whole.tostring(options));
    }),
  ));

test("stream gives the bytes of tostring for a subtree, a fragment and hoisted namespaces", () =>
  check(
    200,
    fc.asyncProperty(
      treeSpec(),
      fc.nat(),
      fc.record({ fragment: fc.boolean(), hoistNamespaces: fc.boolean() }),
      async (spec, at, options) => {
        const all = build(spec).findall(".//.");
        const element = all[at % all.length];
        expect((await bytesOf(stream(element, options))).toString()).toBe(element.tostring(options));
      },
    ),
  ));
