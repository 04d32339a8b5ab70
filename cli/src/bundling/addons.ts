import { join } from "node:path";
import type { Plugin } from "esbuild";
import { CliError } from "../errors.ts";
import { type BundleAssets, filesIn } from "./assets.ts";
import type { Project } from "./project.ts";

/** Loaders that search for an addon by the layout of an installation, which a bundle does not have. */
const SEARCHING_LOADER = /require\(\s*["'](bindings|(@mapbox\/)?node-pre-gyp)["']\s*\)/;
/** `node-gyp-build` looks in the folder that it is given, so it finds an addon among the bundle's assets. */
const FOLDER_LOADER = /require\(\s*["']node-gyp-build["']\s*\)/;

export function addonFix(name: string): string {
  return (
    `Use a JavaScript or WebAssembly package in its place, or add --external ${name} and install it on your own ` +
    "runner (an optional addon needs only the flag)."
  );
}

export function unbundlableAddon(name: string): string {
  return `${name} loads a native addon in a way that cannot be bundled. ${addonFix(name)}`;
}

/** Makes `require("./x.node")` load the copy that the bundle carries. */
export function addonFiles(project: Project, seen: Map<string, string>): Plugin {
  return {
    name: "addon-files",
    setup(build): void {
      build.onLoad({ filter: /\.node$/, namespace: "file" }, ({ path }) => {
        seen.set(path, "");
        const name = JSON.stringify(project.nameOf(path));
        return { contents: `module.exports = __stepwell_require(__stepwell_at(${name}).filename);`, loader: "js" };
      });
    },
  };
}

/** Adds the addons that a module is or loads to the assets, and refuses a module whose addon cannot be bundled. */
export function includeAddons(project: Project, assets: BundleAssets, module: string, source: string): void {
  const dependency = project.dependencyOf(module);
  const name = dependency?.name ?? project.nameOf(module);
  if (SEARCHING_LOADER.test(source)) throw new CliError("build_failed", unbundlableAddon(name));
  const candidates =
    dependency && FOLDER_LOADER.test(source)
      ? ["build/Release", "prebuilds"].flatMap((folder) => filesIn(join(dependency.folder, folder)))
      : [module];
  for (const addon of candidates.filter((path) => path.endsWith(".node"))) {
    assets.add(addon);
    assets.warnings.add(
      `${name} is a native addon, installed for ${process.platform}-${process.arch}. It loads only on runners of that ` +
        `kind, and not under Node's permission model. To run anywhere: ${addonFix(name)}`,
    );
  }
}
