/** `createRequire(import.meta.url)`, as people and other bundlers write it. */
const MAKER = String.raw`(?:[\w$]+\.)?_*createRequire(?:\$?\d)?\(\s*(?:import\.meta\.url|__filename)(?:\s*(?:\?\?|\|\|)\s*["'][^"'\n]*["'])?\s*\)`;
const ASSIGNED = String.raw`\s*=\s*(?:/\*[^*\n]*\*/\s*)?`;
const ARGUMENT = String.raw`\(\s*["']([^"'\\\n]+)["']\s*\)`;

const NAMED_REQUIRE = new RegExp(`^(?:const|let|var) require${ASSIGNED}${MAKER}(?:;|$)`, "m");
const SHADOWS_REQUIRE = /(?<![\w$.])require\s*=(?!=)|\bfunction require\b/;

/** The source without the places where it only makes a `require`. */
export function withoutOwnRequire(source: string): string {
  return source.replace(new RegExp(MAKER, "g"), "");
}

/**
 * esbuild follows `require` only while it is the global one. So a module's own one of that name is taken out, and one
 * of any other name is given a table of the modules that it is called with. Every line keeps its number.
 */
export function followOwnRequire(source: string): string {
  if (!source.includes("createRequire")) return source;
  const text = source.replace(NAMED_REQUIRE, (declaration) => declaration.replace(/[^\n]/g, " "));
  if (SHADOWS_REQUIRE.test(text)) return text;

  const names = [...text.matchAll(new RegExp(String.raw`(?<![\w$])([\w$]+)${ASSIGNED}${MAKER}`, "g"))];
  const callees = [MAKER, ...names.map(([, name = ""]) => name.replaceAll("$", "\\$"))];
  const calls = text.matchAll(new RegExp(String.raw`(?<![\w$.])(?:${callees.join("|")})${ARGUMENT}`, "g"));
  // The text may match where no such call is. Within `try`, esbuild lets a module that it cannot find pass.
  const entries = [...new Set([...calls].map(([, specifier]) => JSON.stringify(specifier)))].map(
    (specifier) => `[${specifier}, () => { try { return require(${specifier}); } catch (error) { throw error; } }]`,
  );
  if (entries.length === 0) return text;
  const known = text.replace(
    new RegExp(String.raw`(?<![\w$.])${MAKER}`, "g"),
    (maker) => `__stepwell_knowing(${maker})`,
  );
  return `${known}
;function __stepwell_knowing(own) {
  const known = new Map([${entries.join(", ")}]);
  return Object.assign((specifier) => (known.get(specifier) ?? own)(specifier), own);
}`;
}
