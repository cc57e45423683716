import fc from "fast-check";
import { expect, test } from "vitest";
import { Element } from "../../src/index.js";
import { pick } from "./arbitraries.js";
import { check } from "./check.js";

const edit = fc.tuple(
  pick(
    "new",
    "text",
    "insert",
    "move",
    "remove",
    "first",
    "last",
    "before",
    "after",
    "replaceWith",
    "reverse",
  ),
  fc.integer({ min: -160, max: 160 }),
  fc.nat(),
);

// The sizes lie on both sides of those where a list gets shortcuts.
test("editing content of any length agrees with an array", () => {
  check(
    300,
    fc.property(pick(0, 15, 20, 150), fc.array(edit, { maxLength: 60, size: "max" }), (size, edits) => {
      const root = new Element("r");
      let count = 0;
      let model = Array.from({ length: size }, () => root.subelement(`e${count++}`));
      for (const [does, index, choice] of edits) {
        const elements = model.filter((item) => item.name);
        const chosen = elements.at({ first: 0, last: -1 }[does] ?? choice % elements.length);
        if (does === "new") {
          model.push(root.subelement(`e${count++}`));
        } else if (does === "text" || does === "insert") {
          const item = does === "text" ? `t${count++}` : new Element(`e${count++}`);
          root.insert(index, item);
          model.splice(index, 0, item);
        } else if (chosen && does === "move") {
          root.insert(index, chosen);
          model = model
            .toSpliced(index, 0, null)
            .flatMap((item) => (item === chosen ? [] : (item ?? chosen)));
        } else if (does === "reverse") {
          root.replaceChildren(root.nodes.toReversed());
          model.reverse();
        } else if (chosen && ["before", "after", "replaceWith"].includes(does)) {
          const items = [`t${count++}`, new Element(`e${count++}`)].slice(0, choice % 3);
          chosen[does](items);
          model.splice(
            model.indexOf(chosen) + Number(does === "after"),
            Number(does === "replaceWith"),
            ...items,
          );
        } else if (chosen) {
          model.splice(model.indexOf(chosen.remove()), 1);
        }
        if (choice % 2) continue;
        expect(root.nodes.join()).toBe(model.join());
        const strayed = (each, i, all) =>
          each.previousElement !== (all[i - 1] ?? null) || each.nextElement !== (all[i + 1] ?? null);
        expect(model.filter((item) => item.name).some(strayed)).toBe(false);
        expect(root.children.join()).toBe(model.filter((item) => item.name).join());
      }
      expect(root.tostring({ emptyElements: "paired" }).replace(/><\/e\d+>/g, "/>")).toBe(
        `<r>${model.join("")}</r>`,
      );
    }),
  );
});
