import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { repository, temporaryFolder } from "../harness/index.ts";

const programs = join(import.meta.dirname, "programs");

/** The archive of each release's built programs. */
export const releases = readdirSync(programs);

/** The `dist` folder of a release, beside the native packages that it imports. */
export function unpack(archive: string): string {
  const root = temporaryFolder();
  execFileSync("tar", ["-xzf", join(programs, archive), "-C", root, "--no-same-owner"]);
  chmodSync(root, 0o755);
  symlinkSync(join(repository, "node_modules"), join(root, "node_modules"));
  writeFileSync(join(root, "package.json"), '{ "type": "module" }');
  return join(root, "dist");
}
