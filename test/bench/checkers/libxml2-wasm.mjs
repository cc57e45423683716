import { readFileSync } from "node:fs";
import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { xmlRegisterFsInputProviders } from "libxml2-wasm/lib/nodejs.mjs";

export function load(path) {
  xmlRegisterFsInputProviders();
  const validator = XsdValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(path), { url: path }));
  const bytes = (input) => {
    const document = XmlDocument.fromBuffer(input);
    validator.validate(document);
    document.dispose();
  };
  return { bytes, tree: (root) => bytes(root.tostring({ encoding: "utf-8" })) };
}
