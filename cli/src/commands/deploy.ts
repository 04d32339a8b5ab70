import type { Deployment, OwnEnvironment, WorkflowList } from "@stepwell/sdk/api";
import { versionOf } from "@stepwell/sdk/wire";
import { type Command, Option } from "commander";
import { type Bundle, type BundleOptions, bundleProject } from "../bundling/bundler.ts";
import { inspectBundle } from "../bundling/inspect.ts";
import { bundleOptions } from "../bundling/options.ts";
import { type Cli, examples } from "../command.ts";
import { type Api, connect, path } from "../connection/api.ts";
import { checkVersion, describeCheck } from "../deploying/check.ts";
import { upload } from "../deploying/upload.ts";
import { describeWorkflows } from "../deploying/workflow-list.ts";
import { integer } from "../input/parsers.ts";
import { formatBytes } from "../terminal/format.ts";
import { bold, green, red } from "../terminal/style.ts";

interface Options extends BundleOptions {
  dryRun?: boolean;
  promote: boolean;
  check?: boolean;
  recent: number;
}

export function define(command: Command, cli: Cli): void {
  bundleOptions(command)
    .option("--dry-run", "build and load the bundle here, and send nothing")
    .option("--no-promote", "store the version without making it current")
    .addOption(
      new Option(
        "--check",
        "replay runs on the new code, executing no step, and promote only if they all carry on",
      ).conflicts("dryRun"),
    )
    .option("--recent <count>", "how many completed runs --check replays too", integer(0), 50)
    .action((options: Options) => deploy(cli, options));
  examples(
    command,
    "deploy",
    "deploy --check",
    "deploy --check --no-promote",
    "deploy --profile staging --include data",
  );
}

async function deploy(cli: Cli, options: Options): Promise<void> {
  const { terminal } = cli;
  const api = options.dryRun ? undefined : connect(cli);
  const bundle = await terminal.during("Building", bundleProject(options));
  for (const warning of bundle.warnings) terminal.warn(warning);
  if (!api) return dryRun(cli, bundle);

  const uploading = upload(api, bundle, { promote: options.promote && !options.check });
  let deployment = await terminal.during(`Uploading ${formatBytes(bundle.code.length)} to ${api.url}`, uploading);
  const { version } = deployment;
  const listed = await api.get<WorkflowList>("/api/workflows", { version });
  const warnings = allWarnings(cli, bundle, listed);
  const check = options.check ? await checkVersion(api, terminal, version, options.recent) : undefined;
  if (check?.compatible && options.promote) deployment = await api.post(path`/api/deployments/${version}/promote`);
  if (check?.compatible === false) process.exitCode = 1;
  if (terminal.json) return terminal.result({ ...deployment, check, warnings }, () => "");

  if (check) terminal.print(`${describeCheck(check)}\n`);
  if (check?.compatible === false) {
    terminal.print(`${red("✗")} Some unfinished runs could not move to ${bold(version)}, so this did not promote it.`);
    terminal.print(
      `They are safe on their own versions. To promote it anyway: stepwell deployments promote ${version}`,
    );
    return;
  }
  terminal.print(await describe(api, deployment, listed));
  if (check?.workflows.some(({ unfinished }) => unfinished.compatible > 0)) {
    terminal.print(`\nTo move the unfinished runs to it: stepwell runs migrate --all --to ${version}`);
  }
}

/** Prints the warnings that loading the bundle gave, and returns them after those of its build. */
function allWarnings({ terminal }: Cli, bundle: Bundle, { warnings = [] }: { warnings?: string[] }): string[] {
  for (const warning of warnings) terminal.warn(warning);
  return [...bundle.warnings, ...warnings];
}

async function describe(api: Api, { version, current }: Deployment, { workflows }: WorkflowList): Promise<string> {
  const { tenant, name } = await api.get<OwnEnvironment>("/api/environment");
  const lines = [
    `${green("✓")} ${current ? "Deployed" : "Stored"} ${bold(version)} in ${tenant}/${name} at ${api.url}`,
    describeWorkflows(workflows),
  ];
  return [...lines, ...(current ? [] : [`\nTo make it current: stepwell deployments promote ${version}`])].join("\n");
}

async function dryRun(cli: Cli, bundle: Bundle): Promise<void> {
  const { terminal } = cli;
  const manifest = await terminal.during("Loading the bundle", inspectBundle(bundle));
  const { workflows } = manifest;
  const warnings = allWarnings(cli, bundle, manifest);
  const version = versionOf(bundle.sha256);
  terminal.result(
    { version, hash: bundle.sha256, workflows: workflows.map(({ id }) => id), dryRun: true, warnings },
    () => `${green("✓")} Would deploy ${bold(version)}. Nothing was sent.\n${describeWorkflows(workflows)}`,
  );
}
