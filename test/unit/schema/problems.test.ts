import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { cdata, Element, edit, parse, records, Schema, xml } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";
import { element, found, holder, MANY, OPTIONAL, schemaOf, sequence, XSI } from "../../support/schemas.js";

const invoices = new Schema(readFileSync(new URL("../../../docs/invoice.xsd", import.meta.url)));
const LINE = '<i:Line><i:Item>Tea</i:Item><i:Price currency="EUR">1.50</i:Price></i:Line>';
const ID = "<i:ID>1</i:ID>";
const DATE = "<i:IssueDate>2026-03-01</i:IssueDate>";
const GOOD = `<i:Invoice xmlns:i="urn:example:invoice">${ID}${DATE}${LINE}</i:Invoice>`;

test.each([
  [ID + DATE, DATE + ID, "order", "/i:ID", "<i:ID> must come before <i:IssueDate>"],
  [ID + DATE + LINE, DATE + LINE.repeat(30) + ID, "order", "/i:ID", "<i:ID> must come before <i:IssueDate>"],
  [ID, `<i:Status>open</i:Status>${ID}`, "order", "/i:Status", "<i:Status> must come after <i:IssueDate>"],
  [DATE, "", "missing", "", "<i:Invoice> needs <i:IssueDate> before <i:Line>"],
  [' currency="EUR"', "", "missing", "/i:Line/i:Price", "<i:Price> needs the attribute currency"],
  [
    LINE,
    LINE.replaceAll("i:", ""),
    "namespace",
    "/Line",
    '<Line> is in no namespace; it must be in the namespace "urn:example:invoice"',
  ],
  [" currency", " i:currency", "namespace", "/i:Line/i:Price/@i:currency", "it must have no namespace"],
  [DATE, DATE.replaceAll("Date", "Dtae"), "unknown", "/i:IssueDtae", "did you mean <i:IssueDate>?"],
  [DATE, `${DATE}<i:Zzz><i:a/></i:Zzz>`, "unknown", "/i:Zzz", "remove it, or write"],
  [" currency", " curency", "unknown", "/i:Line/i:Price/@curency", "did you mean currency?"],
  [DATE, `${DATE}stray`, "unknown", "", 'The text "stray" has no place'],
  ["Tea", "<b>Tea</b>", "unknown", "/i:Line/i:Item/b", "holds only text"],
  [DATE, DATE.repeat(4), "repeated", "/i:IssueDate[2]", "may come only once"],
  ["2026-03-01", "1.3.2026", "value", "/i:IssueDate", 'is "1.3.2026"; it must be a date, such as 2026-03-01'],
  ["1.50", "", "value", "/i:Line/i:Price", "is empty"],
  ["1.50", "1.505", "value", "/i:Line/i:Price", "at most 2 decimals"],
  ["EUR", "eur", "value", "/i:Line/i:Price/@currency", "match the pattern [A-Z]{3}"],
  [LINE, `<i:Status>payed</i:Status>${LINE}`, "value", "/i:Status", '"open" or "paid"'],
  ["<i:Line>", `<i:Line ${XSI} xsi:type="i:PartyType">`, "type", "/i:Line", "xsi:type must be i:LineType"],
  [ID, `<i:ID ${XSI} xsi:nil="true"/>`, "type", "/i:ID", "cannot be nil"],
])("%s as %s is one problem: %s", (from, to, kind, path, message) => {
  expect(invoices.problems(parse(GOOD.replace(from, to)))).toEqual([
    {
      kind,
      path: `/i:Invoice${path}`,
      message: expect.stringContaining(message),
      element: expect.any(Element),
    },
  ]);
});

test("of two equally near attributes, a slip is for the one that is lacking", () => {
  const uses =
    '<xs:attribute name="x0"/><xs:attribute name="x1" use="required"/><xs:attribute name="x2" use="required"/>';
  expect(schemaOf(holder("r", uses)).problems(xml`<r x1="1" x3="2"/>`)).toMatchObject([
    { message: expect.stringContaining("did you mean x2?") },
  ]);
});

test("checking goes on, in document order and with positions, up to 100", () => {
  const text = GOOD.replace(ID, "")
    .replace("2026-03-01", "x")
    .replace(LINE, `\n${LINE.replace("EUR", "x")}`.repeat(150));
  const document = parse(text, { positions: true });
  const { code, message, problems } = refusal(() => invoices.validate(document));
  expect([code, problems.length]).toEqual(["NOT_VALID", 100]);
  expect(problems.slice(0, 4).map(({ kind, line }) => `${kind} ${line}`)).toEqual([
    "missing 1",
    "value 1",
    "value 2",
    "value 3",
  ]);
  expect(message).toContain("- <i:Invoice> needs <i:ID> before <i:IssueDate> (at line 1, /i:Invoice)");
  expect(document.root.tostring()).toBe(text);
  const good = parse(GOOD);
  expect(invoices.validate(good)).toBe(good);
});

