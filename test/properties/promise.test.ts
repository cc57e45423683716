import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { cdata, comment, Element, instruction } from "../../src/index.js";
import { outcome } from "../support/errors.js";
import { decode, parse } from "../support/parse.js";
import { encoding, hostileText, layoutOptions, maybe, mostly, pick } from "./arbitraries.js";
import { check } from "./check.js";
import { BAD_NAMES, GLOBALS, Node, predict, Refusal, XML, XMLNS } from "./model.js";

beforeAll(() => void Element.registerNamespace("g", GLOBALS.g));

const index = fc.nat(30);
const prefix = mostly(pick("", "p", "p", "q", "g", "ns1"), pick("xml", "xmlns"));
const uri = mostly(pick("urn:1", "urn:2", "urn:3"), pick("", "", XML, XMLNS, "a\x1B", "x&<\"'\t\n é🚀"), 6);
const local = mostly(pick("a", "b", "__proto__"), pick("é", "я.1", "\u{10000}"), 30);
const qualified = (prefixes) => fc.tuple(prefixes, local).map(([p, name]) => (p ? `${p}:${name}` : name));
const byUri = fc.tuple(pick("urn:1", "urn:2", ""), local).map(([uri, name]) => `{${uri}}${name}`);
const bad = pick(...BAD_NAMES);
const attributeName = mostly(mostly(qualified(pick("", "", "p", "g", "g", "ns1", "xml")), byUri, 3), bad);

const step = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({
      does: fc.constant("create"),
      at: mostly(index, fc.constant(null), 5),
      name: mostly(qualified(prefix), bad),
      namespace: maybe(uri),
      mixed: mostly(fc.constant(true), fc.constant(false)),
    }),
  },
  { weight: 1, arbitrary: fc.record({ does: fc.constant("create"), at: index, name: byUri }) },
  {
    weight: 3,
    arbitrary: fc.record({ does: fc.constant("declare"), at: index, prefix, uri, viaSet: fc.boolean() }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      does: fc.constant("set"),
      at: index,
      name: attributeName,
      value: mostly(hostileText, fc.constant(null), 5),
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({ does: fc.constant("move"), at: index, to: index, atStart: fc.boolean() }),
  },
  { weight: 1, arbitrary: fc.record({ does: pick("remove", "clone"), at: index }) },
  {
    weight: 2,
    arbitrary: fc.record({
      does: pick("before", "after", "replaceWith", "replaceChildren"),
      at: index,
      items: fc.array(mostly(index, hostileText, 3), { maxLength: 3 }),
    }),
  },
  { weight: 1, arbitrary: fc.record({ does: fc.constant("textContent"), at: index, text: hostileText }) },
  {
    weight: 2,
    arbitrary: fc.record({
      does: fc.constant("rename"),
      at: index,
      name: mostly(qualified(prefix), bad),
      namespace: maybe(uri),
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      does: fc.constant("add"),
      at: index,
      kind: mostly(pick("text", "text", "cdata"), pick("comment", "instruction"), 4),
      text: hostileText,
    }),
  },
);

const options = fc
  .tuple(
    layoutOptions,
    fc.record(
      {
        encoding,
        hoistNamespaces: fc.boolean(),
        invalidCharacters: pick("error", "remove", "replace", (code) => `<${code}]]`),
      },
      { requiredKeys: [] },
    ),
  )
  .map(([layout, rest]) => ({ ...layout, ...rest }));

const subtree = (element) => [element, ...element.children.flatMap(subtree)];

/** Does one step to both, and asserts that they agree on whether and why it is refused. */
function both(real, model) {
  const result = outcome(real);
  let predicted: string | undefined;
  try {
    model(result.value);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    predicted = error.code;
  }
  expect(result.code).toBe(predicted);
}

function keepsUris(top, action) {
  const before = subtree(top).map((element) => element.namespace?.uri);
  const result = action();
  const after = subtree(result ?? top).map((element, i) => before[i] && element.namespace?.uri);
  expect(after).toEqual(before);
  return result;
}

