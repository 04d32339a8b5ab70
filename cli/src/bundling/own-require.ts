/** `createRequire(import.meta.url)`, as people and other bundlers write it. */
const CREATE_REQUIRE = String.raw`(?:[\w$]+\.)?_*createRequire(?:\$?\d)?\(\s*(?:import\.meta\.url|__filename)(?:\s*(?:\?\?|\|\|)\s*["'][^"'\n]*["'])?\s*\)`;
const ASSIGNED = String.raw`\s*=\s*(?:/\*[^*\n]*\*/\s*)?`;
const ARGUMENT = String.raw`\(\s*["']([^"'\\\n]+)["']\s*\)`;

const NAMED_REQUIRE = new RegExp(`^(?:const|let|var) require${ASSIGNED}${CREATE_REQUIRE}(?:;|$)`, "m");
const SHADOWS_REQUIRE = /(?<![\w$.])require\s*=(?!=)|\bfunction require\b/;

/** The source without its `createRequire(import.meta.url)` calls. */
export function withoutOwnRequire(source: string): string {
  return source.replace(new RegExp(CREATE_REQUIRE, "g"), "");
}

/**
 * esbuild follows only the global `require`. So a module's own `require` is removed, and a `createRequire` result of
 * any other name gets a table of the modules that it is called with. Every line keeps its number.
 */
export function followOwnRequire(source: string): string {
  if (!source.includes("createRequire")) return source;
  const text = source.replace(NAMED_REQUIRE, (declaration) => declaration.replace(/[^\n]/g, " "));
  if (SHADOWS_REQUIRE.test(text)) return text;

  const names = [...text.matchAll(new RegExp(String.raw`(?<![\w$])([\w$]+)${ASSIGNED}${CREATE_REQUIRE}`, "g"))];
  const callees = [CREATE_REQUIRE, ...names.map(([, name = ""]) => name.replaceAll("$", "\\$"))];
  const calls = text.matchAll(new RegExp(String.raw`(?<![\w$.])(?:${callees.join("|")})${ARGUMENT}`, "g"));
  // The pattern may match text that is not a call. Within `try`, esbuild tolerates a module that it cannot find.
  const entries = [...new Set([...calls].map(([, specifier]) => JSON.stringify(specifier)))].map(
    (specifier) => `[${specifier}, () => { try { return require(${specifier}); } catch (error) { throw error; } }]`,
  );
  if (entries.length === 0) return text;
  const known = text.replace(
    new RegExp(String.raw`(?<![\w$.])${CREATE_REQUIRE}`, "g"),
    (call) => `__stepwell_knowing(${call})`,
  );
  return `${known}
;function __stepwell_knowing(own) {
  const known = new Map([${entries.join(", ")}]);
  return Object.assign((specifier) => (known.get(specifier) ?? own)(specifier), own);
}`;
}
