// A parsed tree is changed at random, under a subset with defaults and tokens. slimdom reads that subset too.
import fc from "fast-check";
import { expect, test } from "vitest";
import { edit, MaXMLError, parse, parseFragment, stream } from "../../src/index.js";
import { outcome } from "../support/errors.js";
import { readRoot } from "../support/slimdom.js";
import { bytesOf } from "../support/streams.js";
import { maybe, pick } from "./arbitraries.js";
import { check } from "./check.js";

const names = pick("a", "b", "p:c");
const declaration = fc.tuple(
  names,
  pick(
    'k CDATA "d"',
    "k NMTOKENS #IMPLIED",
    'k NMTOKENS " d  e "',
    'xmlns CDATA "urn:s"',
    'xmlns:p CDATA "urn:s"',
    'xmlns:q CDATA "urn:p"',
    'p:k CDATA "&own;"',
  ),
);
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      names,
      pick("", " k=' x  y '", " p:k='1'", " xmlns='urn:d'"),
      fc.oneof({ maxDepth: 2 }, pick([], ["t"]), fc.array(tie("element"), { maxLength: 2 })),
    )
    .map(([name, attributes, content]) => `<${name}${attributes}>${content.join("")}</${name}>`),
}));
const source = fc
  .tuple(fc.array(declaration, { maxLength: 3 }), fc.array(element, { maxLength: 3 }))
  .map(
    ([lists, content]) =>
      `<!DOCTYPE r [<!ENTITY own "o">${lists.map((list) => `<!ATTLIST ${list.join(" ")}>`).join("")}]><r xmlns:p="urn:p">${content.join("")}</r>`,
  );

const namespace = maybe(pick("urn:p", "urn:s", "urn:d"));
const change = fc.oneof(
  fc
    .tuple(pick("k", "p:k", "{urn:p}k", "{urn:s}k"), maybe(pick("v", " v  w", "d")))
    .map((args) => (e) => e.set(...args)),
  fc.tuple(pick("xmlns", "xmlns:p", "xmlns:q"), namespace).map((args) => (e) => e.set(...args)),
  fc.tuple(names, namespace).map(
    ([name, namespace]) =>
      (e) =>
        e.rename(name, { namespace }),
  ),
  fc.tuple(names, namespace).map(
    ([name, namespace]) =>
      (e) =>
        e.subelement(name, { namespace }),
  ),
  fc.nat().map((index) => (e, elements) => e.append(elements[1 + (index % elements.length)])),
  element.map((text) => (e) => e.append(parseFragment(text))),
  pick(
    (e) => e.remove(),
    (e) => e.after(e.clone()),
  ),
);

/** `read` less the attributes that `held` lacks. Those can only be defaults, which a new element takes as a typed one would. */
function withoutDefaults(read, held, mayTake) {
  if (!read?.name || !held?.name) return read;
  const own = new Set(held.attributes.map(([key]) => key));
  const attributes = read.attributes.filter(([key]) => own.has(key) || !mayTake(held)).toSorted();
  return {
    ...read,
    attributes,
    content: read.content.map((item, i) => withoutDefaults(item, held.content[i], mayTake)),
  };
}

test("tostring, stream and edit give what the tree holds, or all refuse it", async () => {
  const counts = { written: 0, refused: 0 };
  await check(
    1500,
    fc.asyncProperty(
      source,
      fc.array(fc.tuple(fc.nat(), change), { minLength: 1, maxLength: 4 }),
      async (text, changes) => {
        const { value: document } = outcome(() => parse(text));
        fc.pre(document !== undefined);
        const apply = (root) => {
          const elements = root.findall(".//.");
          const old = new Map(elements.map((each) => [each, each.fullname]));
          for (const [index, call] of changes)
            outcome(() => call(elements[index % elements.length], elements));
          for (const each of root.findall(".//*")) if (old.get(each) !== each.fullname) each.set("new", "");
        };
        apply(document.root);
        const results = [
          outcome(() => `${document}`),
          await bytesOf(stream(document)).then(
            (bytes) => ({ value: `${bytes}` }),
            (error) => (error instanceof MaXMLError ? error : Promise.reject(error)),
          ),
          outcome(() => edit(text, apply)),
        ];
        expect(results.map(({ code }) => code)).toEqual(results.map(() => results[0].code));
        counts[results[0].code ? "refused" : "written"]++;
        if (results[0].code) return;
        const held = readRoot(`${document.root}`);
        const mayTake = ({ attributes }) =>
          attributes.some(([key]) => key === "{}new") || document.root.fullname !== "r";
        for (const { value } of results)
          expect(
            withoutDefaults(readRoot(value), held, (each) => each === held || mayTake(each)),
            value,
          ).toEqual(withoutDefaults(held, held, mayTake));
      },
    ),
  );
  expect(Math.min(counts.written, counts.refused)).toBeGreaterThan(100);
});
