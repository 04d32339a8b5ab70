import type { Command } from "commander";
import { repeated } from "../input/parsers.ts";

export const DEFAULT_FILE = "src/workflows.ts";

/** The options of every command that builds. They arrive as `BundleOptions`. */
export function bundleOptions(command: Command): Command {
  return command
    .option("-f, --file <file>", "the file that exports the workflows", DEFAULT_FILE)
    .option("--include <path>", "a file, folder or glob that is read at run time (repeatable)", repeated)
    .option("--external <package>", "leave a package out of the bundle (repeatable)", repeated);
}
