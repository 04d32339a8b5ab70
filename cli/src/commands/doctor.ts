import type { Identity, WorkflowList } from "@stepwell/sdk/api";
import { messageOf, SIGNATURE_SKEW_MS, versionOf } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type BundleOptions, bundleProject } from "../bundling/bundler.ts";
import { inspectBundle } from "../bundling/inspect.ts";
import { bundleOptions } from "../bundling/options.ts";
import { type Cli, examples } from "../command.ts";
import { Api } from "../connection/api.ts";
import { describeIdentity, verifySigningSecret } from "../connection/credentials.ts";
import { findTarget } from "../connection/target.ts";
import { codeOf } from "../errors.ts";
import { oldestNode } from "../installation.ts";
import { formatDuration, plural } from "../terminal/format.ts";
import { green, red, yellow } from "../terminal/style.ts";
import type { Terminal } from "../terminal/terminal.ts";

interface Finding {
  status: "ok" | "warning" | "failed";
  message: string;
}

const ok = (message: string): Finding => ({ status: "ok", message });
const warning = (message: string): Finding => ({ status: "warning", message });
const failed = (message: string): Finding => ({ status: "failed", message });

/** Prints each finding as it comes. */
class Checklist {
  readonly checks: Array<Finding & { name: string }> = [];
  readonly #terminal: Terminal;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
  }

  /** Resolves to whether the checks that depend on this one can be made. */
  async check(name: string, run: () => Finding | Promise<Finding>): Promise<boolean> {
    const running = Promise.resolve().then(run);
    const finding = await this.#terminal.during(name, running).catch((error: unknown) => failed(messageOf(error)));
    this.checks.push({ name: name.toLowerCase(), ...finding });
    const mark = { ok: green("✓"), warning: yellow("!"), failed: red("✗") }[finding.status];
    if (!this.#terminal.json)
      this.#terminal.print(`${mark} ${name.padEnd(11)}${finding.message.replace(/\n(?=.)/g, "\n".padEnd(14))}`);
    return finding.status === "ok";
  }
}

export function define(command: Command, cli: Cli): void {
  bundleOptions(command).action((options: BundleOptions) => doctor(cli, options));
  examples(command, "doctor", "doctor --profile production");
}

async function doctor(cli: Cli, options: BundleOptions): Promise<void> {
  const checklist = new Checklist(cli.terminal);
  let built: string | undefined;
  await checklist.check("Node", checkNode);
  await checklist.check("Build", async () => {
    const bundle = await bundleProject(options);
    const { workflows } = await inspectBundle(bundle);
    built = versionOf(bundle.sha256);
    const summary = `${options.file} has ${plural(workflows.length, "workflow")}, and builds to version ${built}`;
    return bundle.warnings.length > 0 ? warning([summary, ...bundle.warnings].join("\n")) : ok(summary);
  });
  await checkServer(cli, checklist, built);
  const { checks } = checklist;
  const healthy = checks.every(({ status }) => status !== "failed");
  if (!healthy) process.exitCode = 1;
  cli.terminal.result({ ok: healthy, checks }, () => "");
}

function checkNode(): Finding {
  const { node } = process.versions;
  const isOlder = node.localeCompare(oldestNode, "en", { numeric: true }) < 0;
  return isOlder ? failed(`${node} is too old. Install ${oldestNode} or newer.`) : ok(node);
}

async function checkServer({ options }: Cli, checklist: Checklist, built: string | undefined): Promise<void> {
  let skewMs = 0;
  const reached = await checklist.check("Server", async () => {
    const { url, source } = findTarget(options);
    const askedAt = Date.now();
    const request = { retry: { maxAttempts: 1 }, signal: AbortSignal.timeout(10_000) };
    const { time } = await new Api({ url }).client.request<{ time: number }>("GET", "/health", request);
    if (typeof time !== "number") return failed(`${url}, from ${source}, is not a Stepwell server.`);
    skewMs = (askedAt + Date.now()) / 2 - time;
    return ok(`${url}, from ${source}, answers in ${formatDuration(Date.now() - askedAt)}`);
  });
  if (!reached) return;
  await checklist.check("Clock", () => checkClock(skewMs));

  const target = findTarget(options);
  const api = new Api({ ...target, key: target.key ?? target.operatorKey });
  let identity: Identity | undefined;
  await checklist.check("Key", async () => {
    identity = await api.get<Identity>("/api/whoami");
    return ok(describeIdentity(identity));
  });
  if (identity?.kind !== "key") return;
  if (identity.role === "admin") await checklist.check("Secret", () => checkSecret(api));
  await checklist.check("Deployment", async () => {
    const { version } = await api.get<WorkflowList>("/api/workflows");
    if (version === null) return warning("Nothing is deployed yet. Run `stepwell deploy`.");
    return ok(`${version} is current${built ? `, and ${built === version ? "is" : "is not"} this build` : ""}`);
  });
}

function checkClock(skewMs: number): Finding {
  const distanceMs = Math.abs(skewMs);
  if (distanceMs < 30_000) return ok("agrees with the server's");
  const state = `This clock is ${formatDuration(distanceMs)} ${skewMs > 0 ? "ahead of" : "behind"} the server's.`;
  const effect = `Deploys are refused from ${formatDuration(SIGNATURE_SKEW_MS)} apart. Set both by NTP.`;
  return (distanceMs > SIGNATURE_SKEW_MS ? failed : warning)(`${state} ${effect}`);
}

async function checkSecret(api: Api): Promise<Finding> {
  try {
    await verifySigningSecret(api);
    return ok("the signing secret is right");
  } catch (error) {
    if (codeOf(error) !== "no_signing_secret") throw error;
    return warning("There is no signing secret, so this key cannot deploy. Set STEPWELL_SIGNING_SECRET.");
  }
}
