import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { comment, Element, parse, Schema, stream, xml } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";
import {
  element,
  holder,
  MANY,
  OPTIONAL,
  restriction,
  schemaOf,
  schemaText,
  sequence,
  XSI,
} from "../../support/schemas.js";
import { bytesOf } from "../../support/streams.js";

const invoices = new Schema(readFileSync(new URL("../../../docs/invoice.xsd", import.meta.url)));
const Line = { Price: { "#text": 1.5, "@currency": "EUR" }, Item: "Tea" };
const HEAD = { IssueDate: "2026-03-01", ID: 17 };
const LINE = '<Line><Item>Tea</Item><Price currency="EUR">1.5</Price></Line>';
const START = '<Invoice xmlns="urn:example:invoice"><ID>17</ID><IssueDate>2026-03-01</IssueDate>';
const invoice = (more, options) => invoices.fromObject({ Invoice: { Line, ...HEAD, ...more } }, options);
const problemsOf = (action) => refusal(action).problems.map(({ kind, path }) => `${kind} ${path}`);

const TYPES = `
  <xs:simpleType name="Ints"><xs:list itemType="xs:int"/></xs:simpleType>
  <xs:simpleType name="Words"><xs:list itemType="xs:token"/></xs:simpleType>
  <xs:simpleType name="When"><xs:union memberTypes="xs:date xs:dateTime"/></xs:simpleType>
  ${restriction("Cents", "xs:decimal", { pattern: "\\d+\\.\\d{2}" })}
  ${restriction("Seconds", "xs:dateTime", { pattern: "[^.]*" })}
  ${restriction("Offset", "xs:dateTime", { pattern: "[^.Z]*" })}
  ${restriction("Bit", "xs:boolean", { pattern: "[01]" })}
  ${restriction("Code", "xs:int", { pattern: "\\d{3}" })}`;
const valueSchema = (type) => schemaOf(TYPES + element("v", type));

