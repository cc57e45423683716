import { create } from "xmlbuilder2";
import { NS } from "../data.mjs";

export const string = (root) => root.end({ headless: true });
export const pretty = (root) => root.end({ headless: true, prettyPrint: true });

export function sitemap(entries) {
  const root = create().ele(NS.sitemap, "urlset");
  for (const entry of entries) {
    const url = root.ele("url");
    url.ele("loc").txt(entry.loc);
    url.ele("lastmod").txt(entry.lastmod);
    url.ele("changefreq").txt(entry.changefreq);
    url.ele("priority").txt(entry.priority);
  }
  return root;
}

export function sheet(rows) {
  const root = create().ele(NS.sheet, "sheetData");
  for (const { r, cells } of rows) {
    const row = root.ele("row", { r });
    for (const { r, s, t, v } of cells) row.ele("c", { r, s, t }).ele("v").txt(v);
  }
  return root;
}

export function feed(posts) {
  const root = create().ele(NS.atom, "feed");
  for (const post of posts) {
    const entry = root.ele("entry");
    entry.ele("id").txt(post.id);
    entry.ele("title").txt(post.title);
    entry.ele("link", { href: post.href });
    entry.ele("updated").txt(post.updated);
    entry.ele("content", { type: "html" }).txt(post.content);
  }
  return root;
}

export function xmp(photo) {
  const root = create().ele(NS.x, "x:xmpmeta");
  const about = root.ele(NS.rdf, "rdf:RDF").ele(NS.rdf, "rdf:Description").att(NS.rdf, "rdf:about", "");
  const titles = about.ele(NS.dc, "dc:title").ele(NS.rdf, "rdf:Alt");
  for (const { lang, text } of photo.titles) titles.ele(NS.rdf, "rdf:li", { "xml:lang": lang }).txt(text);
  const creators = about.ele(NS.dc, "dc:creator").ele(NS.rdf, "rdf:Seq");
  for (const text of photo.creators) creators.ele(NS.rdf, "rdf:li").txt(text);
  const keywords = about.ele(NS.dc, "dc:subject").ele(NS.rdf, "rdf:Bag");
  for (const text of photo.keywords) keywords.ele(NS.rdf, "rdf:li").txt(text);
  about.ele(NS.dc, "dc:format").txt(photo.format);
  about.ele(NS.xmp, "xmp:CreateDate").txt(photo.created);
  about.ele(NS.xmp, "xmp:CreatorTool").txt(photo.tool);
  about.ele(NS.xmp, "xmp:Rating").txt(photo.rating);
  about.ele(NS.xmp, "xmp:Label").txt(photo.label);
  return root;
}
