import { existsSync } from "node:fs";
import { join } from "node:path";
import { repository } from "./repository.ts";
import { runTool } from "./tool.ts";

export async function buildConsole(): Promise<void> {
  const folder = join(repository, "control-plane/console");
  if (!existsSync(join(folder, "vite.config.ts"))) return;
  const out = join(repository, "dist/console");
  await runTool(folder, "vite", ["build", "--outDir", out, "--emptyOutDir", "--logLevel", "warn"]);
}