describe("fromObject", () => {
  test("the schema gives the order and the namespace", () =>
    expect(`${invoice({ Line: [Line, new Map(Object.entries(Line))] })}`).toBe(
      `${START}${LINE}${LINE}</Invoice>`,
    ));

  const DAY = new Date("2026-03-01");
  const LATE = new Date("2026-02-28T23:30:00.250Z");
  test.each([
    ["xs:string", 1e21, {}, "1000000000000000000000"],
    ["xs:decimal", 1e-7, {}, "0.0000001"],
    ["xs:decimal", { toJSON: () => "1.10" }, {}, "1.10"],
    ["xs:double", -Infinity, {}, "-INF"],
    ["xs:token", " a  b ", {}, " a  b "],
    ["Cents", 1.5, {}, "1.50"],
    ["Cents", 2n, {}, "2.00"],
    ["Cents", 1.005, { format: { Cents: (n) => n.toFixed(2), decimal: String } }, "1.00"],
    ["Code", 7, { format: { "{http://www.w3.org/2001/XMLSchema}integer": (n) => `00${n}` } }, "007"],
    ["Bit", true, {}, "1"],
    ["Ints", [1, null, 2], {}, "1 2"],
    ["xs:base64Binary", Buffer.from("Hi"), {}, "SGk="],
    ["xs:hexBinary", Uint8Array.of(15, 183).buffer, {}, "0FB7"],
    ["xs:date", DAY, {}, "2026-03-01"],
    ["xs:date", LATE, { timeZone: "Europe/Berlin" }, "2026-03-01"],
    ["xs:gYearMonth", DAY, { timeZone: "America/New_York" }, "2026-02"],
    ["xs:dateTime", DAY, {}, "2026-03-01T00:00:00Z"],
    ["xs:dateTime", LATE, { timeZone: "Asia/Kolkata" }, "2026-03-01T05:00:00.250+05:30"],
    ["xs:time", DAY, { timeZone: "America/St_Johns" }, "20:30:00-03:30"],
    ["Seconds", LATE, {}, "2026-02-28T23:30:00Z"],
    ["Offset", LATE, { timeZone: "Europe/Lisbon" }, "2026-02-28T23:30:00+00:00"],
    ["When", LATE, {}, "2026-02-28T23:30:00.250Z"],
    ["When", DAY, {}, "2026-03-01"],
  ])("%s from %o with %o", (type, v, options, text) =>
    expect(valueSchema(type).fromObject({ v }, options).text).toBe(text),
  );

  test.each([
    ["xs:date", LATE, "timeZone"],
    ["Cents", 0.1 + 0.2, "format"],
    ["xs:string", Number.NaN, "Cannot write NaN"],
    ["xs:string", Buffer.from("x"), "base64Binary"],
    ["Words", ["a b"], "white space"],
    ["xs:dateTime", new Date(Number.NaN), "valid Date"],
  ])("%s from %o is a problem", (type, v, advice) =>
    expect(refusal(() => valueSchema(type).fromObject({ v })).problems).toMatchObject([
      { kind: "value", path: "/v", message: expect.stringContaining(advice) },
    ]),
  );

  test("what is left out takes its optional parents along", () => {
    const inner = holder("b", sequence(element("c", "xs:string", OPTIONAL)));
    const amount = holder(
      "m",
      '<xs:simpleContent><xs:extension base="xs:string"><xs:attribute name="u"/><xs:attribute name="v" fixed="1" use="required"/></xs:extension></xs:simpleContent>',
      OPTIONAL,
    );
    const schema = schemaOf(
      holder(
        "r",
        sequence(
          holder("a", sequence(inner), OPTIONAL),
          amount,
          element("n", "xs:int", `${OPTIONAL} nillable="true"`),
        ),
      ),
    );
    const written = (r, options) =>
      schema.fromObject({ r }, options).tostring({ inner: true, fragment: true });
    expect(written({ a: { b: { c: null } }, m: { "@u": "kg", "#text": undefined }, n: null })).toBe(
      '<n xsi:nil="true"/>',
    );
    expect(written({ a: { b: {} }, m: "" })).toBe('<a><b/></a><m v="1"></m>');
    expect(written({ a: { b: { c: "" } }, m: { "@u": "", "#text": "x" } }, { skipEmpty: true })).toBe(
      '<m v="1">x</m>',
    );
  });

  test("repeated groups interleave", () => {
    const pairs = (key) => schemaOf(holder("r", `<xs:sequence ${MANY}>${key}${element("v")}</xs:sequence>`));
    expect(pairs(element("k")).fromObject({ r: { v: [3, 4], k: [1, 2] } }).textContent).toBe("1324");
    const many = Array(2000).fill(1);
    expect(
      pairs(element("k", "xs:int", 'maxOccurs="unbounded"')).fromObject({ r: { k: [1, ...many], v: many } })
        .children,
    ).toHaveLength(4001);
  });

  test.each([null, undefined, "", { "#text": null }])(
    "%j in an array keeps the later entries in their groups",
    (gap) => {
      const schema = schemaOf(
        holder(
          "r",
          `<xs:sequence ${MANY}>${element("k")}${element("v", "xs:string", OPTIONAL)}</xs:sequence>`,
        ),
      );
      const r = { v: [gap, "b", gap, "d"], k: [1, 2, 3, 4, 5] };
      expect(schema.fromObject({ r }, { skipEmpty: true }).textContent).toBe("12b34d5");
      expect(schema.fromObject({ r: { k: [gap, 1], v: ["a"] } }, { skipEmpty: true }).textContent).toBe("1a");
    },
  );

  test.each([
    [{ Line: Promise.resolve([Line]) }, "/Invoice/Line"],
    [{ Line: [Line, Promise.resolve(Line)] }, "/Invoice/Line[2]"],
    [{ Line: [[Line]] }, "/Invoice/Line"],
    [
      { Line: { ...Line, Price: { "#text": 1, "@currency": Promise.resolve("EUR") } } },
      "/Invoice/Line/Price/@currency",
    ],
    [
      { Line: { ...Line, Price: { "#text": Promise.resolve(1), "@currency": "EUR" } } },
      "/Invoice/Line/Price",
    ],
  ])("data that cannot be written is one problem, at its place: %#", (more, path) =>
    expect(problemsOf(() => invoice(more))).toEqual([`value ${path}`]),
  );

  test("of two equally near keys, a slip is for the one that is lacking", () => {
    const lines = [element("Line0", "xs:string", OPTIONAL), element("Line1"), element("Line2")];
    const schema = schemaOf(holder("r", sequence(...lines)));
    expect(refusal(() => schema.fromObject({ r: { Line1: "a", Line3: "b" } })).problems).toMatchObject([
      { message: expect.stringContaining('did you mean "Line2"?') },
    ]);
  });

  test("all problems come at once, with the nearest key", () => {
    const data = JSON.parse(
      '{ "ID": 1, "issuedate": "x", "__proto__": { "a": 1 }, "Line": [{ "Item": "a", "Price": { "currency": "EUR", "#text": 1 } }, {}] }',
    );
    const { problems } = refusal(() => invoices.fromObject({ Invoice: data }));
    expect(problems.map(({ kind, path }) => `${kind} ${path}`)).toEqual([
      "unknown /Invoice/issuedate",
      "unknown /Invoice/__proto__",
      "value /Invoice/IssueDate",
      "unknown /Invoice/Line[1]/Price/currency",
      "missing /Invoice/Line[2]",
      "missing /Invoice/Line[2]",
    ]);
    expect([problems[0].message, problems[3].message]).toEqual([
      expect.stringContaining('"IssueDate"?'),
      expect.stringContaining('"@currency"?'),
    ]);
    expect(problemsOf(() => invoice({ ID: [1, 2] }))).toEqual(["repeated /Invoice/ID[2]"]);
    expect(refusal(() => invoices.fromObject({ invoice: {} })).message).toContain('"Invoice"?');
  });

  test("tolerate lets only its kinds pass", () => {
    expect(`${invoice({ Line: [] }, { tolerate: ["missing"] })}`).toBe(`${START}</Invoice>`);
    expect(`${invoice({ Extra: { a: 1 } }, { tolerate: ["unknown"] }).children.at(-1).name}`).toBe("Extra");
    const lines = [...Array(300).fill({}), { ...Line, Quantity: "x" }];
    expect(problemsOf(() => invoice({ Line: lines }, { tolerate: ["missing"] }))).toEqual([
      "value /Invoice/Line[301]/Quantity",
    ]);
  });

  test.each([
    { format: { Amount: String } },
    { timeZone: "Berlin" },
    { tolerate: ["all"] },
    { format: { AmountType: Number } },
    { root: "Invoice" },
  ])("%o is refused", (options) => refuses(() => invoice({}, options), "INVALID_OPTION"));

  test("an element in the data is placed as it is, and after an error is where it was", () => {
    const home = parse(`<home xmlns="urn:example:invoice">${LINE}</home>`).root;
    const [line] = home.children;
    refusal(() => invoice({ ID: null, Line: line }));
    expect(line.parent).toBe(home);
    const result = invoice({ Line: [line, line] });
    expect([`${result}`, line.parent]).toEqual([`${START}${LINE}${LINE}</Invoice>`, result]);
  });

  test("within makes the items of a stream", async () => {
    const frame = invoice({ Line: undefined }, { tolerate: ["missing"] });
    const items = [1, 2].map(() => invoices.fromObject({ Line }, { within: frame }));
    expect([frame.children.length, items[0].namespace.uri]).toEqual([2, "urn:example:invoice"]);
    expect(`${await bytesOf(stream(frame, { items }))}`).toBe(`${START}${LINE}${LINE}</Invoice>`);
    expect(problemsOf(() => invoices.fromObject({ Line: { Item: "a" } }, { within: frame }))).toEqual([
      "missing /Invoice/Line",
    ]);
  });
});

