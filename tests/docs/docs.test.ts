import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { readersFiles, root, sampleProject, textOf, typeErrors } from "./sample-project.ts";

const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

test("every TypeScript sample in the docs type-checks", async () => {
  const files: Record<string, string> = {};
  let count = 0;
  for (const page of pages) {
    for (const [name, code] of Object.entries(readersFiles)) files[`${basename(page)}/${name}`] = code;
    for (const [, language, code] of textOf(page).matchAll(/^```(tsx?)\n(.*?)^```/gms)) {
      const name = /^\/\/ ([\w/-]+\.tsx?)\n/.exec(code!)?.[1] ?? `sample-${count}.${language}`;
      files[`${basename(page)}/${name}`] = code!;
      count++;
    }
  }
  expect(await typeErrors(sampleProject(files))).toEqual({ stdout: "", code: 0 });
  expect(count).toBeGreaterThan(10);
});

test("every link between the pages leads to a file", () => {
  const links = pages.flatMap((page) =>
    Array.from(textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, target]) => join(dirname(page), target!)),
  );
  expect(links.filter((link) => !existsSync(join(root, link)))).toEqual([]);
});
