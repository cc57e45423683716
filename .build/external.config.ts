import { defineConfig } from "vitest/config";

// These need programs that `npm test` does without, so their files have another ending.
export default defineConfig({ test: { include: ["**/*.check.ts"], testTimeout: 300_000 } });
