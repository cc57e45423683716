import { defineConfig } from "tsup";

export default defineConfig({
  entry: ["src/index.ts"],
  format: ["esm", "cjs"],
  target: "es2022",
  dts: true,
  clean: true,
  publicDir: ".build/loaders",
  // TypeScript allows a default import of CommonJS types. Dropping the `__esModule` mark makes that import work.
  footer: ({ format }) => ({ js: format === "cjs" ? "module.exports = { ...module.exports };" : "" }),
});
