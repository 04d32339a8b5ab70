/** A path that a module builds from its own location, as far as its text tells. */
export interface Reference {
  /** From the module's folder. */
  path: string;
  /** More is added to `path` at run time. */
  partial: boolean;
}

const FILE = String.raw`(?:__filename|import\.meta\.filename|(?:\w+\.)?fileURLToPath\(import\.meta\.url\))`;
const FOLDER = String.raw`__dirname|import\.meta\.dirname|(?:\w+\.)?dirname\(${FILE}\)|(?:\w+\.)?fileURLToPath\(new URL\(["']\./?["'],\s*import\.meta\.url\)\)`;
const LITERAL = String.raw`(?:"[^"\n]*"|'[^'\n]*'|\x60[^\x60$\n]*\x60)`;

/** Each form gives the literal parts, and the character that follows them. */
const URL_FORMS = [
  new RegExp(String.raw`new URL\(\s*(${LITERAL})(?=\s*,\s*import\.meta\.url\s*,?\s*(\)))`, "g"),
  /new URL\(\s*`([^`$\n]*)(\$)[^`]*`\s*,\s*import\.meta\.url/g,
];

/** Patterns for a path built on one of the `folders` expressions: by arguments, by `+` or by a template. */
function formsFrom(folders: string[]): RegExp[] {
  const folder = `(?:${folders.join("|")})`;
  return [
    new RegExp(String.raw`${folder}(?=\s*,)((?:\s*,\s*${LITERAL})*)\s*(?:,\s*)?(.)`, "gs"),
    new RegExp(String.raw`${folder}\s*\+\s*(${LITERAL})?\s*(.)`, "gs"),
    new RegExp(String.raw`\$\{${folder}\}([^\x60$\n]*)(.)`, "gs"),
  ];
}

function find(source: string, forms: RegExp[]): Reference[] {
  return forms
    .flatMap((form) => [...source.matchAll(form)])
    .map(([, text = "", next = ""]) => {
      const parts = text.match(new RegExp(LITERAL, "g"))?.map((literal) => literal.slice(1, -1)) ?? [text];
      return { path: parts.join("/"), partial: /[\w$+[(.]|(?<=^$)`/.test(next) };
    });
}

function literalsIn(source: string, callee: string): string[] {
  const calls = source.matchAll(new RegExp(String.raw`(?:${callee})\(\s*(${LITERAL})`, "g"));
  return [...calls].map(([, literal = ""]) => literal.slice(1, -1));
}

export function referencesIn(source: string): Reference[] {
  if (!/__(dir|file)name|import\.meta/.test(source)) return [];
  const assignments = source.matchAll(new RegExp(String.raw`(?<![\w$.])([\w$]+)\s*=\s*(?:${FOLDER})\s*[;,\n]`, "g"));
  const aliases = [...assignments].map(([, name = ""]) => String.raw`(?<![\w$.])${name.replaceAll("$", "\\$")}`);
  return find(source, [...formsFrom([FOLDER, ...aliases]), ...URL_FORMS]);
}

/** The specifiers that a module passes to `require.resolve` or `import.meta.resolve`, and so is likely to read. */
export function resolvedIn(source: string): string[] {
  return literalsIn(source, String.raw`require(?:\$?\d)?\.resolve|import\.meta\.resolve`);
}

/** Paths that a module reads from the working directory. */
export function plainReadsIn(source: string): string[] {
  const built = find(source, formsFrom([String.raw`process\.cwd\(\)`])).map(({ path }) => path.replace(/^\/+/, ""));
  const named = literalsIn(source, String.raw`(?:readFile|readdir)(?:Sync)?|createReadStream|path\.resolve`);
  return [...named, ...built].filter((path) => path !== "");
}

export function readsFiles(source: string): boolean {
  return /\b(readFile|readdir|createReadStream|open)(Sync)?\b/.test(source) && /["'](node:)?fs[-/"']/.test(source);
}
