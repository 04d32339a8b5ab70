import { pathToFileURL } from "node:url";
import { describeBundle } from "@stepwell/step-runner/executor";

/** What this child process reports about the bundle that it was given. */
export type Inspection = { manifest: unknown } | { stage: "import" | "describe"; message: string; stack: string };

let stage: "import" | "describe" = "import";

function answer(inspection: Inspection): void {
  // The bundle may have left timers or sockets open.
  process.send?.(inspection, () => process.exit());
}

function fail(error: unknown): void {
  const { message, stack = "" } = error instanceof Error ? error : { message: String(error) };
  answer({ stage, message, stack });
}

process.on("uncaughtException", fail).on("disconnect", () => process.exit());
try {
  const exported = await import(pathToFileURL(process.argv[2] ?? "").href);
  stage = "describe";
  answer({ manifest: describeBundle(exported) });
} catch (error) {
  fail(error);
}
