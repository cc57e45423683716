import { expect, test } from "vitest";
import { Element } from "../../../src/index.js";
import { refusal } from "../../support/errors.js";
import { element, restriction, schemaOf } from "../../support/schemas.js";

/** Asserts which of the texts, with `|` between them, are valid for the type `T`. */
function expectVerdicts(types, good, bad) {
  const schema = schemaOf(types + element("v", "T"));
  const isValid = (text) =>
    schema.problems(new Element("v", { text }).registerNamespace("p", "urn:p")).length === 0;
  expect(good.split("|").filter((text) => !isValid(text))).toEqual([]);
  expect(bad.split("|").filter(isValid)).toEqual([]);
}

test.each([
  ["boolean", "true| 0 |1", "True|yes|"],
  ["decimal", "1|-.5|+1.|007.10", "1e3|.|+|1,5|"],
  ["double", "1e3|-INF|NaN|.5E-2", "+INF|Infinity|1e|0x1"],
  ["int", "2147483647|-0", "2147483648|1.0"],
  ["unsignedLong", "18446744073709551615", "18446744073709551616|-1"],
  [
    "date",
    "2024-02-29|2026-03-01Z|-0044-03-15|12026-01-01+14:00",
    "2026-02-29|0000-01-01|2026-3-1|02026-01-01|2026-01-01+14:01",
  ],
  [
    "dateTime",
    "2026-03-01T24:00:00|2026-03-01T10:00:00.123456789-05:00",
    "2026-03-01T24:00:01|2026-03-01T10:00|2026-03-01 10:00:00",
  ],
  ["time", "23:59:59.5Z", "23:60:00|1:00:00"],
  ["gYearMonth", "2026-03", "2026-13"],
  ["gMonthDay", "--02-29", "--02-30"],
  ["gDay", "---31", "---32"],
  ["duration", "P1Y|-PT0.5S|P1DT2H", "P|PT|P1DT|P1S|P-1D"],
  ["hexBinary", "0fB7|", "F|GG"],
  ["base64Binary", "SGk=|SG\n k=|", "SGk|SGl=|=AAA"],
  ["anyURI", "a b|urn:x|#f|", "%zz|a#b#c|1:a"],
  ["QName", "p:a|a", "q:a|p:|1"],
  ["language", "en|de-CH-1996", "en_GB|toolonglanguage|"],
  ["NCName", "é-1", "a:b|1a|{u}a"],
  ["NMTOKENS", "1 a:b", "|a,b"],
])("the built-in type %s", (name, good, bad) => expectVerdicts(restriction("T", `xs:${name}`), good, bad));

test.each([
  ["string", { length: 2 }, "🚀🚀|a ", "🚀|abc"],
  ["string", { minLength: 2 }, "ab|🚀🚀", "🚀|a"],
  ["token", { maxLength: 3, minLength: 1 }, " a \n b ", "abcd|  "],
  ["base64Binary", { length: 2 }, "SGk=", "SGkh"],
  ["decimal", { totalDigits: 4, fractionDigits: 2 }, "12.3400|0012.30", "123.45|1.234"],
  ["decimal", { maxExclusive: "0.10000000000000000001" }, "0.1|-5", "0.10000000000000000001"],
  ["decimal", { enumeration: ["1.5", "2"] }, "1.50|+2.0", "1.51"],
  ["float", { minInclusive: 0 }, "0|INF", "NaN|-1e-3"],
  [
    "dateTime",
    { minInclusive: "2026-03-01T12:00:00Z" },
    "2026-03-01T13:00:00+01:00|2026-03-02T02:00:01",
    "2026-03-01T12:59:59+01:00|2026-03-01T20:00:00",
  ],
  ["duration", { maxInclusive: "P1M" }, "P27D|P1M", "P30D|P32D"],
  ["string", { pattern: ["a+", "b+"] }, "aa|b", "ab|"],
  ["string", { pattern: "^\\d{2,3}$" }, "^١٢$", "12"],
  [
    "string",
    { pattern: "[\\p{L}-[a-z]]\\P{IsBasicLatin}\\i\\c\\s\\w." },
    "Aé_- x🚀",
    "aé_- xx|AA_- xx|Aé_- x\n",
  ],
  ["string", { pattern: "[a-c-][+\\-][^\\S\\t]" }, "-- |a+ ", "d+ |a+\t"],
  ["string", { pattern: "(a{2,3}b?){2}" }, "aaaa|aaabaab", "aaa|aaaaaaa"],
])("%s with %j", (base, facets, good, bad) =>
  expectVerdicts(restriction("T", `xs:${base}`, facets), good, bad),
);

test("the patterns of each step of a derivation must all match", () => {
  expectVerdicts(
    restriction("B", "xs:string", { pattern: "a.*" }) + restriction("T", "B", { pattern: ".*z" }),
    "abz",
    "ab|bz",
  );
});

test("lists and unions", () => {
  const union = '<xs:simpleType name="U"><xs:union memberTypes="xs:int xs:date"/></xs:simpleType>';
  const list = '<xs:simpleType name="L"><xs:list itemType="U"/></xs:simpleType>';
  expectVerdicts(union + list + restriction("T", "L", { maxLength: 2 }), "|1\n2026-03-01", "1 2 3|1 x");
  expectVerdicts(union + restriction("T", "U", { enumeration: "1" }), "01", "2");
});

test.each([
  "(",
  "a)",
  "[]",
  "[a",
  "[b-a]",
  "a**",
  "a*?",
  "(?:a)",
  "\\b",
  "\\",
  "a{2,1}",
  "a{,1}",
  "\\p{Nope}",
  "\\p",
  "[a-\\d]",
  "[a-[b]c]",
])("the pattern %s is refused", (pattern) =>
  expect(refusal(() => schemaOf(restriction("T", "xs:string", { pattern })))).toMatchObject({
    code: "INVALID_SCHEMA",
    line: 1,
  }),
);
