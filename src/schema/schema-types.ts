import { checkOptions, STRING, wrongType } from "../base/arguments.js";
import { refuseTopKey, topDeclaration } from "./binding/key-names.js";
import { topKeys } from "./binding/shape.js";
import { TypePrinter } from "./binding/type-printer.js";
import type { ElementDeclaration } from "./components/components.js";
import { Schema } from "./schema.js";

/** Options for `schemaTypes`. */
export interface SchemaTypesOptions {
  /** The keys of the top elements. Default: the global elements of the files that were named. */
  roots?: readonly string[] | undefined;
}

/** The text of a TypeScript module with the types of a schema's data. It exports `Types`, for `Schema.load<Types>(...)`. */
// biome-ignore lint/suspicious/noExplicitAny: the schema may have types already
export function schemaTypes(schema: Schema<any>, options?: SchemaTypesOptions): string {
  if (!(schema instanceof Schema)) wrongType("The schema", "a Schema", schema);
  checkOptions(options, {
    roots: [(value) => Array.isArray(value) && value.every(STRING[0]), "an array of names"],
  });
  const components = schema._components;
  const keys = topKeys(components);
  const declarationOfRoot = (root: string): ElementDeclaration =>
    topDeclaration(components, root, new Map()) ?? refuseTopKey(components, "roots", root);
  // A file that only imports others has no elements of its own.
  const roots = new Set(
    options?.roots?.map(declarationOfRoot) ?? (components.roots.length ? components.roots : keys.values()),
  );
  return new TypePrinter(components).module(
    [...keys].filter(([, declaration]) => roots.has(declaration) && !declaration.isAbstract),
  );
}
