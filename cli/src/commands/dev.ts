import { startServer } from "@stepwell/infra/machine";
import type { WorkflowList } from "@stepwell/sdk/api";
import type { Json } from "@stepwell/sdk/values";
import { messageOf, randomHex, type TriggeredRun } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { bundleOptions } from "../bundling/options.ts";
import { Project } from "../bundling/project.ts";
import { type Cli, examples } from "../command.ts";
import { Api } from "../connection/api.ts";
import { readLogins } from "../connection/profiles.ts";
import { announceDev } from "../connection/running-dev.ts";
import { serverUrl } from "../connection/target.ts";
import { Redeployer, type RedeployOptions } from "../dev/redeployer.ts";
import { RunPrinter } from "../dev/run-printer.ts";
import { readJsonOption } from "../input/json.ts";
import { dist, invocation } from "../installation.ts";
import { type ServerOptions, serverOptions } from "../serving/options.ts";
import { closeOnSignal } from "../serving/shutdown.ts";
import { shellWord } from "../terminal/format.ts";
import { bold, dim } from "../terminal/style.ts";
import { fields, indent } from "../terminal/table.ts";
import type { Terminal } from "../terminal/terminal.ts";

interface Options extends ServerOptions, RedeployOptions {
  trigger?: string;
  input?: string;
  inputFile?: string;
}

export function define(command: Command, cli: Cli): void {
  bundleOptions(command).option("--data <folder>", "where runs are kept", ".stepwell");
  serverOptions(command, "workerd")
    .option("--dotenv <file>", "the variables that workflows get", ".env")
    .option("--trigger <workflow>", "start a run once the first deploy is live")
    .option("--input <json>", "that run's input")
    .option("--input-file <file>", "a JSON file with that run's input")
    .action((options: Options) => dev(cli, options));
  examples(command, "dev", "dev --file jobs/index.ts --port 3001", `dev --trigger hello --input '{"name":"Ada"}'`);
}

async function dev({ terminal }: Cli, options: Options): Promise<void> {
  const { port, data, engine, publicUrl, trigger } = options;
  // Mistakes on the command line show before anything starts.
  new Project(options.file);
  const input = await readJsonOption("input", options.input, options.inputFile);
  const startedAt = Date.now();
  const operatorKey = process.env.STEPWELL_OPERATOR_KEY || `sw_operator_${randomHex(24)}`;
  const starting = startServer({
    ...{ port, data, engine, dist, operatorKey },
    host: "127.0.0.1",
    defaultEngine: "workerd",
    publicUrl: publicUrl && serverUrl(publicUrl),
    isolation: "none",
    log(level, message, details) {
      if (level !== "info" && message !== "request")
        terminal.warn(`${message} ${dim(details ? JSON.stringify(details) : "")}`);
    },
  });
  const stopping = closeOnSignal(starting, terminal, { drainMs: 0 });
  const { url, controlPlane } = await terminal.during("Starting", starting);
  const { key, signingSecret } = await controlPlane.provision("dev");
  const consoleUrl = controlPlane.signInLink(key);
  const api = new Api({ url, key, signingSecret });
  announceDev({ url, key, signingSecret, operatorKey });

  // A program that asked for JSON may not read standard error, and a full pipe would stop the server.
  const printer = terminal.json ? undefined : new RunPrinter(api, terminal, startedAt, stopping);
  if (printer)
    terminal.print(`${bold("Stepwell dev")}\n${indent(fields({ API: url, Key: key, Console: consoleUrl }))}\n`);
  await printer?.start();
  const redeployer = new Redeployer(api, terminal, options);
  stopping.addEventListener("abort", () => redeployer.stop());
  await redeployer.start();
  terminal.result({ url, key, signingSecret, consoleUrl }, () => "");
  if (trigger !== undefined) await triggerFirstRun(api, terminal, printer, trigger, input);
  if (printer && !stopping.aborted) terminal.print(await describeNext(api, options.file));
}

async function triggerFirstRun(
  api: Api,
  terminal: Terminal,
  printer: RunPrinter | undefined,
  workflowId: string,
  input: Json | undefined,
): Promise<void> {
  try {
    terminal.print(" ");
    const run = await api.post<TriggeredRun>("/api/runs", { workflowId, input });
    await printer?.follow(run);
  } catch (error) {
    terminal.warn(`Could not trigger ${workflowId}: ${messageOf(error)}`);
  }
}

async function describeNext(api: Api, file: string): Promise<string> {
  const { workflows } = await api.get<WorkflowList>("/api/workflows");
  const simplest = workflows.find(({ inputOptional, endpoint }) => inputOptional && !endpoint);
  const workflow = simplest ? shellWord(simplest.id) : "WORKFLOW --input JSON";
  // A saved login or STEPWELL_URL would take precedence over this server.
  const profile = process.env.STEPWELL_URL || process.env.STEPWELL_KEY || readLogins().current ? " --profile dev" : "";
  const trigger = `${invocation()} trigger ${workflow} --wait${profile}`;
  return `\nWatching ${file}. Ctrl-C stops. From another terminal in this folder:\n  ${trigger}\n`;
}
