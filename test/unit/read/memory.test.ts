import { expect, test } from "vitest";
import { PROJECT, run } from "../../support/run.mjs";

test("hostile input is refused, and large input read, under a 256 MB heap", () => {
  const program = `
    import { parse } from "maxml";
    const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");
    const nested = (seed, sign = "&", kind = "") =>
      '<!ENTITY ' + kind + 'e0 "' + seed + '">' + times(30, (i) => '<!ENTITY ' + kind + 'e' + (i + 1) + ' "' + (sign + "e" + i + ";").repeat(10) + '">');
    const doc = (subset, root) => "<!DOCTYPE a [" + subset + "]>" + root;
    for (const input of [
      () => doc(nested("lol"), "<a>&e30;</a>"),
      () => doc(nested(""), "<a k='&e30;'/>"),
      () => doc(nested("<b/>"), "<a>&e30;</a>"),
      () => doc(nested("x") + "<!ATTLIST a k CDATA '&e30;'>", "<a/>"),
      () => doc(nested("", "&#37;", "% ") + "%e30;", "<a/>"),
      () => doc('<!ENTITY e "' + "<b/>".repeat(1e4) + '">', "<a>" + "&e;".repeat(1e6) + "</a>"),
      () => doc("<!ATTLIST b " + times(1000, (i) => "k" + i + " CDATA '' ") + ">", "<a>" + "<b/>".repeat(1e6) + "</a>"),
      () => new Uint8Array(2 ** 28 + 1),
      () => "<a>".repeat(1e6),
      () => doc("<!ELEMENT a " + "(".repeat(1e6) + ">", "<a/>"),
      () => doc('<!ENTITY e0 "<b/>">' + times(1e4, (i) => '<!ENTITY e' + (i + 1) + ' "&e' + i + ';">'), "<a>&e10000;</a>"),
      () => "<a>".repeat(1001) + "</a>".repeat(1001),
      () => doc(nested("x"), "<a>&e6;&e6;&e6;</a>"),
      () => doc('<!ENTITY e "">', "<a>" + "&e;&amp;".repeat(1e6) + "</a>"),
      () => "<a " + times(1e5, (i) => "xmlns:p" + i + "='u" + i + "' p" + i + ":k='' ") + "/>",
    ]) {
      try { parse(input()).toString(); console.log("read"); } catch (error) { console.log(error.code ?? error); }
    }`;
  const { stdout } = run(
    process.execPath,
    ["--max-old-space-size=256", "--input-type=module", "-e", program],
    { cwd: PROJECT },
  );
  expect(stdout.trim().split("\n")).toEqual([
    ...Array(8).fill("TOO_LARGE"),
    ...Array(3).fill("TOO_DEEP"),
    ...Array(4).fill("read"),
  ]);
});

test("no cache keeps the input alive", () => {
  const program = `
    import { parse } from "maxml";
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external);
    const before = used();
    const kept = (() => {
      const tag = 'a-rather-long-prefix:a-rather-long-name';
      const { root } = parse("<" + tag + ' xmlns:a-rather-long-prefix="urn:a-rather-long-uri">' + "x".repeat(5e7) + "</" + tag + ">");
      return [root.fullname, root.namespace.uri];
    })();
    console.log(used() - before < 1e7, kept.length);`;
  expect(
    run(process.execPath, ["--expose-gc", "--input-type=module", "-e", program], { cwd: PROJECT }).stdout,
  ).toBe("true 2\n");
});

test("a string from a record keeps no chunk alive", () => {
  const program = `
    import { records } from "maxml";
    function* file() {
      yield Buffer.from("<r>");
      for (let i = 0; i < 3000; i++)
        yield Buffer.from('<g k="the-key-of-a-group"><a id="identifier-number-' + i + '"><t>a text that is long</t><![CDATA[a section that is long]]><p>' + "x".repeat(5e4) + "</p></a></g>");
      yield Buffer.from("</r>");
    }
    const kept = [];
    for await (const a of records(file(), "g/a"))
      kept.push(a.get("id"), a.findtext("t"), a.nodes[1].text, a.parent.get("k"));
    gc();
    console.log(process.memoryUsage().heapUsed < 3e7, kept.length);`;
  expect(
    run(process.execPath, ["--expose-gc", "--input-type=module", "-e", program], { cwd: PROJECT }).stdout,
  ).toBe("true 12000\n");
});
