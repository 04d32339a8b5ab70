import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { versionOf } from "@stepwell/sdk/wire";
import { type Command, Option } from "commander";
import { type BundleOptions, bundleProject } from "../bundling/bundler.ts";
import { inspectBundle } from "../bundling/inspect.ts";
import { bundleOptions } from "../bundling/options.ts";
import { buildSite } from "../bundling/site.ts";
import { type Cli, examples } from "../command.ts";
import { describeWorkflows } from "../deploying/workflow-list.ts";
import { formatBytes, plural } from "../terminal/format.ts";
import { bold, green } from "../terminal/style.ts";

interface Options extends BundleOptions {
  out: string;
  target: "server" | "browser";
}

export function define(command: Command, cli: Cli): void {
  bundleOptions(command)
    .option("-o, --out <folder>", "where to write it", "dist/stepwell")
    .addOption(
      new Option("--target <target>", "browser: a static folder that needs no server")
        .choices(["server", "browser"])
        .default("server"),
    )
    .action((options: Options) => {
      if (options.target === "server") return build(cli, options);
      if (options.include || options.external) {
        command.error("--include and --external are for a server. In a browser, import a file, or fetch it in a step.");
      }
      return buildForBrowser(cli, options);
    });
  examples(
    command,
    "build --out dist",
    "build --target browser --out site",
    "build --file jobs/index.ts --include 'templates/**/*.html'",
  );
}

async function build({ terminal }: Cli, options: Options): Promise<void> {
  const { out } = options;
  const bundle = await terminal.during("Building", bundleProject(options));
  for (const warning of bundle.warnings) terminal.warn(warning);
  const manifest = await terminal.during("Loading the bundle", inspectBundle(bundle));
  for (const warning of manifest.warnings ?? []) terminal.warn(warning);
  await mkdir(out, { recursive: true });
  await writeFile(join(out, "bundle.mjs"), bundle.code);
  await writeFile(join(out, "bundle.mjs.map"), bundle.map);
  await writeFile(join(out, "manifest.json"), `${JSON.stringify(manifest, null, 2)}\n`);

  const { sha256: hash, files } = bundle;
  const warnings = [...bundle.warnings, ...(manifest.warnings ?? [])];
  const [version, sizeBytes] = [versionOf(hash), Buffer.byteLength(bundle.code)];
  const workflows = manifest.workflows.map(({ id }) => id);
  const size = formatBytes(sizeBytes) + (files.length > 0 ? `, with ${plural(files.length, "file")}` : "");
  terminal.result(
    { version, hash, sizeBytes, out, workflows, files, warnings },
    () => `${green("✓")} Built ${bold(version)} into ${out} (${size})\n${describeWorkflows(manifest.workflows)}`,
  );
}

async function buildForBrowser({ terminal }: Cli, { file, out }: Options): Promise<void> {
  const { hash, sizeBytes, workflows, warnings } = await terminal.during("Building", buildSite(file, out));
  for (const warning of warnings) terminal.warn(warning);
  const version = versionOf(hash);
  terminal.result({ version, hash, sizeBytes, out, workflows: workflows.map(({ id }) => id), warnings }, () =>
    [
      `${green("✓")} Built ${bold(version)} into ${out} (${formatBytes(sizeBytes)} of workflows)`,
      describeWorkflows(workflows),
      "Serve that folder from localhost or over HTTPS, and open console/ in it.",
    ].join("\n"),
  );
}