function apply(pairs, step) {
  const [element, node] = step.at === null ? [null, null] : pairs[step.at % pairs.length];
  const { does, name, namespace, mixed, prefix, uri, value, kind, text } = step;
  if (does === "create") {
    both(
      () => new Element(name, { namespace, mixed, parent: element }),
      (made) => {
        const model = new Node(name, namespace, node, made?.prefix ?? "");
        pairs.push([made, Object.assign(model, { unmixed: mixed === false })]);
      },
    );
  } else if (does === "declare") {
    const attribute = prefix ? `xmlns:${prefix}` : "xmlns";
    both(
      () => (step.viaSet ? element.set(attribute, uri) : element.registerNamespace(prefix, uri)),
      () => node.declare(prefix, uri),
    );
  } else if (does === "set") {
    both(
      () => element.set(name, value),
      () => node.set(name, value, Object.keys(element.attributes).at(-1)?.split(":")[0]),
    );
  } else if (does === "move") {
    const [parent, parentNode] = pairs[step.to % pairs.length];
    both(
      () =>
        keepsUris(element, () => void (step.atStart ? parent.insert(0, element) : parent.append(element))),
      () => parentNode.adopt(node, step.atStart),
    );
  } else if (step.items) {
    const items = (side) =>
      step.items.map((item) => (typeof item === "string" ? item : pairs[item % pairs.length][side]));
    both(
      () => element[does](items(0)),
      () => (does === "replaceChildren" ? node.replaceChildren(items(1)) : node.beside(does, items(1))),
    );
  } else if (does === "textContent") {
    element.textContent = text;
    node.replaceChildren([text]);
  } else if (does === "rename") {
    const others = () =>
      subtree(element)
        .slice(1)
        .map((each) => each.namespace?.uri);
    const before = others();
    both(
      () => element.rename(name, { namespace }),
      () => node.rename(name, namespace),
    );
    expect(others()).toEqual(before);
  } else if (does === "remove") {
    keepsUris(element, () => element.remove());
    node.detach();
  } else if (does === "clone" && pairs.length < 40) {
    const nodes = node.clone().all;
    pairs.push(...subtree(keepsUris(element, () => element.clone())).map((copy, i) => [copy, nodes[i]]));
  } else if (does === "add") {
    const make = { text: String, cdata, comment, instruction: (data) => instruction("pi", data) }[kind];
    both(
      () => element.append(make(text)),
      () => {
        if ({ comment: /--|-$/, instruction: /\?>/ }[kind]?.test(text)) throw new Refusal("INVALID_CONTENT");
        node.content.push(kind === "text" ? text : { kind, text });
      },
    );
  }
}

function compare(read, expected, options, flat) {
  const order = (attributes) => (options.sortAttributes ? attributes.toSorted() : attributes);
  expect(read.name).toBe(expected.name);
  expect(order(read.attributes)).toEqual(order(expected.attributes));
  for (const [prefix, uri] of expected.declares) expect(read.scope[prefix] ?? "").toBe(uri);
  const exact = flat || expected.hasText;
  const content = exact ? read.content : read.content.filter((item) => !item.trim || item.trim());
  expect(content.length).toBe(expected.content.length);
  content.forEach((item, i) => {
    if (item.name) compare(item, expected.content[i], options, exact);
    else expect(item).toEqual(expected.content[i]);
  });
}

test("any program gets the document that the model predicts, or the refusal that it predicts", () => {
  const counts = { written: 0, refused: 0 };
  check(
    1500,
    fc.property(fc.array(step, { maxLength: 40, size: "max" }), index, options, (steps, at, options) => {
      const pairs = [[new Element("r"), new Node("r", undefined, null)]];
      for (const step of steps) apply(pairs, step);
      const inner = pairs[at % pairs.length];
      for (const [element, node] of [inner, ...pairs.filter(([element]) => !element.parent)]) {
        const { root, codes } = predict(node, options);
        const { value, code } = outcome(() => element.tostring(options));
        counts[codes.size ? "refused" : "written"]++;
        if (codes.size) {
          expect([...codes]).toContain(code);
        } else {
          expect(code).toBeUndefined();
          const xml = options.encoding ? decode(value, options.encoding) : value;
          compare(parse(xml), root, options, options.indent === undefined);
        }
      }
    }),
  );
  expect(counts.written).toBeGreaterThan(counts.refused * 2);
  expect(counts.refused).toBeGreaterThan(counts.written / 50);
});
