import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { entryExports } from "./entry-exports.ts";

const repository = join(import.meta.dirname, "../..");

const released = readFileSync(join(import.meta.dirname, "released-names.txt"), "utf8")
  .split("\n")
  .filter((line) => line !== "" && !line.startsWith("#"))
  .map((line) => line.split(" "))
  .map(([importPath, kind, name, ...members]) => ({ importPath: importPath!, kind: kind!, name: name!, members }));
const importPaths = [...new Set(released.map(({ importPath }) => importPath))];

/** A user's project, in which both packages resolve to what the build made. */
let project: string;

beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), "stepwell-released-"));
  mkdirSync(join(project, "node_modules/@stepwell"), { recursive: true });
  // A copy, because `stepwell/browser` imports the SDK that the project has installed.
  for (const path of ["package.json", "dist"])
    cpSync(join(repository, path), join(project, "stepwell", path), { recursive: true });
  symlinkSync(join(repository, "node_modules"), join(project, "stepwell/node_modules"));
  symlinkSync(join(project, "stepwell"), join(project, "node_modules/stepwell"));
  symlinkSync(join(repository, "sdk"), join(project, "node_modules/@stepwell/sdk"));
  const compilerOptions = {
    module: "nodenext",
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: ["node"],
    typeRoots: [join(repository, "node_modules/@types")],
  };
  writeFileSync(join(project, "package.json"), JSON.stringify({ type: "module" }));
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["*.ts"] }));
  cpSync(join(import.meta.dirname, "released-host.fixture.ts"), join(project, "host.ts"));
});
afterAll(() => rmSync(project, { recursive: true }));

async function run(program: string, ...args: string[]): Promise<string> {
  const options = { cwd: project, env: { ...process.env, NODE_OPTIONS: "" } };
  const { stdout, stderr, code = 0 } = await promisify(execFile)(program, args, options).catch((failure) => failure);
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

test("every released value can be imported", async () => {
  // Node lacks the one module of workerd's that `stepwell/worker` imports.
  const script = `
    import { registerHooks } from "node:module";
    const standIn = { url: "data:text/javascript,export class DurableObject {}", shortCircuit: true };
    registerHooks({ resolve: (name, context, next) => (name === "cloudflare:workers" ? standIn : next(name, context)) });
    const found = {};
    for (const path of ${JSON.stringify(importPaths)})
      found[path] = Object.entries(await import(path)).flatMap(([name, value]) => (value === undefined ? [] : name));
    console.log(JSON.stringify(found));`;
  const found: Record<string, string[]> = JSON.parse(await run(process.execPath, "--input-type=module", "-e", script));

  const values = released.filter(({ kind }) => kind === "value");
  expect(values.filter(({ importPath, name }) => !found[importPath]!.includes(name))).toEqual([]);
  expect(values.length).toBeGreaterThan(200);
});

test("every released name and member is declared for the compiler", () => {
  const declared = entryExports(project, importPaths);
  const missing = released.flatMap(({ importPath, kind, name, members }) => {
    const found = declared.find((candidate) => candidate.importPath === importPath && candidate.name === name);
    if (!(kind === "value" ? found?.isValue : found?.isType)) return `${importPath}: ${kind} ${name}`;
    const present = found!.members.map((member) => member.name);
    return members.filter((member) => !present.includes(member)).map((member) => `${importPath}: ${name}.${member}`);
  });
  expect(missing).toEqual([]);
});

test("a runner written against the released /runtime and /serving compiles, and runs a workflow", async () => {
  const [printed] = await Promise.all([
    run(process.execPath, "host.ts"),
    run(join(repository, "node_modules/.bin/tsc"), "-p", "."),
  ]);
  expect(JSON.parse(printed)).toEqual({
    workflows: ["arithmetic"],
    run: { output: 42, logs: ["from the host"] },
    step: expect.objectContaining({ status: "ok", output: 7 }),
    used: ["afterReports", "nextTurn", "places"],
  });
});
