import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { limits, overLimit } from "@stepwell/sdk/values";
import picomatch from "picomatch";
import { CliError } from "../errors.ts";
import { shellWord } from "../terminal/format.ts";
import { withoutOwnRequire } from "./own-require.ts";
import type { Project } from "./project.ts";
import { plainReadsIn, readsFiles, referencesIn, resolvedIn } from "./references.ts";

/** The files that a bundle carries beside its code, to be read at run time. */
export class BundleAssets {
  /** Contents by name. */
  readonly files = new Map<string, Buffer>();
  readonly paths = new Set<string>();
  readonly warnings = new Set<string>();
  readonly #project: Project;
  #bytes = 0;

  constructor(project: Project) {
    this.#project = project;
  }

  add(path: string): void {
    if (this.paths.has(path)) return;
    this.#bytes += statSync(path).size;
    const name = this.#project.nameOf(path);
    if (this.#bytes > limits.bundleBytes) {
      const size = overLimit(`With ${name}, the size of the included files`, this.#bytes, limits.bundleBytes, "bytes");
      throw new CliError("too_large", `${size} Include less, or fetch large files in a step.`);
    }
    const contents = readFileSync(path);
    if (this.files.get(name)?.equals(contents) === false) {
      throw new CliError("build_failed", `Two versions of one package both read ${name}. Install only one of them.`);
    }
    this.paths.add(path);
    this.files.set(name, contents);
  }

  /** Adds a file, a folder or a glob that was given to `--include`. */
  include(pattern: string): void {
    const { base, glob } = existsSync(pattern) ? { base: pattern, glob: "" } : picomatch.scan(pattern);
    const start = existsSync(resolve(base)) ? realpathSync(resolve(base)) : undefined;
    const matches = glob === "" ? (): boolean => true : picomatch(glob);
    const found = start === undefined ? [] : filesIn(start).filter((path) => matches(relative(start, path)));
    if (found.length === 0) throw new CliError("not_found", `--include ${pattern} matches no file.`);
    for (const path of found) this.add(path);
  }

  /**
   * Adds the files that a module names relative to itself, and warns of files that it may read and the bundle lacks.
   */
  addReadBy(module: string, source: string): void {
    const dependency = this.#project.dependencyOf(module);
    const references = referencesIn(source);
    const reader = dependency ? `The package ${dependency.name}` : this.#project.nameOf(module);
    for (const specifier of resolvedIn(source)) this.#addResolved(module, specifier);
    for (const { path, partial } of references) {
      const whole = join(dirname(module), path);
      const target = partial && !isFolder(whole) ? dirname(whole) : whole;
      if (!existsSync(target)) continue;
      const inPackage = dependency !== undefined && target.startsWith(dependency.folder + sep);
      // Hidden files may hold secrets, and a folder of the project may be where the module writes.
      const safe =
        !basename(target).startsWith(".") && (!isFolder(target) || (inPackage && !module.startsWith(target)));
      if (safe) for (const file of filesIn(target)) this.add(file);
      else if (readsFiles(source) && !this.#has(target)) this.#warnMissing(reader, target);
    }
    if (references.length === 0 && readsFiles(source)) {
      const folder = dependency?.folder ?? dirname(module);
      const usesLocation = /__dirname|import\.meta\.(url|dirname)/.test(withoutOwnRequire(source));
      if (usesLocation && !this.#has(folder)) this.#warnMissing(reader, folder);
    }
    if (dependency) return;
    for (const path of plainReadsIn(source).filter((read) => !read.startsWith("/"))) {
      const target = resolve(this.#project.root, path);
      if (existsSync(target) && !this.#has(target)) this.#warnMissing(reader, target);
    }
  }

  #addResolved(module: string, specifier: string): void {
    let target: string;
    try {
      target = createRequire(module).resolve(specifier);
    } catch {
      // The target is not installed, so the module must already cope without it.
      return;
    }
    if (!isAbsolute(target) || basename(target).startsWith(".")) return;
    if (specifier.startsWith(".")) this.add(target);
    // A package's code is resolved only to see whether it is installed.
    else if (!/\.([cm]?js|node)$/.test(target)) {
      this.add(target);
      const owner = this.#project.dependencyOf(target);
      if (owner) this.add(join(owner.folder, "package.json"));
    }
  }

  #has(target: string): boolean {
    return this.paths.has(target) || [...this.paths].some((path) => path.startsWith(join(target, sep)));
  }

  #warnMissing(reader: string, target: string): void {
    const shown = relative(".", target) || ".";
    const fix = `If it needs ${isFolder(target) ? "files from there" : "it"}, add --include ${shellWord(shown)}`;
    this.warnings.add(`${reader} may read ${shown} at run time, which is not in the bundle. ${fix}`);
  }
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** The file itself, or those in the folder, at any depth, but for hidden files and installed packages. */
export function filesIn(path: string): string[] {
  if (!isFolder(path)) return existsSync(path) ? [path] : [];
  return readdirSync(path, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .filter((entry) => !(entry.isSymbolicLink() && isFolder(join(path, entry.name))))
    .flatMap(({ name }) => filesIn(join(path, name)));
}
