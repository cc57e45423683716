import { fail } from "../base/errors.js";
import { MAX_INPUT, TOKEN_TOO_LARGE } from "../base/limits.js";
import { concatenate } from "../base/unicode.js";
import type { Charset, Encoding } from "./charsets.js";
import type { Decoder, InputCharset } from "./decoders.js";
import { areSame, decodeByPlugIn, decoderFor } from "./decoders.js";

/** As `decoderFor`, for an input that comes in chunks. */
export function chunkDecoderFor(charset: InputCharset): Decoder {
  return charset.plugIn ? plugInDecoder(charset, charset.plugIn) : decoderFor(charset);
}

/** A plug-in decodes only whole texts, so the bytes are cut at a `>`, where every encoding is in its first state. */
function plugInDecoder(charset: Charset, plugIn: Encoding): Decoder {
  const mark = plugIn.encode(">>").slice(plugIn.encode(">").length);
  let held: Uint8Array[] = [];
  let size = 0;
  /** 1 once the held bytes start with a `>` that has been given out. It keeps U+FEFF after it from being taken for a mark. */
  let repeated = 0;
  let nextTry = 0;
  return (bytes, isLast) => {
    held.push(isLast ? bytes : new Uint8Array(bytes));
    size += bytes.length;
    if (size > MAX_INPUT) fail("TOO_LARGE", TOKEN_TOO_LARGE);
    const waiting = { text: "", used: bytes.length, failed: false };
    if (!isLast && (size < nextTry || !mark.some((byte) => byte > 0 && bytes.includes(byte)))) return waiting;
    const all = (held.length === 1 && held[0]) || concatenate(held);
    let end = isLast ? size : size - (size % mark.length);
    while (!isLast && end > 0 && !areSame(all.subarray(end - mark.length, end), mark)) end -= mark.length;
    const whole = all.subarray(0, end);
    const wholeText = plugIn.decode(whole);
    held = [all];
    if (!isLast && !wholeText.endsWith(">")) {
      // The byte was a part of another character. Trying again at each of those would not be linear.
      if (size > 2 ** 16) nextTry = 2 * size;
      return waiting;
    }
    const { text, failed } = decodeByPlugIn(charset, plugIn, whole, wholeText);
    const result = { text: text.slice(repeated), used: bytes.length, failed };
    held = [all.slice(end - mark.length)];
    size -= end - mark.length;
    repeated = 1;
    nextTry = 0;
    return result;
  };
}