test("an element is judged in its place, or by its global declaration", async () => {
  const paths = [];
  for await (const line of records(GOOD.replace(LINE, LINE + LINE.replace("1.50", "x")), "{*}Line"))
    paths.push(invoices.problems(line).map(({ path }) => path));
  expect(paths).toEqual([[], ["/i:Invoice/i:Line/i:Price"]]);
  const envelope = parse(`<Envelope><Body>${GOOD}</Body></Envelope>`).root;
  expect([
    invoices.problems(envelope.find("Body/*")),
    invoices.problems(envelope.find(".//{*}Line")),
  ]).toEqual([[], []]);
  expect(invoices.problems(envelope).map(({ kind }) => kind)).toEqual(["unknown"]);
});

test("a built tree has the problems of its written form", () => {
  const schema = schemaOf(
    holder(
      "r",
      `${sequence(element("n", "xs:int"), element("q", "xs:QName"))}<xs:anyAttribute processContents="skip"/>`,
    ),
  );
  const root = xml`<r><n/><q>reg:a</q></r>`;
  root.children[0].append("1", cdata("2"), " ");
  Element.registerNamespace("reg", "urn:reg");
  const both = () => [root, parse(`${root}`)].map((each) => schema.problems(each).map(({ path }) => path));
  expect(both()).toEqual([["/r/q"], ["/r/q"]]);
  root.set("reg:k", 1);
  expect(both()).toEqual([[], []]);
  Element.unregisterNamespace("reg");
  refuses(() => schema.problems(xml`<open:r/>`), "UNKNOWN_PREFIX");
});

describe("content", () => {
  const choice = `<xs:choice>${element("a")}${element("b")}</xs:choice>`;
  const any = (more) => `<xs:any ${more}/>`;

  test.each([
    [choice, "<a/><b/>", ["repeated /r/b"], "cannot stand together with <a>"],
    [choice, "", ["missing /r"], "one of <a> or <b>"],
    [`<xs:all>${element("a")}${element("b", "xs:string", OPTIONAL)}</xs:all>`, "<b/><a/>", []],
    [`<xs:all>${element("a")}${element("b")}</xs:all>`, "<b/><b/>", ["missing /r", "repeated /r/b[2]"]],
    [sequence(element("a", "xs:string", 'minOccurs="3" maxOccurs="4"')), "<a/>", ["missing /r"]],
    [
      sequence(element("a", "xs:string", 'maxOccurs="100"')),
      "<a/>".repeat(103),
      ["repeated /r/a[101]"],
      "at most 100 times",
    ],
    [sequence(element("a", "xs:string", OPTIONAL), element("a")), "<a/>", []],
    [sequence(any('processContents="skip"')), "<g>x</g>", []],
    [sequence(any('processContents="lax"')), "<x><g>x</g></x>", ["value /r/x/g"]],
    [sequence(any("")), "<xyz/>", ["unknown /r/xyz"]],
    [
      sequence(any('namespace="##other" processContents="skip"')),
      "<x/>",
      ["unknown /r/x"],
      "an element in some namespace",
    ],
    ["", " ", ["unknown /r"], "must be empty"],
  ])("%s with %s", (model, content, expected, advice = "") => {
    const schema = schemaOf(holder("r", model) + element("g", "xs:int"));
    expect(found(schema, `<r>${content}</r>`)).toEqual(expected);
    expect(schema.problems(parse(`<r>${content}</r>`))[0]?.message ?? "").toContain(advice);
  });
});

