import fc from "fast-check";
import { pick } from "./arbitraries.js";

const TOKENS = [
  ..."<>&;'\"=/!?-[]#%:()|* \n\rx1\0é🚀",
  "<!--",
  "-->",
  "]]>",
  "<![CDATA[",
  "<a>",
  "</a>",
  "&#",
  "xmlns",
  "xml",
  " k='1'",
];

/** The faults that `repair` is for. */
export const FAULTS = [
  "&",
  "&nbsp;",
  "&own;",
  "&#1;",
  "&#55357;",
  "&#56832;",
  "< ",
  "<3",
  "]]>",
  "\x0B",
  "\uFEFF",
  "\uD83D",
  " u:k='1'",
];

/** A text of `documents` in which up to `most` places are cut out or take one of `tokens`. */
export function mutated(documents, tokens = TOKENS, most = 2) {
  const mutation = fc.tuple(fc.nat(100_000), pick(0, 0, 1, 1, 4), fc.oneof(fc.constant(""), pick(...tokens)));
  return fc
    .tuple(documents, fc.array(mutation, { maxLength: most }))
    .map(([document, mutations]) =>
      mutations.reduce(
        (text, [at, length, token]) =>
          text.slice(0, at % (text.length + 1)) + token + text.slice((at % (text.length + 1)) + length),
        document,
      ),
    );
}
