import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join, relative, resolve } from "node:path";
import root from "../../package.json" with { type: "json" };
import { sdkSources } from "./entries.ts";
import { repository, runTool } from "./repository.ts";

const CODE_LINE = /^(?!\s*(?:\/\*|\*|\/\/)).*$/gm;
const IMPORTED = /(\bfrom |\bimport[ (])"([^"]+)"/g;
const PRIVATE_PACKAGES = ["orchestrator", "step-runner", "control-plane"];

const ROOT_TYPES = "./dist/types/";

/** Emits the declarations that each package's entries reach, and no others. */
export async function buildDeclarations(): Promise<void> {
  const rootSources = Object.values(root.exports).flatMap((entry) =>
    typeof entry === "string" ? [] : [entry.types.slice(ROOT_TYPES.length).replace(/\.d\.ts$/, ".ts")],
  );
  const scratch = await mkdtemp(join(repository, "node_modules/.types-"));
  try {
    await emit(scratch, [...Object.values(sdkSources), ...rootSources]);
    for (const [path, text] of await reachable(scratch, Object.values(sdkSources), pathInSdk)) {
      for (const to of ["sdk/dist", "dist/sdk/dist"]) await write(join(to, path), text);
    }
    await rm(join(repository, ROOT_TYPES), { recursive: true, force: true });
    for (const [path, text] of await reachable(scratch, rootSources, (source) => source))
      await write(join(ROOT_TYPES, path), text);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

async function emit(scratch: string, sources: string[]): Promise<void> {
  const compilerOptions = {
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: repository,
    outDir: ".",
    // tsc treats a file that it finds through node_modules as a library, and emits nothing for it.
    paths: Object.fromEntries(PRIVATE_PACKAGES.flatMap(pathsOf)),
  };
  const files = sources.map((source) => join(repository, source));
  const config = { extends: join(repository, "tsconfig.json"), compilerOptions, files, include: [] };
  await writeFile(join(scratch, "tsconfig.json"), JSON.stringify(config));
  // Types are checked by `npm run typecheck`.
  await runTool(repository, "typescript", ["-p", scratch, "--noCheck"], "tsc");
}

function pathsOf(name: string): Array<[string, string[]]> {
  return ["", "/*"].map((entry) => [`@stepwell/${name}${entry}`, [join(repository, name, "src", entry, "index.ts")]]);
}

/** Each entry's declarations lie beside its script, in the folder that is named for its import path. */
function pathInSdk(source: string): string {
  const entry = Object.keys(sdkSources).find((name) => sdkSources[name] === source);
  if (entry !== undefined) return `${entry}.ts`;
  return source.startsWith("sdk/") ? source.replace(/^sdk\/src\/(protocol\/)?/, "") : join("internal", source);
}

/** The declarations that `sources` reach, by output path, with imports rewritten to resolve in a published package. */
async function reachable(
  scratch: string,
  sources: string[],
  outputPath: (source: string) => string,
): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  const wanted = new Set(sources);
  for (const source of wanted) {
    const rewrite = (whole: string, keyword: string, specifier: string): string => {
      const target = sourceOf(specifier, source);
      if (target === undefined) return whole;
      wanted.add(target);
      const near = relative(dirname(outputPath(source)), outputPath(target)).replace(/\.tsx?$/, ".js");
      return `${keyword}"${near.startsWith(".") ? near : `./${near}`}"`;
    };
    const text = await readFile(join(scratch, declarationOf(source)), "utf8");
    found.set(
      declarationOf(outputPath(source)),
      text.replace(CODE_LINE, (line) => line.replace(IMPORTED, rewrite)),
    );
  }
  return found;
}

function declarationOf(source: string): string {
  return source.replace(/\.tsx?$/, ".d.ts");
}

/** `@stepwell/sdk` stays a package, so that the user's workflows and our entries share one copy of its types. */
function sourceOf(specifier: string, importer: string): string | undefined {
  if (specifier.startsWith(".")) return join(dirname(importer), specifier);
  const [scope, name = "", ...entry] = specifier.split("/");
  return scope === "@stepwell" && PRIVATE_PACKAGES.includes(name) ? join(name, "src", ...entry, "index.ts") : undefined;
}

async function write(path: string, text: string): Promise<void> {
  const target = resolve(repository, path);
  await mkdir(dirname(target), { recursive: true });
  await writeFile(target, text);
}
