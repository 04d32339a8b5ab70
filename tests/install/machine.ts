import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { basename, delimiter, join, relative } from "node:path";
import { project } from "../cli/project.ts";
import { repository } from "../harness/index.ts";

const OURS =
  /^(STEPWELL_|VITEST|NODE_(OPTIONS|PATH|ENV)$|NODE$|INIT_CWD$|npm_(?!config_)|npm_config_(local_prefix|user_agent|loglevel)$)/;

/** A user's shell: the machine's own Node and npm, and nothing that this repository installed. */
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OURS.test(name))),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  XDG_CONFIG_HOME: join(project(), "config"),
  NO_COLOR: "1",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_prefer_offline: "true",
  npm_config_update_notifier: "false",
};

export const nodeVersion = execFileSync("node", ["--version"], { env, encoding: "utf8" }).trim();

export function start(cwd: string, [program, ...args]: string[], variables: Record<string, string> = {}) {
  return spawn(program!, args, { cwd, env: { ...env, ...variables }, stdio: ["ignore", "pipe", "pipe"] });
}

/** Gives standard output, or throws with all that was printed. */
export async function run(cwd: string, command: string[], variables?: Record<string, string>): Promise<string> {
  const child = start(cwd, command, variables);
  let [stdout, stderr] = ["", ""];
  child.stdout.on("data", (text) => (stdout += text));
  child.stderr.on("data", (text) => (stderr += text));
  const [code] = await once(child, "close");
  if (code !== 0) throw new Error(`${command.join(" ")} exited with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** A new repository with the working copy's sources as its one commit. Building in it leaves ours alone. */
export async function freshClone(): Promise<string> {
  const folder = project({}, "stepwell");
  const made = /^(node_modules|dist|\.git|\.stepwell|\.wrangler|\.env|stepwell-data)$/;
  cpSync(repository, folder, { recursive: true, filter: (path) => !made.test(basename(relative(repository, path))) });
  const git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of ["init -q", "add -A", "commit -qm sources"]) await run(folder, [...git, ...args.split(" ")]);
  return folder;
}
