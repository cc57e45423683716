import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ts from "typescript";
import { afterAll } from "vitest";
import { PROJECT } from "./run.mjs";

/** A folder outside the project in which `maxml`, as built, and the dev dependencies can be imported. */
export function consumerFolder() {
  const folder = mkdtempSync(join(tmpdir(), "maxml-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const link = (target, name) => symlinkSync(target, join(folder, "node_modules", name), "junction");
  mkdirSync(join(folder, "node_modules"));
  link(PROJECT, "maxml");
  for (const name of readdirSync(join(PROJECT, "node_modules"))) {
    if (!name.startsWith(".")) link(join(PROJECT, "node_modules", name), name);
  }
  return folder;
}

/** Compiles `sources`, by file name, into `folder` under strict options. Returns the program and its errors. */
export function compile(folder, sources, options) {
  for (const [name, source] of Object.entries(sources)) writeFileSync(join(folder, name), source);
  const defaults = { strict: true, noUncheckedIndexedAccess: true, target: "es2022", module: "nodenext" };
  const settings = { ...defaults, typeRoots: ["node_modules/@types"], ...options };
  const files = Object.keys(sources).map((name) => join(folder, name));
  const program = ts.createProgram(files, ts.convertCompilerOptionsFromJson(settings, folder).options);
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => folder, getNewLine: () => "\n" };
  const errors = ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host);
  program.emit();
  return { program, errors };
}
