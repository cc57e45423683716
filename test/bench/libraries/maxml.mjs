import { Element } from "../../../dist/index.js";
import { NS } from "../data.mjs";

for (const prefix of ["x", "rdf", "dc", "xmp"]) Element.registerNamespace(prefix, NS[prefix]);

export const string = (root) => root.tostring();
export const bytes = (root) => root.tostring({ encoding: "utf-8" });
export const pretty = (root) => root.tostring({ pretty: true });

export function sitemap(entries) {
  const root = new Element("urlset", { namespace: NS.sitemap });
  for (const entry of entries) {
    const url = root.subelement("url");
    url.subelement("loc", { text: entry.loc });
    url.subelement("lastmod", { text: entry.lastmod });
    url.subelement("changefreq", { text: entry.changefreq });
    url.subelement("priority", { text: entry.priority });
  }
  return root;
}

export function sheet(rows) {
  const root = new Element("sheetData", { namespace: NS.sheet });
  for (const { r, cells } of rows) {
    const row = root.subelement("row", { attributes: { r } });
    for (const { r, s, t, v } of cells)
      row.subelement("c", { attributes: { r, s, t } }).subelement("v", { text: v });
  }
  return root;
}

export function feed(posts) {
  const root = new Element("feed", { namespace: NS.atom });
  for (const post of posts) {
    const entry = root.subelement("entry");
    entry.subelement("id", { text: post.id });
    entry.subelement("title", { text: post.title });
    entry.subelement("link", { attributes: { href: post.href } });
    entry.subelement("updated", { text: post.updated });
    entry.subelement("content", { attributes: { type: "html" }, text: post.content });
  }
  return root;
}

export function xmp(photo) {
  const root = new Element("x:xmpmeta");
  const about = root.subelement("rdf:RDF").subelement("rdf:Description", { attributes: { "rdf:about": "" } });
  describe(about, photo);
  return root;
}

export function describe(about, photo) {
  const titles = about.subelement("dc:title").subelement("rdf:Alt");
  for (const { lang, text } of photo.titles)
    titles.subelement("rdf:li", { attributes: { "xml:lang": lang }, text });
  const creators = about.subelement("dc:creator").subelement("rdf:Seq");
  for (const text of photo.creators) creators.subelement("rdf:li", { text });
  const keywords = about.subelement("dc:subject").subelement("rdf:Bag");
  for (const text of photo.keywords) keywords.subelement("rdf:li", { text });
  about.subelement("dc:format", { text: photo.format });
  about.subelement("xmp:CreateDate", { text: photo.created });
  about.subelement("xmp:CreatorTool", { text: photo.tool });
  about.subelement("xmp:Rating", { text: photo.rating });
  about.subelement("xmp:Label", { text: photo.label });
}
