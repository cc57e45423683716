import { expect } from "vitest";
import { MaXMLError } from "../../src/index.js";

/** The `MaXMLError` that `action` must throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof MaXMLError) return error;
    throw error;
  }
  expect.unreachable("The call was not refused");
}

/** Asserts that `action` throws a `MaXMLError` with this code, and this path if one is given. */
export function refuses(action, code, path) {
  const error = refusal(action);
  expect(error.code, error.message).toBe(code);
  if (path) expect(error.path).toBe(path);
}

/** `{ value }` if `action` returns, `{ code, message }` if it throws a `MaXMLError`. */
export function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    if (error instanceof MaXMLError) return { code: error.code, message: error.message };
    throw error;
  }
}
