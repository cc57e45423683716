import type { Attribute } from "../tree/storage.js";
import { chain, copiesOf } from "./declaration-planner.js";
import type { OutputOptions } from "./options.js";

/** Copies of the attributes from `first` on, in the order that `sortAttributes` gives for `element`. */
export function sorted(
  first: Attribute,
  element: string,
  order: OutputOptions["sortAttributes"],
): Attribute | null {
  let rank = (name: string): string | number => name;
  if (typeof order === "object") {
    const names = order[Object.hasOwn(order, element) ? element : "*"] ?? [];
    const ranks = new Map(names.map((name, index) => [name, index]));
    rank = (name) => ranks.get(name) ?? ranks.get("*") ?? Infinity;
  }
  return chain(
    copiesOf(first).sort((a, b) => {
      const left = rank(a.name.text);
      const right = rank(b.name.text);
      return left < right ? -1 : left > right ? 1 : 0;
    }),
  );
}
