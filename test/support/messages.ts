import { expect, test } from "vitest";

/** Tests that advice works. A row is a way out that a message names, a call that gets the message, the call that follows it, and its result. */
export function follow(rows) {
  test.each(rows)("%s", async (advice, refused, followed, expected) => {
    await expect((async () => `${await refused()}`)()).rejects.toThrow(advice);
    expect(`${await followed()}`.replace(/^<\?xml .*?\?>/, "")).toBe(expected);
  });
}

/** A row whose two calls differ only in one argument. */
export const swap = (advice, call, bad, good, expected) => [
  advice,
  () => call(bad),
  () => call(good),
  expected,
];
