// The baseline: no library, no tree and no checks, only escaping.
import { NS } from "../data.mjs";

const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const e = (text) => text.replace(/[&<>"]/g, (character) => ENTITIES[character]);

export const string = (xml) => xml;

export function sitemap(entries) {
  let xml = `<urlset xmlns="${NS.sitemap}">`;
  for (const { loc, lastmod, changefreq, priority } of entries) {
    xml += `<url><loc>${e(loc)}</loc><lastmod>${e(lastmod)}</lastmod><changefreq>${e(changefreq)}</changefreq><priority>${e(priority)}</priority></url>`;
  }
  return `${xml}</urlset>`;
}

export function sheet(rows) {
  let xml = `<sheetData xmlns="${NS.sheet}">`;
  for (const { r, cells } of rows) {
    xml += `<row r="${e(r)}">`;
    for (const { r, s, t, v } of cells) xml += `<c r="${e(r)}" s="${e(s)}" t="${e(t)}"><v>${e(v)}</v></c>`;
    xml += "</row>";
  }
  return `${xml}</sheetData>`;
}

export function feed(posts) {
  let xml = `<feed xmlns="${NS.atom}">`;
  for (const { id, title, href, updated, content } of posts) {
    xml += `<entry><id>${e(id)}</id><title>${e(title)}</title><link href="${e(href)}"/><updated>${e(updated)}</updated><content type="html">${e(content)}</content></entry>`;
  }
  return `${xml}</feed>`;
}

export function xmp(photo) {
  let xml = `<x:xmpmeta xmlns:x="${NS.x}"><rdf:RDF xmlns:rdf="${NS.rdf}"><rdf:Description rdf:about="" xmlns:dc="${NS.dc}" xmlns:xmp="${NS.xmp}"><dc:title><rdf:Alt>`;
  for (const { lang, text } of photo.titles) xml += `<rdf:li xml:lang="${e(lang)}">${e(text)}</rdf:li>`;
  xml += "</rdf:Alt></dc:title><dc:creator><rdf:Seq>";
  for (const text of photo.creators) xml += `<rdf:li>${e(text)}</rdf:li>`;
  xml += "</rdf:Seq></dc:creator><dc:subject><rdf:Bag>";
  for (const text of photo.keywords) xml += `<rdf:li>${e(text)}</rdf:li>`;
  return `${xml}</rdf:Bag></dc:subject><dc:format>${e(photo.format)}</dc:format><xmp:CreateDate>${e(photo.created)}</xmp:CreateDate><xmp:CreatorTool>${e(photo.tool)}</xmp:CreatorTool><xmp:Rating>${e(photo.rating)}</xmp:Rating><xmp:Label>${e(photo.label)}</xmp:Label></rdf:Description></rdf:RDF></x:xmpmeta>`;
}
