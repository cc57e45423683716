import { fail } from "../base/errors.js";
import { type Bytes, codePointAt, concatenate } from "../base/unicode.js";
import type { Charset } from "../encodings/charsets.js";
import { reference } from "../output/escaping.js";

/** Encodes the next chunk. `inMarkup` says that it ends where no reference can stand. */
export type ChunkEncoder = (text: string, inMarkup: boolean) => Bytes;

/** An encoder whose chunks read back as one text, if `charset` is a plug-in. The built-in ones need none. */
export function chunkEncoder({ name, encode, plugIn }: Charset): ChunkEncoder | undefined {
  if (!plugIn || !encode) return undefined;
  const hasState = (character: string): boolean =>
    plugIn.encode(character + character).length !== 2 * plugIn.encode(character).length;
  if (hasState("<")) {
    fail(
      "UNSUPPORTED_ENCODING",
      `The plug-in for ${name} starts each result with a mark, which every chunk would repeat; turn its mark off and use the bom option`,
    );
  }
  let held = "";
  let lastText = "";
  let lastBytes: Uint8Array = new Uint8Array();
  return (chunk, inMarkup) => {
    let text = held + chunk;
    held = "";
    const last = Array.from(text.slice(-2)).pop() ?? "";
    // A chunk must end in the first state: readers of ISO-2022-JP refuse a shift that follows a shift.
    if (hasState(last)) {
      if (inMarkup) [held, text] = [text, ""];
      else text = text.slice(0, -last.length) + reference(codePointAt(last, 0));
    }
    const bytes = encode(text);
    if (!plugIn.decode(concatenate([lastBytes, bytes])).endsWith((lastText + text).replace(/^\uFEFF/, ""))) {
      fail("UNENCODABLE", `Encoding ${name} does not read back across chunks; write it with tostring()`);
    }
    // A copy, since the sink owns what it is given.
    if (text) [lastText, lastBytes] = [text, bytes.slice()];
    return bytes;
  };
}
