import js from "@eslint/js";
import typescript from "typescript-eslint";

const names = (list) => Object.fromEntries(list.split(" ").map((name) => [name, "readonly"]));

export default typescript.config(
  { ignores: ["**/out"] },
  js.configs.recommended,
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.strict],
    rules: { "@typescript-eslint/explicit-function-return-type": "error" },
  },
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs", globals: names("__dirname process") } },
  {
    files: ["**/templates/*.js"],
    languageOptions: {
      sourceType: "module",
      globals: names("document DOMPoint getSelection innerHeight scrollX scrollY"),
    },
  },
  {
    files: ["**/grammar.js"],
    languageOptions: { globals: names("grammar seq choice repeat optional prec field token alias") },
  },
);
