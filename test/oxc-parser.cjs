// oxc-parser is an ES module, which Node can require and Jest's sandbox cannot. jest.config.js puts this in its place.
const host = require("node:vm").runInThisContext("process");

module.exports = host.getBuiltinModule("node:module").createRequire(__filename)("oxc-parser");
