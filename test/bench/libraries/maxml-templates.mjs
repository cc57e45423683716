import { xml } from "../../../dist/index.js";
import { NS } from "../data.mjs";

export { bytes, pretty, string } from "./maxml.mjs";

const url = ({ loc, lastmod, changefreq, priority }) => xml`
  <url>
    <loc>${loc}</loc>
    <lastmod>${lastmod}</lastmod>
    <changefreq>${changefreq}</changefreq>
    <priority>${priority}</priority>
  </url>`;

export const sitemap = (entries) => xml`<urlset xmlns=${NS.sitemap}>${entries.map(url)}</urlset>`;

const cell = ({ r, s, t, v }) => xml`<c r=${r} s=${s} t=${t}><v>${v}</v></c>`;
const row = ({ r, cells }) => xml`<row r=${r}>${cells.map(cell)}</row>`;

export const sheet = (rows) => xml`<sheetData xmlns=${NS.sheet}>${rows.map(row)}</sheetData>`;

const entry = (post) => xml`
  <entry>
    <id>${post.id}</id>
    <title>${post.title}</title>
    <link href=${post.href}/>
    <updated>${post.updated}</updated>
    <content type="html">${post.content}</content>
  </entry>`;

export const feed = (posts) => xml`<feed xmlns=${NS.atom}>${posts.map(entry)}</feed>`;

const item = (text) => xml`<rdf:li>${text}</rdf:li>`;
const title = ({ lang, text }) => xml`<rdf:li xml:lang=${lang}>${text}</rdf:li>`;

export const xmp = (photo) => xml`
  <x:xmpmeta xmlns:x=${NS.x}>
    <rdf:RDF xmlns:rdf=${NS.rdf}>
      <rdf:Description rdf:about="" xmlns:dc=${NS.dc} xmlns:xmp=${NS.xmp}>
        <dc:title><rdf:Alt>${photo.titles.map(title)}</rdf:Alt></dc:title>
        <dc:creator><rdf:Seq>${photo.creators.map(item)}</rdf:Seq></dc:creator>
        <dc:subject><rdf:Bag>${photo.keywords.map(item)}</rdf:Bag></dc:subject>
        <dc:format>${photo.format}</dc:format>
        <xmp:CreateDate>${photo.created}</xmp:CreateDate>
        <xmp:CreatorTool>${photo.tool}</xmp:CreatorTool>
        <xmp:Rating>${photo.rating}</xmp:Rating>
        <xmp:Label>${photo.label}</xmp:Label>
      </rdf:Description>
    </rdf:RDF>
  </x:xmpmeta>`;
