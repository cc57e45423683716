// XPath expressions of every type. They leave out what libxml2 answers otherwise than the recommendation.
import fc from "fast-check";
import { mostly, pick } from "./arbitraries.js";

const text = (strings, ...parts) => fc.tuple(...parts).map((values) => String.raw(strings, ...values));
const AXES =
  "child descendant descendant-or-self self parent ancestor ancestor-or-self following-sibling preceding-sibling following preceding".split(
    " ",
  );

const { nodes, string, number, boolean } = fc.letrec((tie) => {
  const [nodes, string, number, boolean] = ["nodes", "string", "number", "boolean"].map(tie);
  const some = (simple, ...others) =>
    fc.oneof({ maxDepth: 3, depthIdentifier: "expression" }, simple, ...others);
  const any = fc.oneof(nodes, string, number, boolean);
  const test = pick(
    "*",
    "*",
    "a",
    "b",
    "p:c",
    "p:*",
    "d:a",
    "node()",
    "text()",
    "comment()",
    "processing-instruction()",
    "processing-instruction('pi')",
  );
  const plainStep = fc.oneof(test, text`${pick(...AXES)}::${test}`);
  const predicate = text`[${fc.oneof(pick(1, 2, "last()", "last() - 1", "position() < 3", "position() > 1", "@k"), any)}]`;
  const step = some(
    mostly(plainStep, pick(".", ".."), 6),
    text`${plainStep}${predicate}`,
    text`${plainStep}${predicate}${predicate}`,
  );
  const path = (step) =>
    fc
      .tuple(
        pick("", "", "/", "//", "//", ".//"),
        fc.array(text`${step}${pick("/", "/", "//")}`, { maxLength: 2 }),
        step,
      )
      .map((parts) => parts.flat().join(""));
  const attribute = pick("@*", "@k", "@n", "@p:k", "@n/..", "@*[2]", "@k/ancestor::*[1]");
  // Only whole numbers are printed alike.
  const printable = fc.oneof(nodes, string, boolean, text`count(${nodes})`);
  return {
    nodes: some(
      fc.oneof(path(plainStep), attribute),
      path(step),
      text`${path(step)}/${attribute}`,
      text`(${nodes} | ${nodes})`,
      text`(${nodes})${predicate}`,
      text`(${nodes})/self::*/${step}`,
    ),
    string: some(
      pick("''", "'v'", "'text'", '" 2 "', "'é🚀'", "'1'", "name()", "string()"),
      text`string(${printable})`,
      text`${pick("name", "local-name", "namespace-uri", "normalize-space")}(${nodes})`,
      text`${pick("concat", "substring-before", "substring-after")}(${printable}, ${printable})`,
      text`substring(${string}, ${number})`,
      text`substring(${string}, ${number}, ${number})`,
      text`translate(${string}, ${string}, ${string})`,
    ),
    number: some(
      pick("0", "1", "2", "1.5", ".5", "3."),
      text`${pick("count", "sum")}(${nodes})`,
      text`string-length(${printable})`,
      text`${pick("floor", "ceiling", "round")}(${number})`,
      text`number(${fc.oneof(boolean, pick("@n", "' 2 '", "'x'"))})`,
      text`-${number}`,
      text`(${number} ${pick("+", "-", "*", "div", "mod")} ${number} ${pick("+", "-", "*")} ${number})`,
    ),
    boolean: some(
      pick("true()", "false()", "lang('en')"),
      text`${pick("not", "boolean")}(${any})`,
      text`(${any} ${pick("=", "!=", "<", "<=", ">", ">=")} ${any})`,
      text`(${any} ${pick("=", "!=")} ${any})`,
      text`(${any} ${pick("and", "or")} ${any} ${pick("and", "or")} ${any})`,
      text`${pick("contains", "starts-with")}(${printable}, ${printable})`,
    ),
  };
});

/** An expression that uses the prefixes `p` and `d`. */
export const expression = fc
  .oneof({ arbitrary: nodes, weight: 3 }, string, number, boolean)
  // For libxml2, the children of an element do not follow its attributes.
  .filter((each) => !/@.*\)\[.*following::/.test(each));
