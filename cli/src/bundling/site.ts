import { bundleForBrowser, writeSite } from "@stepwell/infra/browser/site";
import type { Manifest } from "@stepwell/sdk/wire";
import { dist } from "../installation.ts";
import { explainBuildErrors } from "./bundler.ts";
import { BundleImportError, inspectBundle } from "./inspect.ts";
import { Project } from "./project.ts";
import { suppliedPackages } from "./supplied-packages.ts";

interface Site {
  hash: string;
  sizeBytes: number;
  workflows: Manifest["workflows"];
  warnings: string[];
}

/** Writes the static folder that runs a project's workflows in a browser. A build that fails writes nothing. */
export async function buildSite(file: string, out: string): Promise<Site> {
  const project = new Project(file);
  const plugins = [suppliedPackages];
  const bundle = await explainBuildErrors(project, bundleForBrowser(project, plugins));
  const warnings: string[] = [];
  const manifest = await inspectBundle({ ...bundle, root: project.root, files: [], warnings }).catch((error) => {
    // The bundle's top level may use globals that only a browser has.
    if (!(error instanceof BundleImportError && /is not defined$/.test(error.reason))) throw error;
    warnings.push(`The workflows do not load under Node (${error.reason}), so only the browser will check them.`);
    return undefined;
  });
  const workflows = manifest?.workflows ?? [];
  warnings.push(...(manifest?.warnings ?? []));
  await writeSite(bundle, { out, dist, plugins });
  return { hash: bundle.sha256, sizeBytes: Buffer.byteLength(bundle.code), workflows, warnings };
}
