import { invalidOption } from "../base/arguments.js";
import { interned, remember } from "../base/caches.js";
import { fail, show } from "../base/errors.js";
import { Dialect, type ObjectOptions } from "./object-keys.js";

/** The options that decide the keys. */
type KeyOptions = Pick<ObjectOptions, "attributePrefix" | "attributesKey" | "textKey">;

/** Makes the keys of `toObject` from names, and refuses those that `fromObject` would not read as the same name. */
export class KeyMaker {
  readonly text: string;
  readonly #dialect: Dialect;
  readonly #elements = new Map<string, string>();
  readonly #attributes = new Map<string, string>();

  constructor({ attributePrefix, attributesKey, textKey }: KeyOptions) {
    // With `names`, a key that looks like another library's is a name like any other.
    this.#dialect = new Dialect({ attributePrefix, attributesKey, textKey, names: String });
    this.text = this.#dialect.textKey;
    if (this.text === attributesKey) invalidOption("textKey", "another key than attributesKey", textKey);
  }

  element(name: string): string {
    return (
      this.#elements.get(name) ??
      this.#learn(this.#elements, name, name, () => this.#dialect.key(name).role === "element")
    );
  }

  attribute(name: string): string {
    const known = this.#attributes.get(name);
    if (known !== undefined) return known;
    const dialect = this.#dialect;
    const { attributesKey, attributePrefix = attributesKey === undefined ? "@" : "" } = dialect.options;
    const key = attributePrefix + name;
    // Without a prefix or a group, the caller has chosen an object that does not tell attributes from elements.
    return this.#learn(this.#attributes, name, key, () =>
      attributesKey === undefined
        ? attributePrefix === ""
          ? key !== this.text
          : dialect.key(key).role === "attribute"
        : dialect.attributeHeader(key).name.text === name,
    );
  }

  #learn(keys: Map<string, string>, name: string, key: string, readsBack: () => boolean): string {
    let isRight = false;
    try {
      isRight = readsBack();
    } catch {
      // Without its prefix, the key is no name.
    }
    if (!isRight) {
      fail(
        "INVALID_DATA",
        `The key ${show(key)} would not read back as the name ${name}; set attributePrefix, attributesKey or textKey to another mark, or rename it first`,
      );
    }
    const own = interned(key);
    remember(keys, name, own, 4096);
    return own;
  }
}

/** Kept between calls, since small documents have the same names over and over. */
let last: [options: KeyOptions, maker: KeyMaker] | undefined;

/** The maker of keys for these options. */
export function keyMakerFor({ attributePrefix, attributesKey, textKey }: KeyOptions): KeyMaker {
  const [old] = last ?? [];
  if (
    !last ||
    old?.attributePrefix !== attributePrefix ||
    old?.attributesKey !== attributesKey ||
    old?.textKey !== textKey
  ) {
    const options = { attributePrefix, attributesKey, textKey };
    last = [options, new KeyMaker(options)];
  }
  return last[1];
}
