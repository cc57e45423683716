import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
export const EXAMPLE = join(PROJECT, "test/examples/xmp.mjs");

/** Runs a command that must succeed, and returns its `stdout` and `stderr`. */
export function run(command, args, options) {
  const result = spawnSync(command, args, { encoding: "utf8", maxBuffer: 1 << 26, ...options });
  assert.ifError(result.error);
  assert.equal(result.status, 0, `${command} ${args.join(" ")}\n${result.stdout}${result.stderr}`);
  return result;
}

/** A new folder that is deleted when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "maxml-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  return folder;
}
