// Two generated schemas and data for them: invoices with long names in three namespaces, and payments that are full of patterns.

const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema" elementFormDefault="qualified"';
const uri = (name) => `urn:example:names:specification:trade:schema:xsd:${name}-2`;
export const PREFIXES = { "": uri("Invoice"), grp: uri("CommonGroups"), fld: uri("CommonFields") };

const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const lines = (list) => list.join("\n");

/** The value and the attributes of each kind of field. A field's name ends in its kind. */
const KINDS = {
  Amount: ["decimal", "currencyID!", "currencyListVersionID"],
  Quantity: ["decimal", "unitCode", "unitCodeListID", "unitCodeListAgencyID"],
  Identifier: ["normalizedString", "schemeID", "schemeName", "schemeAgencyID", "schemeVersionID"],
  Code: ["normalizedString", "listID", "listName", "listAgencyID", "listVersionID", "languageID"],
  Text: ["string", "languageID"],
  Date: ["date"],
  Percent: ["decimal"],
  Indicator: ["boolean"],
};

/** The members that the invoices use. `!` marks a required one, and `*` one that repeats. */
const GROUPS = {
  Invoice:
    "DocumentIdentifier! IssueDate! PaymentDueDate InvoiceTypeCode NoteText* DocumentCurrencyCode SupplierParty! CustomerParty! PayableAmount! InvoiceLine!*",
  SupplierParty: "EndpointIdentifier RegistrationNameText PostalAddress",
  CustomerParty: "EndpointIdentifier RegistrationNameText PostalAddress",
  PostalAddress: "StreetNameText CityNameText PostalZoneText CountryIdentificationCode",
  InvoiceLine:
    "LineIdentifier! InvoicedQuantity LineExtensionAmount! FreeOfChargeIndicator TradeItem! UnitPrice",
  TradeItem: "DescriptionText* ItemNameText SellersItemIdentification ClassifiedTaxCategory*",
  SellersItemIdentification: "ItemIdentifier!",
  ClassifiedTaxCategory: "CategoryIdentifier TaxRatePercent TaxScheme!",
  TaxScheme: "SchemeIdentifier",
  UnitPrice: "PriceAmount! BaseQuantity",
};

function file(name, imports, body) {
  const declarations = Object.entries(PREFIXES).map(
    ([prefix, each]) => `xmlns${prefix && `:${prefix}`}="${each}"`,
  );
  const head = imports.map((each) => `  <xs:import namespace="${uri(each)}" schemaLocation="${each}.xsd"/>`);
  return [
    `${name}.xsd`,
    lines([
      `<xs:schema ${XS} targetNamespace="${uri(name)}" ${declarations.join(" ")}>`,
      ...head,
      ...body,
      "</xs:schema>",
    ]),
  ];
}

function extension(name, base, attributes = []) {
  const uses = attributes.map(
    (each) =>
      `        <xs:attribute name="${each.replace("!", "")}" type="xs:normalizedString" use="${each.endsWith("!") ? "required" : "optional"}"/>\n`,
  );
  return `  <xs:complexType name="${name}Type">\n    <xs:simpleContent>\n      <xs:extension base="${base}">\n${uses.join("")}      </xs:extension>\n    </xs:simpleContent>\n  </xs:complexType>`;
}

/** The files of the invoices' schema by name, about 450 KB. As in real ones, an invoice uses few of the declarations. */
export function invoiceSchema() {
  const kinds = Object.keys(KINDS);
  const spare = range(990, (i) => `Additional${i}${kinds[i % kinds.length]}`);
  const groups = { ...GROUPS };
  for (let i = 0; i < 110; i++)
    groups[`AdditionalGroup${i}`] = `${spare[i]} ${spare[i + 110]} ${spare[i + 220]} TaxScheme*`;
  const fields = new Set(spare);
  let turn = 0;
  const reference = (member) => {
    const name = member.replace(/[!*]/g, "");
    if (!groups[name]) fields.add(name);
    return `      <xs:element ref="${groups[name] ? "grp" : "fld"}:${name}" minOccurs="${+member.includes("!")}" maxOccurs="${member.includes("*") ? "unbounded" : 1}"/>`;
  };
  const group = (name, prefix) => {
    const members = groups[name]
      .split(" ")
      .flatMap((each) => [each, ...range(3, () => spare[330 + (turn++ % 430)])]);
    return `  <xs:element name="${name}" type="${prefix}${name}Type"/>\n  <xs:complexType name="${name}Type">\n    <xs:sequence>\n${lines(members.map(reference))}\n    </xs:sequence>\n  </xs:complexType>`;
  };
  const field = (name) =>
    `  <xs:element name="${name}" type="fld:${name}Type"/>\n${extension(name, `fld:${kinds.find((kind) => name.endsWith(kind))}Type`)}`;
  return Object.fromEntries([
    file("Invoice", ["CommonGroups", "CommonFields"], [group("Invoice", "")]),
    file(
      "CommonGroups",
      ["CommonFields"],
      Object.keys(groups)
        .slice(1)
        .map((name) => group(name, "grp:")),
    ),
    file(
      "CommonFields",
      [],
      [
        ...kinds.map((kind) => extension(kind, `xs:${KINDS[kind][0]}`, KINDS[kind].slice(1))),
        ...[...fields].map(field),
      ],
    ),
  ]);
}

