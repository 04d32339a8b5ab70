import { createHash } from "node:crypto";

const REQUIRE = `import { createRequire as __stepwell_createRequire } from "node:module";
const require = __stepwell_createRequire(import.meta.url), __stepwell_require = require;
`;

/**
 * The lines that go before a bundle's code, if it needs any: `require` for CommonJS, and `__stepwell_at`, which gives a
 * module its location. That location is in a temporary copy of the project that holds only the assets, `files`.
 */
export function preludeFor(code: string, files: ReadonlyMap<string, Buffer>, names: string[]): string {
  if (files.size > 0 || code.includes("__stepwell_at(")) return REQUIRE + locator(files, names);
  return /\brequire\b/.test(code) ? REQUIRE : "";
}

function levelsUp(names: Iterable<string>): number {
  return [...names].reduce((most, name) => Math.max(most, (/^(\.\.\/)*/.exec(name)?.[0].length ?? 0) / 3), 0);
}

function locator(files: ReadonlyMap<string, Buffer>, names: string[]): string {
  const sorted = [...files].sort(([a], [b]) => (a < b ? -1 : 1));
  const table = JSON.stringify(sorted.map(([name, contents]) => [name, contents.toString("base64")]));
  // The root lies deep enough for names such as `../billing/rates.csv` to stay inside the copy.
  const root = JSON.stringify("_/".repeat(levelsUp([...names, ...files.keys()])));
  const id = createHash("sha256").update(table).update(root).digest("hex").slice(0, 16);
  const unpack = `
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "stepwell-${id}-")), root = path.join(home, ${root});
  process.once("exit", () => fs.rmSync(home, { recursive: true, force: true }));
  fs.mkdirSync(root, { recursive: true });
  for (const [name, contents] of ${table}) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), contents, "base64");
  }
  if (require("node:worker_threads").isMainThread) process.chdir(path.join(root, "${"../".repeat(levelsUp(files.keys()))}"));`;
  return `const __stepwell_at = (() => {
  const [fs, os, path, url] = ["fs", "os", "path", "url"].map((name) => require("node:" + name));${
    files.size > 0 ? unpack : `\n  const root = path.join(path.dirname(url.fileURLToPath(import.meta.url)), ${root});`
  }
  return (name) => {
    const filename = path.join(root, name);
    const { href } = url.pathToFileURL(filename);
    const resolve = Object.assign((specifier, options) => {
      try { return __stepwell_createRequire(filename).resolve(specifier, options); } catch { return require.resolve(specifier, options); }
    }, require.resolve);
    const resolveUrl = (specifier) => {
      if (specifier.startsWith(".")) return new URL(specifier, href).href;
      try { return import.meta.resolve(specifier); } catch { return url.pathToFileURL(resolve(specifier)).href; }
    };
    return { filename, dirname: path.dirname(filename), url: href, resolve, resolveUrl };
  };
})();
`;
}
