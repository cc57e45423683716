const numbered = (stem, numbers) => numbers.map((number) => `${stem}${number}`);

/** The IANA names of the built-in encodings that take one byte for a character. */
export const SINGLE_BYTE = [
  "US-ASCII",
  ...numbered("ISO-8859-", [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 13, 14, 15]),
  ...numbered("windows-125", [0, 1, 2, 3, 4, 5, 6, 7, 8]),
  "KOI8-R",
  "KOI8-U",
];

/** The IANA names of the other built-in encodings. */
export const UNICODE = ["UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "UTF-32LE", "UTF-32BE"];

/** Every character that any single-byte encoding has, and more, each apart so that no decoder joins two. */
export const SAMPLE = `${Array.from({ length: 0x2600 }, (_, i) => String.fromCharCode(32 + i)).join(" ")} 🚀`;
