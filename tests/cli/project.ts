import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import { temporaryFolder } from "../harness/index.ts";

export type Files = Record<string, string | Uint8Array>;

const made: string[] = [];
afterAll(() => {
  for (const folder of made) rmSync(folder, { recursive: true, force: true });
});

export function write(folder: string, files: Files): void {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
}

/** A folder outside the repository, with a space and an accent in its path. */
export function project(files: Files = {}, name = "mon projet é"): string {
  const parent = temporaryFolder();
  made.push(parent);
  mkdirSync(join(parent, name), { recursive: true });
  write(join(parent, name), files);
  return join(parent, name);
}

/** An entry file whose one workflow, `main`, returns `expression` from a step. */
export function returning(expression: string, imports = ""): string {
  return `import { workflow } from "@stepwell/sdk";${imports}
export const main = workflow({ id: "main", run: (input: any, ctx) => ctx.step("work", async () => (${expression})) });
`;
}