/** The data of an invoice. With `prefixed`, its keys suit the plain `fromObject`. */
export function invoice(number, lineCount, prefixed = false) {
  const euros = (cents) => ({ "@currencyID": "EUR", "#text": (cents / 100).toFixed(2) });
  const party = (name) => ({
    EndpointIdentifier: { "@schemeID": "0088", "#text": `730001${number}` },
    RegistrationNameText: name,
    PostalAddress: {
      StreetNameText: `Mühlenweg ${number}`,
      CityNameText: "Köln",
      PostalZoneText: "50667",
      CountryIdentificationCode: "DE",
    },
  });
  const line = (i) => ({
    LineIdentifier: `${i + 1}`,
    InvoicedQuantity: { "@unitCode": "C62", "#text": `${1 + (i % 7)}` },
    LineExtensionAmount: euros((1 + (i % 7)) * (199 + i + number)),
    FreeOfChargeIndicator: "false",
    TradeItem: {
      DescriptionText: `Black tea in a tin of ${i + number} grams`,
      ItemNameText: `Tea ${i}`,
      SellersItemIdentification: { ItemIdentifier: `T-${number}-${i}` },
      ClassifiedTaxCategory: {
        CategoryIdentifier: "S",
        TaxRatePercent: "19",
        TaxScheme: { SchemeIdentifier: "VAT" },
      },
    },
    UnitPrice: { PriceAmount: euros(199 + i + number) },
  });
  const data = {
    DocumentIdentifier: `2026-${number}`,
    IssueDate: "2026-03-01",
    PaymentDueDate: "2026-03-31",
    InvoiceTypeCode: "380",
    NoteText: "Terms & conditions apply",
    DocumentCurrencyCode: "EUR",
    SupplierParty: party("Tea & Co"),
    CustomerParty: party(`Customer ${number}`),
    PayableAmount: euros(number * 100),
    InvoiceLine: range(lineCount, line),
  };
  return JSON.parse(JSON.stringify({ Invoice: data }), prefixed ? withPrefixes : undefined);
}

function withPrefixes(key, value) {
  if (key === "" || typeof value !== "object" || Array.isArray(value)) return value;
  const entries = Object.entries(value).map(([name, each]) => [
    /^[@#]/.test(name) ? name : `${GROUPS[name] ? "grp" : "fld"}:${name}`,
    each,
  ]);
  const declarations = Object.entries(PREFIXES).map(([prefix, each]) => [
    `@xmlns${prefix && `:${prefix}`}`,
    each,
  ]);
  return Object.fromEntries(key === "Invoice" ? [...declarations, ...entries] : entries);
}

/** Each field of a payment, with its pattern and its value. */
const PAYMENT = {
  Reference: ["[A-Za-z0-9/\\-?:().,'+ ]{1,35}", (i) => `INV/2026/${i}`],
  Uuid: [
    "[a-f0-9]{8}-[a-f0-9]{4}-4[a-f0-9]{3}-[89ab][a-f0-9]{3}-[a-f0-9]{12}",
    (i) => `${(2 ** 31 + i).toString(16)}-1c2d-4e3f-8a4b-5c6d7e8f9a0b`,
  ],
  Amount: ["\\d{1,11}\\.\\d{2}", (i) => (i / 7).toFixed(2)],
  Currency: ["[A-Z]{3,3}", () => "EUR"],
  Name: ["(\\p{IsBasicLatin}|\\p{IsLatin-1Supplement}){1,80}", (i) => `Müller & Söhne ${i}`],
  Account: ["[A-Z]{2,2}[0-9]{2,2}[a-zA-Z0-9]{1,30}", (i) => `DE8937040044${1e9 + i}`],
  Bank: ["[A-Z]{6,6}[A-Z2-9][A-NP-Z0-9]([A-Z0-9]{3,3}){0,1}", () => "COBADEFFXXX"],
  Phone: ["\\+[0-9]{1,3}-[0-9()+\\-]{1,30}", (i) => `+49-221-${i}`],
};

/** The file of the payments' schema. */
export function paymentSchema() {
  const fields = Object.entries(PAYMENT).map(
    ([name, [pattern]]) =>
      `<xs:element name="${name}"><xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="${pattern}"/></xs:restriction></xs:simpleType></xs:element>`,
  );
  const holder = (name, occurs, content) =>
    `<xs:element name="${name}"${occurs}><xs:complexType><xs:sequence>${content}</xs:sequence></xs:complexType></xs:element>`;
  return Object.fromEntries([
    file(
      "Payments",
      [],
      [holder("Payments", "", holder("Payment", ' maxOccurs="unbounded"', lines(fields)))],
    ),
  ]);
}

/** The data of a file of payments. */
export function payments(number, count) {
  const payment = (i) =>
    Object.fromEntries(Object.entries(PAYMENT).map(([name, [, value]]) => [name, value(number * count + i)]));
  return { Payments: { Payment: range(count, payment) } };
}
