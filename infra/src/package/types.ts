import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join, relative, resolve } from "node:path";
import root from "../../../package.json" with { type: "json" };
import sdk from "../../../sdk/package.json" with { type: "json" };
import { repository } from "./repository.ts";
import { runTool } from "./tool.ts";

const CODE_LINE = /^(?!\s*(?:\/\*|\*|\/\/)).*$/gm;
const IMPORTED = /(\bfrom |\bimport[ (])"([^"]+)"/g;
const PRIVATE_PACKAGES = ["orchestrator", "step-runner", "control-plane", "infra"];

const ROOT_TYPES = "./dist/types/";

/** Emits the declarations that each package's entries reach, and no others. */
export async function buildTypes(): Promise<void> {
  const sdkSources = Object.values(sdk.exports).map((entry) => join("sdk", entry["@stepwell/source"]));
  const rootSources = Object.values(root.exports).flatMap((entry) =>
    typeof entry === "string" ? [] : [entry.types.slice(ROOT_TYPES.length).replace(/\.d\.ts$/, ".ts")],
  );
  const present = (sources: string[]): string[] => sources.filter((source) => existsSync(join(repository, source)));
  const scratch = await mkdtemp(join(repository, "node_modules/.types-"));
  try {
    await emit(scratch, present([...sdkSources, ...rootSources]));
    for (const [path, text] of await reachable(scratch, present(sdkSources))) {
      for (const to of ["sdk/dist", "dist/sdk/dist"]) await write(join(to, relative("sdk/src", path)), text);
    }
    await rm(join(repository, ROOT_TYPES), { recursive: true, force: true });
    for (const [path, text] of await reachable(scratch, present(rootSources)))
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
    // What tsc finds through node_modules it takes for a library, and emits nothing for.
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

/** Declarations by their path in the repository, with imports that resolve in a published package. */
async function reachable(scratch: string, sources: string[]): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  const wanted = new Set(sources);
  for (const source of wanted) {
    const path = source.replace(/\.tsx?$/, ".d.ts");
    const rewrite = (whole: string, keyword: string, specifier: string): string => {
      const target = sourceOf(specifier, source);
      if (target === undefined) return whole;
      wanted.add(target);
      const near = relative(dirname(source), target).replace(/\.tsx?$/, ".js");
      return `${keyword}"${near.startsWith(".") ? near : `./${near}`}"`;
    };
    const text = await readFile(join(scratch, path), "utf8");
    found.set(
      path,
      text.replace(CODE_LINE, (line) => line.replace(IMPORTED, rewrite)),
    );
  }
  return found;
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
