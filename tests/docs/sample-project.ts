import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";

export const root = join(import.meta.dirname, "../..");
export const textOf = (path: string) => readFileSync(join(root, path), "utf8");

/** The files that a sample may take for granted in the reader's project. */
export const readersFiles: Record<string, string> = Object.fromEntries(
  readdirSync(join(import.meta.dirname, "project")).map((name) => [
    name.replace(".fixture", ""),
    textOf(`tests/docs/project/${name}`),
  ]),
);

/** Writes `files`, each as a module, to a TypeScript project that lasts until the test ends. Returns its folder. */
export function sampleProject(files: Record<string, string>): string {
  // Inside the package, so that the samples find its dependencies.
  const folder = mkdtempSync(join(import.meta.dirname, ".samples-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, code] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), `${code}\nexport {};\n`);
  }
  const paths = {
    "stepwell/*": [join(root, "infra/homes/*/index.ts"), join(root, "infra/*/index.ts")],
    react: [join(root, "sdk/node_modules/@types/react")],
    "react/*": [join(root, "sdk/node_modules/@types/react/*")],
  };
  const config = { extends: join(root, "tsconfig.json"), compilerOptions: { paths }, include: ["**/*"], exclude: [] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  return folder;
}

export async function typeErrors(folder: string): Promise<{ stdout: string; code: number }> {
  const tsc = promisify(execFile)(join(root, "node_modules/.bin/tsc"), ["-p", folder, "--pretty", "false"]);
  const { stdout, code = 0 } = await tsc.catch((failure) => failure);
  return { stdout, code };
}