describe("namespaces", () => {
  const schemaWith = (form) =>
    new Schema([
      schemaText(
        `<xs:import namespace="urn:b"/>${holder("r", sequence(element("q", "xs:QName"), '<xs:element xmlns:b="urn:b" ref="b:x"/>', element("x", "xs:int", `form="${form}"`)))}`,
        "urn:a",
      ),
      schemaText(element("x"), "urn:b").replace("xmlns:t", "xmlns:bee"),
    ]);

  test.each([
    ["qualified", {}, '<r xmlns="urn:a" xmlns:bee="urn:b"><q>n</q><bee:x>1</bee:x><x>2</x></r>'],
    ["qualified", { p: "urn:b" }, '<r xmlns="urn:a" xmlns:p="urn:b"><q>n</q><p:x>1</p:x><x>2</x></r>'],
    [
      "unqualified",
      {},
      '<t:r xmlns:bee="urn:b" xmlns:t="urn:a"><t:q>t:n</t:q><bee:x>1</bee:x><x>2</x></t:r>',
    ],
  ])("%s with %j", (form, namespaces, expected) => {
    const r = { q: "{urn:a}n", "{urn:b}x": "1", [form === "qualified" ? "{urn:a}x" : "x"]: 2 };
    expect(`${schemaWith(form).fromObject({ r }, { namespaces })}`).toBe(expected);
    expect(schemaWith(form).toObject(parse(expected))).toEqual({ r });
  });

  test.each(["@xmlns", "@{}xmlns", "@xmlns:p"])("no wildcard lets %s in", (key) => {
    const schema = new Schema(schemaText(element("r", "xs:anyType"), "urn:a"));
    for (const tolerate of [[], ["unknown"]])
      expect(problemsOf(() => schema.fromObject({ r: { [key]: "urn:z" } }, { tolerate }))).toEqual([
        `unknown /r/${key}`,
      ]);
  });

  test("an element that is left out has no say in the declarations", () => {
    const children = [
      element("q", "xs:QName"),
      `<xs:element xmlns:b="urn:b" ref="b:x" ${OPTIONAL}/>`,
      element("y", "xs:int", `form="unqualified" ${OPTIONAL}`),
    ];
    const schema = new Schema([
      schemaText(`<xs:import namespace="urn:b"/>${holder("r", sequence(...children))}`, "urn:a"),
      schemaText(element("x"), "urn:b"),
    ]);
    expect(
      `${schema.fromObject({ r: { q: "{urn:c}n", x: "", y: { "#text": null } } }, { skipEmpty: true })}`,
    ).toBe('<r xmlns="urn:a" xmlns:ns1="urn:c"><q>ns1:n</q></r>');
  });
});

