/** Adds to a cache. Keys can come from data, so it is bounded in both their count and their length, and they must be `interned`. */
export function remember<T>(cache: Map<string, T>, key: string, value: T, most: number, longest = 256): void {
  if (cache.size >= most) cache.clear();
  if (key.length <= longest) cache.set(key, value);
}

/** An equal string that V8 compares by address, and that keeps no longer string alive as a slice would. */
export function interned(text: string): string {
  // Without a prototype the object is a plain table, and a new key makes no hidden class.
  return text && (Object.keys({ __proto__: null, [text]: 0 })[0] as string);
}
