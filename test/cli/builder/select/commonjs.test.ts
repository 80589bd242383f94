import { expect, test } from "vitest";
import { slim } from "../../../support/slim.ts";

const MEMBERS = "{ a: _a.default, b: _b.default }";
const COMPILED = 'Object.defineProperty(exports, "__esModule", { value: true });\nexports.default = void 0;';
const PROMOTED = "module.exports = exports.default;\nmodule.exports.default = exports.default;";

test.each([
  `${COMPILED}\nvar all = ${MEMBERS};\nvar _default = exports.default = all;\n${PROMOTED}`,
  `${COMPILED}\nvar all = ${MEMBERS};\nvar _default = all;\nexports.default = _default;\n${PROMOTED}`,
  `${COMPILED}\nexports["default"] = ${MEMBERS};\nmodule.exports = exports["default"];`,
  `${COMPILED}\nvar _default = exports.default = ${MEMBERS};`,
  `exports = module.exports = ${MEMBERS};`,
  `module.exports = exports = ${MEMBERS};`,
])("a CommonJS index is cut down: %s", async (ending) => {
  const { load, kept } = await slim(
    {
      "index.js": `var _a = require("./a.js");\nvar _b = require("./b.js");\n${ending}`,
      "a.js": "exports.default = 1;",
      "b.js": "exports.default = 2;",
    },
    { include: ["a"] },
  );
  const library = await load();
  expect([library.a ?? library.default.a, kept]).toEqual([1, ["a.js", "index.js"]]);
});
