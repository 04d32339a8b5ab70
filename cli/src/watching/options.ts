import type { Command } from "commander";
import { duration } from "../input/options.ts";

/** The options of every command that starts a run. They arrive as `WaitOptions`. */
export function waitOptions(command: Command): Command {
  return command
    .option("-w, --wait", "show the steps live, print the output, and exit 1 unless the run completes")
    .option("--timeout <duration>", "wait at most this long; the run carries on", duration);
}
