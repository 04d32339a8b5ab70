import { join } from "node:path";
import { repository } from "./repository.ts";
import { runTool } from "./tool.ts";

export async function buildConsole(): Promise<void> {
  const folder = join(repository, "control-plane/console");
  const out = join(repository, "dist/console");
  await runTool(folder, "vite", ["build", "--outDir", out, "--emptyOutDir", "--logLevel", "error"]);
}
