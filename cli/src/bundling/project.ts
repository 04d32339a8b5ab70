import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { CliError } from "../errors.ts";

export interface Package {
  name: string;
  folder: string;
}

/** A project's folders, and names for its source files that are the same wherever the project is. */
export class Project {
  readonly entry: string;
  /** The folder that holds `src`, or else the entry file's own. */
  readonly root: string;
  readonly #packages = new Map<string, Package | undefined>();

  constructor(file: string) {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
      const fix = "Name the file that exports your workflows with --file, or start a project with `stepwell init`.";
      throw new CliError("not_found", `There is no file ${file}. ${fix}`);
    }
    this.entry = realpathSync(file);
    const packageFolder = this.#packageAt(dirname(this.entry))?.folder;
    const inside =
      packageFolder === undefined
        ? [basename(dirname(this.entry))]
        : relative(packageFolder, dirname(this.entry)).split(sep);
    const depth = inside.includes("src") ? inside.length - inside.lastIndexOf("src") : 0;
    this.root = join(dirname(this.entry), "../".repeat(depth), ".");
  }

  /** `src/orders.ts`, `../billing/money.ts` or `node_modules/zod/index.js`, however the package was installed. */
  nameOf(path: string): string {
    const owner = this.#packageAt(dirname(path));
    if (owner?.name === "@stepwell/sdk") return `node_modules/${owner.name}/${slashed(relative(owner.folder, path))}`;
    return slashed(relative(this.root, path)).replace(/^.*\/(?=node_modules\/)/, "");
  }

  /** The installed package that a file is part of. Absent for the project's own files. */
  dependencyOf(path: string): Package | undefined {
    return this.nameOf(path).startsWith("node_modules/") ? this.#packageAt(dirname(path)) : undefined;
  }

  #packageAt(folder: string): Package | undefined {
    if (!this.#packages.has(folder)) {
      const name = packageName(join(folder, "package.json"));
      const above = (): Package | undefined =>
        dirname(folder) === folder ? undefined : this.#packageAt(dirname(folder));
      this.#packages.set(folder, name === undefined ? above() : { name, folder });
    }
    return this.#packages.get(folder);
  }
}

function packageName(manifest: string): string | undefined {
  if (!existsSync(manifest)) return undefined;
  try {
    const { name } = JSON.parse(readFileSync(manifest, "utf8").trim());
    return typeof name === "string" ? name : undefined;
  } catch {
    // esbuild reports it, with line and column.
    return undefined;
  }
}

function slashed(path: string): string {
  return path.replaceAll(sep, "/");
}