describe("toObject", () => {
  test("the shape depends on the schema alone", () => {
    const file = `${START.replace(">", ` ${XSI} xsi:schemaLocation="a b">`)}${LINE.replace("<Price", "<Quantity> 02 </Quantity><Price")}</Invoice>`;
    expect(invoices.toObject(parse(file), { root: "Invoice" })).toStrictEqual({
      Invoice: {
        ID: "17",
        IssueDate: "2026-03-01",
        Line: [{ Item: "Tea", Quantity: 2, Price: { "@currency": "EUR", "#text": "1.5" } }],
      },
    });
    expect(problemsOf(() => invoices.toObject(parse(`${START}</Invoice>`)))).toEqual(["missing /Invoice"]);
    expect(problemsOf(() => invoices.toObject(parse("<Order/>"), { root: "Invoice" }))).toEqual([
      "unknown /Order",
    ]);
  });

  test.each([
    ["xs:boolean", " 1", true],
    ["xs:float", "0.1", 0.1],
    ["xs:long", "9007199254740993", "9007199254740993"],
    ["xs:decimal", " 1.50 ", "1.50"],
    ["Code", "007", "007"],
    ["Ints", " 1 2", [1, 2]],
    ["xs:string", " a ", " a "],
  ])("%s", (type, text, v) =>
    expect(valueSchema(type).toObject(new Element("v", { text }))).toStrictEqual({ v }),
  );

  const schema = schemaOf(`
    <xs:complexType name="Base"><xs:attribute name="k"/></xs:complexType>
    <xs:complexType name="Sub"><xs:complexContent><xs:extension base="Base">${sequence(element("s", "xs:int"))}</xs:extension></xs:complexContent></xs:complexType>
    <xs:element name="head" type="xs:int" abstract="true"/><xs:element name="member" substitutionGroup="head"/>
    <xs:element name="r"><xs:complexType mixed="true"><xs:choice ${MANY}>
      ${element("a", "xs:int")}${element("b", "Base", 'nillable="true"')}<xs:element ref="head"/><xs:any namespace="##other" processContents="lax"/>
    </xs:choice><xs:attribute ref="xml:lang"/></xs:complexType></xs:element>`);

  test.each([
    ["<member>1</member><a>2</a>", false, { member: [1], a: [2] }],
    ["<a>1</a><member>2</member>", true, { a: [1], member: [2] }],
    ["<a>1</a><b/><a>2</a>", true, { "#text": [{ a: 1 }, { b: {} }, { a: 2 }] }],
    ["x<a>1</a>", false, { "#text": ["x", { a: 1 }] }],
    ['<b xsi:nil="true"/><b k="1" xsi:nil="true"/>', false, { b: [null, { "@k": "1", "#text": null }] }],
    ['<b xsi:type="Sub"><s>1</s></b>', false, { b: [{ "@xsi:type": "Sub", s: 1 }] }],
    [
      '<p:x xmlns:p="urn:p" p:k="1"><p:y>2</p:y><z/></p:x>',
      false,
      { "{urn:p}x": [{ "@{urn:p}k": "1", "{urn:p}y": "2", z: "" }] },
    ],
  ])("%s goes there and back", (content, ordered, r) => {
    const data = schema.toObject(parse(`<r xml:lang="en" ${XSI}>${content}</r>`), { ordered });
    expect(data).toStrictEqual({ r: { "@xml:lang": "en", ...r } });
    expect(schema.toObject(parse(`${schema.fromObject(data)}`), { ordered })).toStrictEqual(data);
  });

  test("a list under #text takes nodes and elements", () =>
    expect(`${schema.fromObject({ r: { "#text": [1, comment("c"), xml`<a>2</a>`] } })}`).toBe(
      "<r>1<!--c--><a>2</a></r>",
    ));
});
