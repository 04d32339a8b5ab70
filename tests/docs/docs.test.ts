import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";

const root = join(import.meta.dirname, "../..");
const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page: string) => readFileSync(join(root, page), "utf8");

test("every TypeScript sample in the docs type-checks", async () => {
  // Inside the package, so that the samples find its dependencies.
  const folder = mkdtempSync(join(import.meta.dirname, ".samples-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  let count = 0;
  for (const page of pages) {
    const write = (name: string, code: string) => {
      const path = join(folder, basename(page), name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, `${code}\nexport {};\n`);
    };
    // What a sample may take for granted in the reader's project.
    for (const name of readdirSync(join(import.meta.dirname, "project")))
      write(name.replace(".fixture", ""), textOf(`tests/docs/project/${name}`));
    for (const [, language, code] of textOf(page).matchAll(/^```(tsx?)\n(.*?)^```/gms)) {
      write(/^\/\/ ([\w/-]+\.tsx?)\n/.exec(code!)?.[1] ?? `sample-${count}.${language}`, code!);
      count++;
    }
  }
  const paths = {
    "stepwell/*": [join(root, "infra/homes/*/index.ts"), join(root, "infra/*/index.ts")],
    react: [join(root, "sdk/node_modules/@types/react")],
    "react/*": [join(root, "sdk/node_modules/@types/react/*")],
  };
  const config = { extends: join(root, "tsconfig.json"), compilerOptions: { paths }, include: ["**/*"], exclude: [] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));

  const { stdout, code = 0 } = await promisify(execFile)(join(root, "node_modules/.bin/tsc"), [
    "-p",
    folder,
    "--pretty",
    "false",
  ]).catch((failure) => failure);
  expect({ stdout, code }).toEqual({ stdout: "", code: 0 });
  expect(count).toBeGreaterThan(10);
});

test("every link between the pages leads to a file", () => {
  const links = pages.flatMap((page) =>
    Array.from(textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, target]) => join(dirname(page), target!)),
  );
  expect(links.filter((link) => !existsSync(join(root, link)))).toEqual([]);
});
