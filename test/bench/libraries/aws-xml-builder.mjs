import { XmlNode } from "@aws-sdk/xml-builder";
import { NS } from "../data.mjs";

export const string = (root) => root.toString();

export function sitemap(entries) {
  const root = new XmlNode("urlset").a("xmlns", NS.sitemap);
  for (const entry of entries) {
    root.c(
      new XmlNode("url", [
        XmlNode.of("loc", entry.loc),
        XmlNode.of("lastmod", entry.lastmod),
        XmlNode.of("changefreq", entry.changefreq),
        XmlNode.of("priority", entry.priority),
      ]),
    );
  }
  return root;
}

export function sheet(rows) {
  const root = new XmlNode("sheetData").a("xmlns", NS.sheet);
  for (const { r, cells } of rows) {
    const row = new XmlNode("row").a("r", r);
    for (const { r, s, t, v } of cells)
      row.c(new XmlNode("c", [XmlNode.of("v", v)]).a("r", r).a("s", s).a("t", t));
    root.c(row);
  }
  return root;
}

export function feed(posts) {
  const root = new XmlNode("feed").a("xmlns", NS.atom);
  for (const post of posts) {
    root.c(
      new XmlNode("entry", [
        XmlNode.of("id", post.id),
        XmlNode.of("title", post.title),
        new XmlNode("link").a("href", post.href),
        XmlNode.of("updated", post.updated),
        XmlNode.of("content", post.content).a("type", "html"),
      ]),
    );
  }
  return root;
}

const item = (text) => XmlNode.of("rdf:li", text);

export function xmp(photo) {
  const titles = photo.titles.map(({ lang, text }) => item(text).a("xml:lang", lang));
  const about = new XmlNode("rdf:Description", [
    new XmlNode("dc:title", [new XmlNode("rdf:Alt", titles)]),
    new XmlNode("dc:creator", [new XmlNode("rdf:Seq", photo.creators.map(item))]),
    new XmlNode("dc:subject", [new XmlNode("rdf:Bag", photo.keywords.map(item))]),
    XmlNode.of("dc:format", photo.format),
    XmlNode.of("xmp:CreateDate", photo.created),
    XmlNode.of("xmp:CreatorTool", photo.tool),
    XmlNode.of("xmp:Rating", photo.rating),
    XmlNode.of("xmp:Label", photo.label),
  ]);
  about.a("rdf:about", "").a("xmlns:dc", NS.dc).a("xmlns:xmp", NS.xmp);
  return new XmlNode("x:xmpmeta", [new XmlNode("rdf:RDF", [about]).a("xmlns:rdf", NS.rdf)]).a(
    "xmlns:x",
    NS.x,
  );
}
