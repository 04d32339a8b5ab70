import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { until } from "../harness/index.ts";

/** Watches a long-lived command's output. */
export function running(child: ChildProcess) {
  const printed = { stdout: "", all: "" };
  child.stdout!.setEncoding("utf8").on("data", (text) => (printed.stdout += text));
  for (const output of [child.stdout!, child.stderr!])
    output.setEncoding("utf8").on("data", (text) => (printed.all += text));
  const exit = once(child, "exit");
  let read = 0;

  return {
    pid: child.pid!,
    printed,
    /** Waits for output that comes after the last match. */
    async says(pattern: RegExp, timeoutMs?: number): Promise<RegExpExecArray> {
      const ask = () => pattern.exec(printed.all.slice(read)) ?? (child.exitCode !== null && Promise.reject());
      const match = await until(ask, timeoutMs).catch(() => {
        throw new Error(`Never saw ${pattern} in:\n${printed.all}`);
      });
      read += match.index + match[0].length;
      return match;
    },
    async stop(signal: NodeJS.Signals = "SIGINT"): Promise<number | null> {
      child.kill(signal);
      return (await exit)[0];
    },
  };
}
