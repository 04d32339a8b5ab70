import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const repository = resolve(import.meta.dirname, "../..");
export const cliPath = join(repository, "dist/cli.js");

export interface CliOptions {
  env?: Record<string, string | undefined>;
  cwd?: string;
  input?: string;
  /** The command that runs `dist/cli.js`, such as another Node, or `strace` and then Node. */
  launcher?: string[];
  /** Another build of the CLI, such as an earlier release's. */
  program?: string;
}

export interface CliResult {
  code: number | null;
  stdout: string;
  stderr: string;
  /** Standard output, parsed. */
  json(): any;
}

const folders: string[] = [];
process.once("exit", () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

// By default a signal skips the exit handlers, which stop the servers and remove the folders.
for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => process.exit(1));

/** Makes a folder that is removed when this process exits. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "stepwell-test-"));
  folders.push(folder);
  return folder;
}

/** Starts the built CLI. It sees none of the developer's own `STEPWELL_` variables or saved logins. */
export function spawnCli(args: string[], options: CliOptions = {}): ChildProcess {
  const { env, cwd, launcher = [process.execPath], program = cliPath } = options;
  if (!existsSync(cliPath)) throw new Error("dist/cli.js is missing. Run `npm run build` first.");
  const inherited = Object.entries(process.env).filter(([name]) => !/^(STEPWELL_|NODE_OPTIONS$)/.test(name));
  return spawn(launcher[0]!, [...launcher.slice(1), program, ...args], {
    cwd,
    env: { ...Object.fromEntries(inherited), XDG_CONFIG_HOME: join(tmpdir(), "stepwell-test-no-config"), ...env },
  });
}

/** Runs the built CLI to its end, whatever its exit code. */
export async function cli(args: string[], options: CliOptions = {}): Promise<CliResult> {
  const child = spawnCli(args, options);
  let stdout = "";
  let stderr = "";
  child.stdout!.setEncoding("utf8").on("data", (text) => (stdout += text));
  child.stderr!.setEncoding("utf8").on("data", (text) => (stderr += text));
  child.stdin!.on("error", () => {}).end(options.input);
  const [code] = await once(child, "close");
  return {
    code,
    stdout,
    stderr,
    json() {
      try {
        return JSON.parse(stdout);
      } catch {
        throw new Error(`stepwell ${args.join(" ")} exited with ${code} and printed no JSON:\n${stdout}${stderr}`);
      }
    },
  };
}
