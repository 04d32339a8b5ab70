import { globSync } from "node:fs";
import { expect, test } from "vitest";
import { type Export, entryExports } from "../install/entry-exports.ts";
import { readersFiles, root, sampleProject, textOf, typeErrors } from "./sample-project.ts";

/** The SDK's entries that only the platform's own parts import. Every other entry of both packages is for tenants. */
const INTERNAL = ["./wire", "./values", "./api", "./runtime", "./serving", "./opfs", "./package.json"];

/** Types whose methods a tenant writes and the platform calls, or that the Workers runtime calls. */
const CALLED_BY_OTHERS = /(Options|Auth)$|^(Fleet|Standalone)Worker$/;

const importPaths = ["sdk/package.json", "package.json"].flatMap((file) => {
  const { name, exports } = JSON.parse(textOf(file));
  return Object.keys(exports).flatMap((path) => (INTERNAL.includes(path) ? [] : name + path.slice(1)));
});

let cached: Export[] | undefined;
const tenantExports = () => (cached ??= entryExports(sampleProject({}), importPaths));

/** The code of each `@example`, which runs to the next tag or the end of its comment, by a name that says where it is. */
function examples(): Array<[string, string]> {
  const exclude = ["**/node_modules", "**/*.test.ts"];
  const files = globSync("{sdk/src,infra,control-plane/src}/**/*.ts", { cwd: root, exclude });
  return files.flatMap((file) => {
    const text = textOf(file);
    return Array.from(text.matchAll(/\* @example\s(.*?)(?=\* @|\*\/)/gs), (match): [string, string] => {
      const line = text.slice(0, match.index).split("\n").length;
      return [`${file.replaceAll("/", "_")}-line-${line}.tsx`, match[1]!.replace(/^ *\* ?/gm, "")];
    });
  });
}

test("every @example in the source type-checks", async () => {
  const imported = new Map(
    tenantExports().flatMap(({ isValue, name, importPath }) => (isValue ? [[name, importPath]] : [])),
  );
  const declarations = Array.from(imported, ([name, path]) => `const ${name}: typeof import("${path}").${name};`);
  const found = examples();
  const folder = sampleProject({
    ...readersFiles,
    ...Object.fromEntries(found),
    "globals.ts": `import "../example-globals.fixture.ts";\ndeclare global {\n${declarations.join("\n")}\n}`,
  });
  expect(await typeErrors(folder)).toEqual({ stdout: "", code: 0 });
  expect(found.length).toBeGreaterThan(100);
});

test("every function, class and method that tenants call has an @example, as has every member of ctx", () => {
  const wanted = tenantExports().flatMap((exported) => {
    const { name, isValue, isCallable, isClass, members } = exported;
    const called = members
      .filter((member) => name === "WorkflowContext" || (member.isCallable && !CALLED_BY_OTHERS.test(name)))
      // A handler's methods for single routes come from a mapped type, so they share the example on `Handler`.
      .map((member) =>
        name === "Handler" && member.name !== "handle" ? exported : { ...member, name: `${name}.${member.name}` },
      );
    return isValue && (isCallable || isClass) ? [exported, ...called] : called;
  });
  expect(wanted.filter(({ hasExample }) => !hasExample).map(({ name }) => name)).toEqual([]);
  expect(wanted.map(({ name }) => name)).toEqual(
    expect.arrayContaining([
      "workflow",
      "FatalError",
      "WorkflowContext.run",
      "Runs.cancel",
      "TestRun.result",
      "connect",
    ]),
  );
});
