import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { repository } from "../harness/index.ts";

/** The SDK's entries for the platform's own use. What the public ones take from them is still reported. */
const INTERNAL = ["./wire", "./values", "./runtime", "./api", "./serving"];

/** The top-level statements of a declaration file and of all that it reaches, without comments. */
function statementsFrom(entry: string): Map<string, string[]> {
  const files = new Map<string, string[]>([[entry, []]]);
  for (const [file, statements] of files) {
    const text = readFileSync(file, "utf8").replace(/^ *\/\*\*[\s\S]*?\*\/\n/gm, "");
    statements.push(...text.split(/^(?=[a-z])/m).map((statement) => statement.replaceAll("    ", "  ").trimEnd()));
    for (const [, path] of text.matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g)) {
      const next = join(dirname(file), `${path}.d.ts`);
      if (!files.has(next)) files.set(next, []);
    }
  }
  return files;
}

const nameOf = (statement: string) =>
  /^(?:export )?(?:declare )?(?:abstract )?(?:const|function|class|interface|type) (\w+)/.exec(statement)?.[1];

/** What each public entry exports, and then every declaration that those name, however indirectly. */
function report(folder: string): string {
  const home = join(repository, folder);
  const { name, exports } = JSON.parse(readFileSync(join(home, "package.json"), "utf8"));
  const sections = [`The public API of ${name}. A change here may break its users. \`npm run api\` writes this file.`];
  const declarations = new Set<string>();
  for (const [path, { types }] of Object.entries<any>(exports)) {
    if (!types || INTERNAL.includes(path)) continue;
    const files = statementsFrom(join(home, types));
    const own = files.get(join(home, types))!.filter((statement) => statement.startsWith("export"));
    sections.push(`// ${join(name, path)}\n${own.join("\n").replace(/ from "\..*"/g, "")}`);
    const typesIn = (text: string) => text.match(/\b[A-Z]\w*|(?<=typeof (\w+\.)?)\w+/g) ?? [];
    const wanted = new Set(
      own.flatMap((text) => (nameOf(text) ? typesIn(text) : text.split(" from ")[0]!.match(/\w+/g)!)),
    );
    const all = [...files.values()].flat();
    for (const word of wanted) {
      for (const statement of all.filter((candidate) => nameOf(candidate) === word)) {
        declarations.add(statement.replace(/^(export )?(declare )?/, ""));
        for (const next of typesIn(statement)) wanted.add(next);
      }
    }
  }
  const byName = (a: string, b: string) => nameOf(a)!.localeCompare(nameOf(b)!, "en");
  return `${[...sections, ...[...declarations].sort(byName)].join("\n\n")}\n`;
}

test.each([
  ["sdk", "sdk"],
  ["stepwell", "."],
])("the public API of %s is as its committed report says (`npm run api` accepts a change)", async (name, folder) => {
  await expect(report(folder)).toMatchFileSnapshot(`./${name}.api.txt`);
});
