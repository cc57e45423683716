import builder from "xmlbuilder";
import { NS } from "../data.mjs";

const create = (name) => builder.create(name, { headless: true });

export const string = (root) => root.end();
export const pretty = (root) => root.end({ pretty: true });

export function sitemap(entries) {
  const root = create("urlset").att("xmlns", NS.sitemap);
  for (const entry of entries) {
    const url = root.ele("url");
    url.ele("loc", entry.loc);
    url.ele("lastmod", entry.lastmod);
    url.ele("changefreq", entry.changefreq);
    url.ele("priority", entry.priority);
  }
  return root;
}

export function sheet(rows) {
  const root = create("sheetData").att("xmlns", NS.sheet);
  for (const { r, cells } of rows) {
    const row = root.ele("row", { r });
    for (const { r, s, t, v } of cells) row.ele("c", { r, s, t }).ele("v", v);
  }
  return root;
}

export function feed(posts) {
  const root = create("feed").att("xmlns", NS.atom);
  for (const post of posts) {
    const entry = root.ele("entry");
    entry.ele("id", post.id);
    entry.ele("title", post.title);
    entry.ele("link", { href: post.href });
    entry.ele("updated", post.updated);
    entry.ele("content", { type: "html" }, post.content);
  }
  return root;
}

export function xmp(photo) {
  const root = create("x:xmpmeta").att("xmlns:x", NS.x);
  const about = root
    .ele("rdf:RDF", { "xmlns:rdf": NS.rdf })
    .ele("rdf:Description", { "rdf:about": "", "xmlns:dc": NS.dc, "xmlns:xmp": NS.xmp });
  const titles = about.ele("dc:title").ele("rdf:Alt");
  for (const { lang, text } of photo.titles) titles.ele("rdf:li", { "xml:lang": lang }, text);
  const creators = about.ele("dc:creator").ele("rdf:Seq");
  for (const text of photo.creators) creators.ele("rdf:li", text);
  const keywords = about.ele("dc:subject").ele("rdf:Bag");
  for (const text of photo.keywords) keywords.ele("rdf:li", text);
  about.ele("dc:format", photo.format);
  about.ele("xmp:CreateDate", photo.created);
  about.ele("xmp:CreatorTool", photo.tool);
  about.ele("xmp:Rating", photo.rating);
  about.ele("xmp:Label", photo.label);
  return root;
}
