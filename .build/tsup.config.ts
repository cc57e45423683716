import { rmSync } from "node:fs";
import { defineConfig } from "tsup";
import { SHORTENED } from "./short-names.js";

// The option `clean` would also delete the loaders' types, after they have been copied.
rmSync("dist", { recursive: true, force: true });

export default defineConfig({
  entry: ["src/index.ts"],
  format: ["esm", "cjs"],
  target: "es2022",
  dts: true,
  esbuildOptions(options, { format }) {
    options.mangleProps = new RegExp(`^(${SHORTENED.join("|")})$`);
    // It loads faster without white space. The ES module cannot do the same, since bundlers need its `@__PURE__` comments.
    if (format === "cjs") Object.assign(options, { minifyWhitespace: true, lineLimit: 120 });
  },
  publicDir: ".build/loaders",
  // TypeScript allows a default import of CommonJS types. Dropping the `__esModule` mark makes that import work.
  footer: ({ format }) => ({ js: format === "cjs" ? "module.exports = { ...module.exports };" : "" }),
});
