import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { repository } from "../harness/index.ts";

/** The SDK's entries for the platform's own use. What the public ones take from them is still reported. */
const INTERNAL = ["./wire", "./values", "./runtime", "./api", "./serving"];

/** Every declaration file that a package's public entries reach, without comments. */
function report(folder: string): string {
  const { name, exports } = JSON.parse(readFileSync(join(repository, folder, "package.json"), "utf8"));
  const entries = Object.entries<any>(exports).filter(([path, { types }]) => types && !INTERNAL.includes(path));
  const files = new Set(entries.map(([, { types }]) => join(types)));
  const sections: string[] = [];
  for (const file of files) {
    const text = readFileSync(join(repository, folder, file), "utf8").replace(/^ *\/\*\*[\s\S]*?\*\/\n/gm, "");
    for (const [, path] of text.matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g))
      files.add(join(dirname(file), `${path}.d.ts`));
    sections.push(`// ${file}\n${text.replace(/^import .*\n/gm, "").replaceAll("    ", " ")}`);
  }
  const heading = [
    `The public API of ${name}. A change here may break its users. \`npm run api\` writes this file.`,
    ...entries.map(([path, { types }]) => `${join(name, path)}: ${join(types)}`),
  ];
  return [`${heading.join("\n")}\n`, ...sections.sort()].join("\n");
}

test.each([
  ["sdk", "sdk"],
  ["stepwell", "."],
])("the public API of %s is as its committed report says (`npm run api` accepts a change)", async (name, folder) => {
  await expect(report(folder)).toMatchFileSnapshot(`./${name}.api.txt`);
});
