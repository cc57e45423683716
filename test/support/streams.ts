import { Writer } from "../../src/index.js";

/** All the bytes of a stream. */
export async function bytesOf(readable) {
  const chunks = [];
  for await (const chunk of readable) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** The bytes that a `Writer` gives for `calls`, once closed. */
export async function written(calls, options) {
  const chunks = [];
  const writer = new Writer((chunk) => void chunks.push(chunk), options);
  await calls(writer);
  await writer.close();
  return Buffer.concat(chunks);
}

/** All that an async iterable yields. */
export async function all(iterable) {
  const values = [];
  for await (const value of iterable) values.push(value);
  return values;
}

/** A string or bytes in pieces, whose sizes go round `sizes`. */
export function cut(whole, ...sizes) {
  const pieces = [];
  for (let at = 0; at < whole.length; at += pieces.at(-1).length)
    pieces.push(whole.slice(at, at + sizes[pieces.length % sizes.length]));
  return pieces;
}
