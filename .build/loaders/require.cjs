// A bundler follows only the plain `require`, and so keeps one copy with `import`.
// A real CommonJS loader, such as jest's, has `module.require`, and may not read ES modules.
const loader = module;
module.exports = loader.require ? loader.require("./index.cjs") : require("./index.js");
