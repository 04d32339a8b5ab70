import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const repository: string = fileURLToPath(new URL("../..", import.meta.url));

/** Runs the program of a package that `folder` depends on, with this Node. */
export async function runTool(folder: string, name: string, args: string[], program: string = name): Promise<void> {
  const installed = join(folder, "node_modules", name);
  const { bin } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
  const child = spawn(process.execPath, [join(installed, bin[program]), ...args], { cwd: folder, stdio: "inherit" });
  const [code] = await once(child, "exit");
  if (code !== 0) throw new Error(`${program} failed with exit code ${code}.`);
}
