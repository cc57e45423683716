// Where Node cannot require an ES module, `import` shares the CommonJS copy, and so its registry.
export * from "./index.cjs";
export { default } from "./index.cjs";
