// Builds an XMP record, changes one value, and prints it.
import { Document, Element, instruction } from "maxml";

Element.registerNamespace("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#");
Element.registerNamespace("dc", "http://purl.org/dc/elements/1.1/");
Element.registerNamespace("xmp", "http://ns.adobe.com/xap/1.0/");

const root = new Element("x:xmpmeta", { namespace: "adobe:ns:meta/" });
const photo = root.subelement("rdf:RDF").subelement("rdf:Description").set("rdf:about", "");

const titles = photo.subelement("dc:title").subelement("rdf:Alt");
titles.subelement("rdf:li", { text: "Salt & light" }).set("xml:lang", "x-default");
titles.subelement("rdf:li", { text: "Salz & Licht über Łódź" }).set("xml:lang", "de");

const keywords = photo.subelement("dc:subject").subelement("rdf:Bag");
for (const text of ["harbour", "café", "東京"]) keywords.subelement("rdf:li", { text });

photo.subelement("xmp:Rating", { text: 3 });
root.find(".//xmp:Rating").text = 5;

const packet = new Document(root, {
  before: [instruction("xpacket", 'begin="\uFEFF" id="W5M0MpCehiHzreSzNTczkc9d"')],
  after: [instruction("xpacket", 'end="w"')],
});
console.log(packet.tostring({ pretty: true, declaration: false }));
