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
