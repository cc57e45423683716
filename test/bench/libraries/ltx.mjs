import { Element } from "ltx";
import { NS } from "../data.mjs";

export const string = (root) => root.toString();

export function sitemap(entries) {
  const root = new Element("urlset", { xmlns: NS.sitemap });
  for (const entry of entries) {
    const url = root.c("url");
    url.c("loc").t(entry.loc);
    url.c("lastmod").t(entry.lastmod);
    url.c("changefreq").t(entry.changefreq);
    url.c("priority").t(entry.priority);
  }
  return root;
}

export function sheet(rows) {
  const root = new Element("sheetData", { xmlns: NS.sheet });
  for (const { r, cells } of rows) {
    const row = root.c("row", { r });
    for (const { r, s, t, v } of cells) row.c("c", { r, s, t }).c("v").t(v);
  }
  return root;
}

export function feed(posts) {
  const root = new Element("feed", { xmlns: NS.atom });
  for (const post of posts) {
    const entry = root.c("entry");
    entry.c("id").t(post.id);
    entry.c("title").t(post.title);
    entry.c("link", { href: post.href });
    entry.c("updated").t(post.updated);
    entry.c("content", { type: "html" }).t(post.content);
  }
  return root;
}

export function xmp(photo) {
  const root = new Element("x:xmpmeta", { "xmlns:x": NS.x });
  const about = root
    .c("rdf:RDF", { "xmlns:rdf": NS.rdf })
    .c("rdf:Description", { "rdf:about": "", "xmlns:dc": NS.dc, "xmlns:xmp": NS.xmp });
  const titles = about.c("dc:title").c("rdf:Alt");
  for (const { lang, text } of photo.titles) titles.c("rdf:li", { "xml:lang": lang }).t(text);
  const creators = about.c("dc:creator").c("rdf:Seq");
  for (const text of photo.creators) creators.c("rdf:li").t(text);
  const keywords = about.c("dc:subject").c("rdf:Bag");
  for (const text of photo.keywords) keywords.c("rdf:li").t(text);
  about.c("dc:format").t(photo.format);
  about.c("xmp:CreateDate").t(photo.created);
  about.c("xmp:CreatorTool").t(photo.tool);
  about.c("xmp:Rating").t(photo.rating);
  about.c("xmp:Label").t(photo.label);
  return root;
}
