// No default export, since newer versions of Node load the ES module, which has none.
export * from "./index.cjs";
