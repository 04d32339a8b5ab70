/** A path that a module builds from its own location, as far as its text tells. */
export interface Reference {
  /** From the module's folder. */
  path: string;
  /** More is added to `path` at run time. */
  partial: boolean;
}

const FOLDER = String.raw`(?:__dirname|import\.meta\.dirname|(?:\w+\.)?dirname\((?:\w+\.)?fileURLToPath\(import\.meta\.url\)\))`;
const LITERAL = String.raw`(?:"[^"\n]*"|'[^'\n]*'|\x60[^\x60$\n]*\x60)`;

/** Each gives the literal parts, and the character that follows them. */
const FORMS = [
  new RegExp(String.raw`${FOLDER}(?=\s*,)((?:\s*,\s*${LITERAL})*)\s*(?:,\s*)?(.)`, "gs"),
  new RegExp(String.raw`${FOLDER}\s*\+\s*(${LITERAL})?\s*(.)`, "gs"),
  new RegExp(String.raw`\$\{${FOLDER}\}([^\x60$\n]*)(.)`, "gs"),
  new RegExp(String.raw`new URL\(\s*(${LITERAL})(?=\s*,\s*import\.meta\.url\s*,?\s*(\)))`, "g"),
  /new URL\(\s*`([^`$\n]*)(\$)[^`]*`\s*,\s*import\.meta\.url/g,
];

export function referencesIn(source: string): Reference[] {
  return FORMS.flatMap((form) => [...source.matchAll(form)]).map(([, text = "", next = ""]) => {
    const parts = text.match(new RegExp(LITERAL, "g"))?.map((literal) => literal.slice(1, -1)) ?? [text];
    return { path: parts.join("/"), partial: /[\w$+[(.]|(?<=^$)`/.test(next) };
  });
}

/** Paths that a module reads from the working directory. */
export function plainReadsIn(source: string): string[] {
  const reads = source.matchAll(
    new RegExp(String.raw`(?:readFile|readFileSync|createReadStream)\(\s*(${LITERAL})`, "g"),
  );
  return [...reads].map(([, literal = ""]) => literal.slice(1, -1));
}

export function readsFiles(source: string): boolean {
  return /\b(readFile|readdir|createReadStream|open)(Sync)?\b/.test(source) && /["'](node:)?fs[-/"']/.test(source);
}
