// As `maxml.mjs`, but each XMP document declares its prefixes as attributes, as the other libraries' do.
import { Element } from "../../../dist/index.js";
import { NS } from "../data.mjs";
import { describe } from "./maxml.mjs";

export { feed, pretty, sheet, sitemap, string } from "./maxml.mjs";

for (const prefix of ["x", "rdf", "dc", "xmp"]) Element.unregisterNamespace(prefix);

export function xmp(photo) {
  const root = new Element("x:xmpmeta", { attributes: { "xmlns:x": NS.x } });
  const about = root
    .subelement("rdf:RDF", { attributes: { "xmlns:rdf": NS.rdf } })
    .subelement("rdf:Description", {
      attributes: { "rdf:about": "", "xmlns:dc": NS.dc, "xmlns:xmp": NS.xmp },
    });
  describe(about, photo);
  return root;
}
