import { createHash } from "node:crypto";
import { relative, resolve } from "node:path";
import { limits, overLimit } from "@stepwell/sdk/values";
import { type BuildOptions, type BuildResult, build, formatMessages, type Message } from "esbuild";
import { CliError } from "../errors.ts";
import { addonFiles, includeAddons, unbundlableAddon } from "./addons.ts";
import { BundleAssets } from "./assets.ts";
import { preludeFor } from "./prelude.ts";
import { Project } from "./project.ts";
import { locationDefines, ROOT_INDEX, sourceFiles } from "./sources.ts";
import { suppliedPackages } from "./supplied-packages.ts";
import { wasmModules } from "./wasm.ts";

export interface BundleOptions {
  file: string;
  include?: string[];
  external?: string[];
}

export interface Bundle {
  /** One ES module that ends with its source map. */
  code: string;
  /** The same map with the text of the sources. */
  map: string;
  sha256: string;
  /** The folder that the map's names start from. */
  root: string;
  /** The names of its assets. */
  files: string[];
  warnings: string[];
}

/** Bundles a project. `onRead` is called with each of the project's own files, even when the build then fails. */
export async function bundleProject(options: BundleOptions, onRead?: (path: string) => void): Promise<Bundle> {
  const project = new Project(options.file);
  const sources = new Map<string, string>();
  const assets = new BundleAssets(project);
  try {
    for (const pattern of options.include ?? []) assets.include(pattern);
    const result = await compile(project, sources, options.external ?? []);
    for (const [input, { bytesInOutput }] of Object.entries(result.metafile.outputs["bundle.js"]?.inputs ?? {})) {
      if (bytesInOutput === 0) continue;
      const path = pathOf(project, input);
      includeAddons(project, assets, path, sources.get(path) ?? "");
      assets.addReadBy(path, sources.get(path) ?? "");
    }
    const warnings = [...(await describe(project, result.warnings, "warning")), ...assets.warnings];
    return {
      ...assemble(project, result, assets),
      root: project.root,
      files: [...assets.files.keys()].sort(),
      warnings,
    };
  } finally {
    for (const path of [...sources.keys(), ...assets.paths]) if (!project.dependencyOf(path)) onRead?.(path);
  }
}

type Compiled = BuildResult<{ write: false; metafile: true }>;

async function compile(project: Project, sources: Map<string, string>, external: string[]): Promise<Compiled> {
  const options = {
    entryPoints: [project.entry],
    absWorkingDir: project.root,
    outfile: "bundle.js",
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20.20",
    // Workflows branch on an error's `name`, which is often its class's.
    keepNames: true,
    legalComments: "inline",
    sourcemap: "external",
    define: locationDefines,
    external,
    plugins: [suppliedPackages, wasmModules, addonFiles(project, sources), sourceFiles(project, sources)],
    logLevel: "silent",
    write: false,
    metafile: true,
  } satisfies BuildOptions;
  return explainBuildErrors(project, build(options));
}

/** Turns esbuild's rejection into a `CliError` that shows each file and line. */
export async function explainBuildErrors<T>(project: Project, building: Promise<T>): Promise<T> {
  try {
    return await building;
  } catch (error) {
    if (!(error instanceof Error && "errors" in error && Array.isArray(error.errors))) throw error;
    const problems = await describe(project, error.errors.slice(0, 10), "error");
    throw new CliError("build_failed", `The build failed.\n\n${problems.join("\n\n")}`);
  }
}

function pathOf(project: Project, input: string): string {
  return resolve(project.root, input.replace(ROOT_INDEX, "index"));
}

/** esbuild's messages, with paths from the working directory and our own advice. */
async function describe(project: Project, messages: Message[], kind: "error" | "warning"): Promise<string[]> {
  const adapted = messages.map(({ text, location, notes }) => {
    const advice = adviceFor(text, location ? project.dependencyOf(pathOf(project, location.file))?.name : undefined);
    return {
      text,
      location: location && { ...location, file: relative(".", pathOf(project, location.file)) },
      notes: [
        ...notes.filter((note) => !note.text.startsWith("You can mark the path")),
        ...(advice ? [{ text: advice }] : []),
      ],
    };
  });
  const formatted = await formatMessages(adapted, { kind, color: false });
  return formatted.map((text) => text.replace(/^. \[\w+\] /, "").trimEnd());
}

/** Advice for an import that cannot be resolved. `importer` is the installed package that has the import, if any. */
function adviceFor(message: string, importer: string | undefined): string | undefined {
  const specifier = /^Could not resolve (?:\w+\()?"(.*)"/.exec(message)?.[1];
  if (specifier === undefined) return undefined;
  if (importer && specifier.endsWith(".node")) return unbundlableAddon(importer);
  const wanted = /^(?:@[^/]+\/)?[^./#@][^/]*/.exec(specifier)?.[0];
  if (wanted === undefined) return undefined;
  const optional = importer ? ` If ${importer} can do without it, add --external ${wanted} instead.` : "";
  return `Install the package, then build again.${optional}`;
}

function assemble(project: Project, result: Compiled, assets: BundleAssets): Pick<Bundle, "code" | "map" | "sha256"> {
  const output = (suffix: string): string => result.outputFiles.find(({ path }) => path.endsWith(suffix))?.text ?? "";
  const names = new Map(
    Object.keys(result.metafile.inputs).map((input) => [input, project.nameOf(pathOf(project, input))]),
  );
  const body = renameModules(output(".js"), names);
  const prelude = preludeFor(body, assets.files, [...names.values()]);
  const { sourcesContent, ...raw } = JSON.parse(output(".js.map"));
  const map = {
    ...raw,
    sources: raw.sources.map((source: string) => names.get(source) ?? project.nameOf(pathOf(project, source))),
    mappings: ";".repeat(prelude.split("\n").length - 1) + raw.mappings,
  };
  const inline = Buffer.from(JSON.stringify(map)).toString("base64");
  const code = `${prelude}${body}//# sourceMappingURL=data:application/json;base64,${inline}\n`;
  if (Buffer.byteLength(code) > limits.bundleBytes) {
    const size = overLimit("The bundle", Buffer.byteLength(code), limits.bundleBytes, "bytes");
    throw new CliError("too_large", `${size} Import or include less, or fetch large files in a step.`);
  }
  return {
    code,
    map: JSON.stringify({ ...map, sourcesContent }),
    sha256: createHash("sha256").update(code).digest("hex"),
  };
}

/**
 * Replaces the paths that esbuild writes above each module and as the key of its wrapper, so that the hash does not
 * depend on where the project is. Neither line is in the source map.
 */
function renameModules(code: string, names: ReadonlyMap<string, string>): string {
  return code
    .replace(/^\/\/ (.+)$/gm, (line, path: string) => (names.has(path) ? `// ${names.get(path)}` : line))
    .replace(/^( {2}(?:async )?)("(?:[^"\\\n]|\\.)+")(?=\(.*\) \{$)/gm, (key, before: string, quoted: string) => {
      const name = names.get(unquote(quoted));
      return name === undefined ? key : before + JSON.stringify(name);
    });
}

function unquote(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/\\(?:x(\w\w)|u\{(\w+)\}|u(\w{4})|(.))/g, (_, byte, point, unit, other) =>
      other === undefined ? String.fromCodePoint(Number.parseInt(byte ?? point ?? unit, 16)) : other,
    );
}
