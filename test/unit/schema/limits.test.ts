// Inputs that would take quadratic or exponential time, or overflow the stack, if a limit did not hold.
import { expect, test } from "vitest";
import { Element, parse, Schema, schemaTypes } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";
import {
  element,
  found,
  holder,
  MANY,
  OPTIONAL,
  restriction,
  schemaOf,
  schemaText,
  sequence,
} from "../../support/schemas.js";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");
const problemsOf = (pattern, text) =>
  schemaOf(restriction("T", "xs:string", { pattern }) + element("v", "T")).problems(
    new Element("v", { text }),
  ).length;

test.each([
  ["(a*)*b", 1],
  ["(a|aa)+", 0],
  ["a{1,1000000000}", 0],
  ["(a{1,1000}){1,1000}", 0],
  ["(a{0,100}){999}", 1],
  ["a{100000}", 0],
  [".*a.{1000}", 0],
])("the pattern %s on 100,000 letters", (pattern, count) =>
  expect(problemsOf(pattern, "a".repeat(100_000))).toBe(count),
);

test("counts that can be matched in too many ways are refused", () => {
  refuses(() => problemsOf(".*a.{1000}", "ab".repeat(1000)), "TOO_LARGE", "/v");
  refuses(() => problemsOf(`${"(".repeat(300)}a${")".repeat(300)}`, "a"), "TOO_DEEP");
});

test("a large count inside another, and one mistake among 200,000 children", () => {
  const model = `<xs:sequence maxOccurs="1000">${element("a", "xs:string", 'maxOccurs="1000000"')}${element("b", "xs:string", OPTIONAL)}</xs:sequence>`;
  const schema = schemaOf(holder("r", sequence(element("head"), model)));
  const many = "<a/>".repeat(100_000);
  expect(found(schema, `<r><head/>${many}${many}</r>`)).toEqual([]);
  expect(found(schema, `<r><head/>${many}<x/>${many}</r>`)).toEqual(["unknown /r/x"]);
  const root = parse(`<r>${many}${many}<head/></r>`).root;
  expect(schema.problems(root).map(({ kind }) => kind)).toEqual(["order"]);
  expect(schema.problems(schema.sort(root))).toEqual([]);
  expect(found(schema, `<r>${"<wrong/>".repeat(200_000)}</r>`)).toHaveLength(100);
});

test("200,000 keys and references", () => {
  const constraint = (kind, selector, more) =>
    `<xs:${kind} name="${kind}" ${more}><xs:selector xpath="${selector}"/><xs:field xpath="@n"/></xs:${kind}>`;
  const children = ["a", "b"].map((name) => holder(name, '<xs:attribute name="n" type="xs:int"/>', MANY));
  const schema = schemaOf(
    `<xs:element name="r"><xs:complexType>${sequence(...children)}</xs:complexType>${constraint("key", "a", "")}${constraint("keyref", "b", 'refer="key"')}</xs:element>`,
  );
  expect(
    found(
      schema,
      `<r>${times(200_000, (i) => `<a n="${i}"/>`)}${times(200_000, (i) => `<b n="${i + 1}"/>`)}</r>`,
    ),
  ).toEqual(["identity /r/b[200000]"]);
});

test("groups and unions that multiply are refused", () => {
  const groups = times(
    40,
    (i) => `<xs:group name="g${i}">${sequence(`<xs:group ref="g${i + 1}"/>`.repeat(2))}</xs:group>`,
  );
  refuses(() => schemaOf(`${groups}<xs:group name="g40">${sequence(element("a"))}</xs:group>`), "TOO_LARGE");
  const unions = times(
    40,
    (i) => `<xs:simpleType name="u${i}"><xs:union memberTypes="u${i + 1} u${i + 1}"/></xs:simpleType>`,
  );
  refuses(() => schemaOf(unions + restriction("u40", "xs:int")), "TOO_LARGE");
  refuses(
    () => Schema.load("a.xsd", () => schemaText('<xs:include schemaLocation="x/a.xsd"/>')),
    "TOO_LARGE",
  );
});

test("long chains of definitions load or are refused, and never overflow the stack", () => {
  const extension = (i) =>
    `<xs:complexType name="T${i}"><xs:complexContent><xs:extension base="T${i + 1}"/></xs:complexContent></xs:complexType>`;
  const group = (i) => `<xs:group name="T${i}">${sequence(`<xs:group ref="T${i + 1}"/>`)}</xs:group>`;
  const union = (i) => `<xs:simpleType name="T${i}"><xs:union memberTypes="T${i + 1}"/></xs:simpleType>`;
  for (const link of [extension, group, union, (i) => restriction(`T${i}`, `T${i + 1}`)])
    refuses(() => schemaOf(times(5000, link)), "TOO_DEEP");
  const long = schemaOf(times(900, union) + restriction("T900", "xs:int") + element("v", "T0"));
  expect(found(long, "<v>x</v>")).toEqual(["value /v"]);
  refuses(() => schemaOf(times(900, union) + restriction("T900", "T0")), "INVALID_SCHEMA");
  const chain = times(5000, (i) =>
    holder(`e${i}`, sequence(`<xs:element ref="e${(i + 1) % 5000}" ${OPTIONAL}/>`)),
  );
  expect(schemaTypes(schemaOf(chain), { roots: ["e0"] })).toContain("e4999Element");
  const nested = `${"<xs:sequence>".repeat(990)}${element("a")}${"</xs:sequence>".repeat(990)}`;
  expect(found(schemaOf(holder("r", nested)), "<r><b/></r>")).toEqual(["unknown /r/b"]);
});

test("1,000 levels work in every operation, and more are refused", () => {
  const schema = schemaOf(holder("a", sequence(`<xs:element ref="a" ${OPTIONAL}/>`)));
  const { root } = parse(`${"<a>".repeat(1001)}${"</a>".repeat(1001)}`);
  const data = schema.toObject(schema.sort(root));
  expect(`${schema.fromObject(data)}`).toBe(`${root}`);
  refuses(() => schema.problems(new Element("a").append(root)), "TOO_DEEP");
  refuses(() => schema.fromObject({ a: data }), "TOO_DEEP");
  expect(found(schema, `${"<a><x/>".repeat(1000)}${"</a>".repeat(1000)}`)).toHaveLength(100);
});

test("deep data is left out, and keeps its order, as shallow data does", () => {
  const content = sequence(`<xs:element ref="a" ${OPTIONAL}/>`, element("b", "xs:int", OPTIONAL));
  const schema = schemaOf(
    `<xs:element name="a"><xs:complexType mixed="true">${content}</xs:complexType></xs:element>`,
  );
  const nest = (count, inner, wrap) => Array.from({ length: count }).reduce(wrap, inner);
  const hollow = nest(450, { b: undefined }, (a) => ({ a }));
  expect(`${schema.fromObject({ a: nest(300, hollow, (a) => ({ b: 1, a })) })}`).toBe(
    `${"<a>".repeat(300)}${"<b>1</b></a>".repeat(300)}`,
  );
  expect(`${schema.fromObject(nest(1000, "", (inner) => ({ a: { "#text": ["x", inner] } })))}`).toBe(
    `${"<a>x".repeat(1000)}${"</a>".repeat(1000)}`,
  );
  const itself = { "#text": [] };
  itself["#text"].push(itself);
  refuses(() => schema.fromObject({ a: itself }), "TOO_DEEP");
});
