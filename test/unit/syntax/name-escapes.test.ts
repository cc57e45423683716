import { expect, test } from "vitest";
import { decodeName, encodeName } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";

test.each([
  ["Price €", "Price_x0020__x20AC_"],
  ["（№™ț", "_xFF08__x2116__x2122__x021B_"],
  ["a🚀", "a_xD83D__xDE80_"],
  ["Größe金額Цена-1.", "Größe金額Цена-1."],
  ["_x0041€", "_x005F_x0041_x20AC_"],
])("encodeName keeps to the 4th edition: %s", (text, name) => {
  expect([encodeName(text), decodeName(name)]).toEqual([name, text]);
});

test.each([
  ["unit price", "unit_x0020_price"],
  ["2024", "_x0032_024"],
  ["a:b", "a_x003A_b"],
  ["_x0020_", "_x005F_x0020_"],
  ["snake_case", "snake_case"],
  ["Größe", "Größe"],
])("%j is encoded as %s", (text, name) => {
  expect([encodeName(text), decodeName(name)]).toEqual([name, text]);
});

test("the empty string has no name", () => refuses(() => encodeName(""), "INVALID_NAME"));
