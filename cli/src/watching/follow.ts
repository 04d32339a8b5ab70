import { hasEnded, type Run, type RunFrame } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type Api, path } from "../connection/api.ts";
import { CliError } from "../errors.ts";
import { duration } from "../input/parsers.ts";
import { formatDuration, shellWord } from "../terminal/format.ts";
import { bold, dim } from "../terminal/style.ts";
import { indent } from "../terminal/table.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { describeFailure, describeStatus, elapsed, markOf } from "./describe.ts";
import { FrameFormatter } from "./frame-formatter.ts";

export interface WaitOptions {
  wait?: boolean;
  timeout?: number;
}

/** Each frame of a run, from its beginning to its end. */
export async function* framesOf(
  api: Api,
  runId: string,
  options: { signal?: AbortSignal; lastEventId?: string; onRetry?: () => void } = {},
): AsyncGenerator<RunFrame, void> {
  for await (const frame of api.feed<RunFrame>(path`/api/runs/${runId}/subscribe`, options)) {
    yield frame;
    if (["run.completed", "run.failed", "run.cancelled"].includes(frame.type)) return;
  }
}

/** Shows a run's steps as they happen, through any outage, and gives the ended run. */
export async function watch(
  api: Api,
  terminal: Terminal,
  runId: string,
  show: (frame: RunFrame, line: string | undefined) => void,
  signal?: AbortSignal,
): Promise<Run> {
  const formatter = new FrameFormatter();
  const onRetry = (): void => terminal.status(`Reconnecting to ${api.url}`);
  try {
    for await (const frame of framesOf(api, runId, { signal, onRetry })) {
      show(frame, formatter.format(frame, !process.stderr.isTTY));
      terminal.status(formatter.status);
    }
  } finally {
    terminal.status(undefined);
  }
  return api.get(path`/api/runs/${runId}`);
}

export function describeEnd(run: Run): string {
  const took = elapsed(run);
  const line = `${markOf(run.status)} ${bold(run.workflowId)} ${describeStatus(run.status)}${took ? ` in ${took}` : ""}`;
  return run.error ? `${line}\n${indent(describeFailure(run.error))}` : line;
}

/** Reports a run that a command has started. With `wait`, standard output gets its output and nothing else. */
export async function reportStarted(api: Api, terminal: Terminal, started: Run, options: WaitOptions): Promise<void> {
  const verb = "created" in started && started.created === false ? "Already started" : "Started";
  const heading = `${verb} ${bold(started.workflowId)} as ${started.id}\n${dim(api.runLink(started.id))}`;
  if (!options.wait && options.timeout === undefined) {
    return terminal.result(started, () => `${heading}\nTo watch it: stepwell runs tail ${shellWord(started.id)}`);
  }
  if (!terminal.json) terminal.note(heading);
  const run = await outcomeOf(api, terminal, started, options.timeout);
  if (run.status !== "completed") process.exitCode = 1;
  if (!terminal.json) terminal.note(describeEnd(run));
  terminal.result(run, () => (run.output === undefined ? "" : JSON.stringify(run.output, null, 2)));
}

async function outcomeOf(api: Api, terminal: Terminal, started: Run, timeoutMs: number | undefined): Promise<Run> {
  const signal = timeoutMs === undefined ? undefined : AbortSignal.timeout(Math.min(timeoutMs, 2 ** 31 - 1));
  const show = (_: RunFrame, line: string | undefined): void => void (line && terminal.note(indent(line)));
  for (let { id } = started; ; ) {
    const ending = terminal.json ? awaitEnd(api, id, signal) : watch(api, terminal, id, show, signal);
    const run = await ending.catch((error: unknown) => {
      if (!signal?.aborted) throw error;
      const fix = `It carries on: stepwell runs tail ${shellWord(id)}`;
      throw new CliError("timeout", `Run ${id} did not end within ${formatDuration(timeoutMs ?? 0)}. ${fix}`);
    });
    if (run.supersededBy === undefined) return run;
    id = run.supersededBy;
    if (!terminal.json) terminal.note(`Superseded by run ${id}`);
  }
}

async function awaitEnd(api: Api, runId: string, signal: AbortSignal | undefined): Promise<Run> {
  const options = { signal, waitMs: 25_000, retry: { maxAttempts: Number.POSITIVE_INFINITY } };
  for (;;) {
    const run = await api.client.request<Run>("GET", path`/api/runs/${runId}`, options);
    if (hasEnded(run.status)) return run;
  }
}

/** The options of every command that starts a run. They arrive as `WaitOptions`. */
export function waitOptions(command: Command): Command {
  return command
    .option("-w, --wait", "show the steps live, print the output, and exit 1 unless the run completes")
    .option("--timeout <duration>", "wait at most this long; the run carries on", duration);
}
