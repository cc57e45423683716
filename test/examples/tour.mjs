// Uses each way in and out once. The browser test and the installed-package test run it too.

const SCHEMA = String.raw`<schema xmlns="http://www.w3.org/2001/XMLSchema">
  <element name="bill"><complexType><sequence>
    <element name="day" type="date"/>
    <element name="sum"><simpleType><restriction base="decimal"><pattern value="\d+\.\d{2}"/></restriction></simpleType></element>
  </sequence></complexType></element>
</schema>`;

export async function tour({
  canonical,
  edit,
  fromObject,
  parse,
  parseFragment,
  records,
  Schema,
  schemaTypes,
  toObject,
  xml,
  xpath,
}) {
  const order = xml`
    <order xmlns="urn:shop" xmlns:p="urn:p" id=${7}>
      ${fromObject({ "p:item": { "@sku": "A1", "#text": "Thé & café" } })}
      <note>${parseFragment("a <b>c</b>")}</note>
    </order>`;
  const saved = order.tostring({ encoding: "windows-1252", pretty: true });
  const edited = edit(saved, (root) => root.find("p:item").after(xml`<p:item>€</p:item>`));
  const document = parse(edited, { dropBlanks: true });
  const results = [
    canonical(document, { algorithm: "exclusive" }),
    xpath(document, "//p:item[last()]").string,
  ];
  for await (const item of records(new Blob([edited]), "p:item[@sku]"))
    results.push(JSON.stringify(toObject(item, { localNames: true })));
  const schema = await Schema.load("bill.xsd", async () => SCHEMA);
  const data = { bill: { sum: 1.5, day: new Date("2026-02-28T23:30Z") } };
  const bill = schema.fromObject(data, { timeZone: "Europe/Berlin" });
  bill.append(bill.find("day"));
  results.push(
    schema.problems(bill)[0].kind,
    JSON.stringify(schema.toObject(schema.validate(schema.sort(bill)))),
    schemaTypes(new Schema(SCHEMA)).includes("export interface Types"),
  );
  return [...results, parse("<a>Q&A</a>", { repair: true }).root.text].join(" ");
}

export const TOUR =
  '<order xmlns="urn:shop" id="7"><p:item xmlns:p="urn:p" sku="A1">Thé &amp; café</p:item>' +
  '<p:item xmlns:p="urn:p">€</p:item><note>a <b>c</b></note></order> € {"item":{"@sku":"A1","#text":"Thé & café"}} ' +
  'order {"bill":{"day":"2026-03-01","sum":"1.50"}} true Q&A';
