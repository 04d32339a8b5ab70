// npm runs this when it packs the repository or installs it from git, on whatever Node the user has.
import { spawnSync } from "node:child_process";

// The build sets up with pnpm, whose install runs this again.
if (!process.env.npm_config_user_agent?.startsWith("pnpm")) {
  // `npm install -g <git url>` and `npm pack --dry-run` would pass their settings on to the set-up.
  const env = { ...process.env, npm_config_global: "false", npm_config_dry_run: "false", npm_config_json: "false" };
  // Standard output belongs to `npm pack`.
  const { status } = spawnSync("npm run -s build", {
    cwd: new URL("../..", import.meta.url),
    env,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  process.exitCode = status ?? 1;
}
