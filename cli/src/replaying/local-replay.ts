import { fork } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { toEncoded } from "@stepwell/sdk/values";
import { type JournalEntry, type Outcome, PROTOCOL, type Report, type Task } from "@stepwell/sdk/wire";
import type { Bundle } from "../bundling/bundler.ts";
import { CliError } from "../errors.ts";
import { dist } from "../installation.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { describeFailure } from "../watching/describe.ts";
import { describeLog } from "../watching/frame-formatter.ts";
import type { ReplayRequest } from "./replay-main.ts";

export interface LocalReplay {
  bundle: Bundle;
  /** What `ctx.run.version` gives. */
  version: string;
  task: Task;
  entries: JournalEntry[];
  variables: Record<string, string>;
  /** Waits for a debugger on this port of the loopback address. */
  inspectPort: number | undefined;
}

/** Gives a task to the executor in a process of its own. Nothing it reports reaches the server. */
export async function replayLocally(replay: LocalReplay, terminal: Terminal): Promise<Outcome> {
  const folder = await mkdtemp(join(tmpdir(), "stepwell-replay-"));
  try {
    const bundlePath = join(folder, "bundle.mjs");
    const { code, map, root } = replay.bundle;
    // With the project's own paths in the map, stacks and breakpoints name the real files.
    const located = JSON.stringify({ ...JSON.parse(map), sourceRoot: `${pathToFileURL(root).href}/` });
    const body = code.slice(0, code.lastIndexOf("base64,"));
    await writeFile(bundlePath, `${body}base64,${Buffer.from(located).toString("base64")}\n`);
    return await execute(replay, bundlePath, terminal);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function execute(replay: LocalReplay, bundlePath: string, terminal: Terminal): Promise<Outcome> {
  const { task, entries, version, variables, inspectPort } = replay;
  const child = fork(join(dist, "replay.js"), {
    env: { ...variables, ...process.env },
    execArgv: [
      "--enable-source-maps",
      ...(inspectPort === undefined ? [] : [`--inspect-brk=127.0.0.1:${inspectPort}`]),
    ],
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });
  for (const output of [child.stdout, child.stderr]) {
    output?.setEncoding("utf8").on("data", (text: string) => terminal.note(text.replace(/\n$/, "")));
  }
  const workload = { scope: { tenant: "local", environment: "local" }, version, variables: [] };
  const open = { type: "open", id: "replay", protocol: PROTOCOL, epoch: 1, workload, task } as const;
  child.send({ bundlePath, open, entries } satisfies ReplayRequest, () => {});

  return new Promise((resolve, reject) => {
    let last: Extract<Report, { type: "return" | "result" | "broken" }> | undefined;
    child.on("error", reject).on("message", (report: Report) => {
      if (report.type === "log")
        terminal.note(describeLog({ ...report, data: report.data && toEncoded(report.data).json }));
      if (report.type !== "return" && report.type !== "result" && report.type !== "broken") return;
      last = report;
      // The delay lets the child's last output arrive. It is killed because it would wait for an attached debugger to
      // leave.
      setTimeout(() => child.kill("SIGKILL"), 50);
    });
    child.on("close", (code) => {
      if (!last) reject(new CliError("replay_failed", `The replay's process ended early, with exit code ${code}.`));
      else if (last.type === "broken") reject(new CliError("replay_failed", describeFailure(last.error)));
      else resolve(last.outcome);
    });
  });
}
