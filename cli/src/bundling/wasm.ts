import { readFile } from "node:fs/promises";
import type { Plugin } from "esbuild";

const quote = JSON.stringify;

/**
 * A `.wasm` file's default export is its `WebAssembly.Module`. If all it imports are files beside it, its own exports
 * can be imported by name too.
 */
export const wasmModules: Plugin = {
  name: "wasm-modules",
  setup(build): void {
    build.onLoad({ filter: /\.wasm$/ }, async ({ path }) => {
      const bytes = await readFile(path);
      if (!WebAssembly.validate(bytes)) return { errors: [{ text: `${path} is not valid WebAssembly.` }] };
      const lines = [
        `const bytes = Uint8Array.from(atob(${quote(bytes.toString("base64"))}), (c) => c.charCodeAt(0));`,
        "const compiled = new WebAssembly.Module(bytes);",
        "export default compiled;",
        ...namedExports(new WebAssembly.Module(bytes)),
      ];
      return { contents: lines.join("\n"), loader: "js" };
    });
  },
};

function namedExports(compiled: WebAssembly.Module): string[] {
  const sources = [...new Set(WebAssembly.Module.imports(compiled).map(({ module }) => module))];
  if (!sources.every((source) => source.startsWith("."))) return [];
  const imports = sources.map((source, i) => `${quote(source)}: import${i}`).join(", ");
  return [
    ...sources.map((source, i) => `import * as import${i} from ${quote(source)};`),
    `const instance = /* @__PURE__ */ new WebAssembly.Instance(compiled, { ${imports} });`,
    ...WebAssembly.Module.exports(compiled)
      .filter(({ name }) => name !== "default")
      .map(
        ({ name }, i) =>
          `const export${i} = /* @__PURE__ */ (() => instance.exports[${quote(name)}])();` +
          `export { export${i} as ${quote(name)} };`,
      ),
  ];
}