test.each([
  ['<pay xsi:type="Card"><sum>1</sum><no/></pay><square/><n xsi:nil="1"/><f/>', []],
  ["<pay><sum>1</sum></pay>", ["type /r/pay"]],
  ['<pay xsi:type="Nope"/>', ["type /r/pay"]],
  ["<shape/>", ["type /r/shape"]],
  ['<n xsi:nil="true">1</n>', ["type /r/n"]],
  ["<f>1.0</f><f>2</f>", ["value /r/f[2]"]],
])("types, groups and nil: %s", (content, expected) => {
  const schema = schemaOf(`
    <xs:complexType name="Pay" abstract="true">${sequence(element("sum", "xs:int"))}</xs:complexType>
    <xs:complexType name="Card"><xs:complexContent><xs:extension base="Pay">${sequence(element("no"))}</xs:extension></xs:complexContent></xs:complexType>
    <xs:element name="shape" abstract="true"/><xs:element name="square" substitutionGroup="shape"/>
    ${holder("r", `<xs:choice ${MANY}>${element("pay", "Pay")}<xs:element ref="shape"/>${element("n", "xs:int", 'nillable="true"')}${element("f", "xs:decimal", 'fixed="1"')}</xs:choice>`)}`);
  expect(found(schema, `<r ${XSI}>${content}</r>`)).toEqual(expected);
});

describe("identity", () => {
  const constraint = (kind, name, selector, more = "") =>
    `<xs:${kind} name="${name}" ${more}><xs:selector xpath="${selector}"/><xs:field xpath="@n"/></xs:${kind}>`;
  const attributes =
    '<xs:attribute name="n" type="xs:decimal"/><xs:attribute name="id" type="xs:ID"/><xs:attribute name="to" type="xs:IDREFS"/>';
  const schema = schemaOf(
    `<xs:element name="r"><xs:complexType><xs:choice ${MANY}>${holder("item", attributes)}${holder("ref", attributes)}</xs:choice></xs:complexType>
    ${constraint("key", "k", ".//item")}${constraint("keyref", "kr", "ref", 'refer="k"')}</xs:element>`,
  );

  test.each([
    ['<ref n="1.0" to="a"/><item n="01" id="a"/>', [], ""],
    ['<item n="1"/><item n="1.0"/>', ["identity /r/item[2]"], '"1.0" of /r/item[1]'],
    [
      '<ref n="2"/><item n="1"/><ref id="!"/>',
      ["identity /r/ref[1]", "value /r/ref[2]/@id"],
      'refers to @n "2"',
    ],
    ["<item/>", ["identity /r/item"], "needs @n"],
    ['<item n="x"/><ref n="1"/>', ["value /r/item/@n"], ""],
    ['<ref id="a"/><ref id="a"/>', ["identity /r/ref[2]/@id"], '"a" of /r/ref[1]'],
    ['<ref to="b"/>', ["identity /r/ref/@to"], 'the ID "b"'],
  ])("%s", (content, expected, advice) => {
    expect(found(schema, `<r>${content}</r>`)).toEqual(expected);
    expect(schema.problems(parse(`<r>${content}</r>`))[0]?.message ?? "").toContain(advice);
  });

  test("a reference out of a part is no problem", () =>
    expect(schema.problems(parse('<r><ref n="5" to="b"/></r>').root.children[0])).toEqual([]));
});

describe("sort", () => {
  const sorted = (model, content) =>
    schemaOf(holder("r", model))
      .sort(parse(`<r>${content}</r>`).root)
      .tostring({ inner: true });
  const ab = sequence(element("a", "xs:string", MANY), element("b"));

  test.each([
    [ab, "<!--1--><b/><a>1</a><!--2--><a>2</a><!--3-->", "<a>1</a><!--2--><a>2</a><!--1--><b/><!--3-->"],
    [ab, "<b/>text<a/>", "<b/>text<a/>"],
    [ab, "<b/><x/><a/>", "<a/><b/><x/>"],
    [`<xs:choice ${MANY}>${element("a")}${element("b")}</xs:choice>`, "<b/><a/><b/>", "<b/><a/><b/>"],
    [
      `<xs:sequence ${MANY}>${element("k")}${element("v")}</xs:sequence>`,
      "<v>1</v><v>2</v><k/><k/>",
      "<k/><v>1</v><k/><v>2</v>",
    ],
    [sequence(element("a", "xs:string", OPTIONAL), element("b"), element("a")), "<a/><b/>", "<b/><a/>"],
    [sequence(element("a"), element("b"), element("c")), "<c/><a/>", "<a/><c/>"],
  ])("%s with %s", (model, content, expected) => expect(sorted(model, content)).toBe(expected));

  test("works below the top, and inside edit", () => {
    const file = (...lines) =>
      `<i:Invoice xmlns:i="urn:example:invoice">\n  ${lines.join("\n  ")}\n</i:Invoice>`;
    const swapped = LINE.replace(/(<i:Item>.*Item>)(.*Price>)/, "$2$1");
    expect(edit(file(swapped, "<!-- day -->", DATE, ID), (root) => invoices.sort(root))).toBe(
      file(ID, "<!-- day -->", DATE, LINE),
    );
  });
});
