import { createHmac } from "node:crypto";
import { chmodSync, chownSync, constants, copyFileSync, linkSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Wall } from "./wall.ts";

interface IdRange {
  first: number;
  count: number;
}

/** The first is above every range that distributions hand out. The second fits a container's 65,536 ids. */
const ID_RANGES: IdRange[] = [
  { first: 1_900_000_000, count: 200_000_000 },
  { first: 20_000, count: 40_000 },
];

/** CAP_CHOWN, CAP_DAC_OVERRIDE, CAP_KILL, CAP_SETGID and CAP_SETUID. */
const NEEDED_CAPABILITIES = 0b1110_0011n;

/** The ids that this process can give to tenants, if it is root and has the capabilities and id mappings for that. */
export function tenantIds(): IdRange | undefined {
  if (process.getuid?.() !== 0) return undefined;
  if (process.platform !== "linux") return ID_RANGES[1];
  const effective = BigInt(`0x${/^CapEff:\s*(\w+)/m.exec(readProc("status"))?.[1] ?? "ff"}`);
  if ((effective & NEEDED_CAPABILITIES) !== NEEDED_CAPABILITIES) return undefined;
  return ID_RANGES.find((range) => isMapped(range, readProc("uid_map")) && isMapped(range, readProc("gid_map")));
}

/** A Unix user and group for each tenant. `salt` keeps a tenant from picking a name that gives another's id. */
export function userWall(ids: IdRange, runnerFolder: string, salt: string): Wall {
  const execPath = runnableByAll(process.execPath, runnerFolder);
  const idOfTenant = new Map<string, number>();
  const taken = new Set<number>();

  // From a hash, so that two runners on one machine agree, and a restart hands no tenant's files to another.
  function idOf(tenant: string): number {
    let id = idOfTenant.get(tenant);
    for (let probe = 0; id === undefined; probe++) {
      if (taken.size >= ids.count) throw new Error("The runner has no Unix user left to give.");
      const digest = createHmac("sha256", salt).update(`user\n${tenant}\n${probe}`).digest();
      const candidate = ids.first + (digest.readUIntBE(0, 6) % ids.count);
      if (!taken.has(candidate)) id = candidate;
    }
    idOfTenant.set(tenant, id);
    taken.add(id);
    return id;
  }

  return {
    kind: "user",
    description: "a Unix user for each tenant",
    command: ({ node, tenantEntry }) => [...node, tenantEntry],
    assign({ folder, temp }, tenant) {
      const id = idOf(tenant);
      chownSync(temp, id, id);
      chownSync(folder, 0, id);
      chmodSync(folder, 0o750);
      return { user: { id, execPath }, forbidSignals: false };
    },
  };
}

/** Whether any user may enter or run `path`, and every folder above it. */
export function isOpenToAll(path: string): boolean {
  for (let current = realpathSync(path); ; current = dirname(current)) {
    if ((statSync(current).mode & constants.S_IXOTH) === 0) return false;
    if (current === dirname(current)) return true;
  }
}

/** Node is often installed under root's home, where a step that starts `process.execPath` could not reach it. */
function runnableByAll(binary: string, runnerFolder: string): string {
  if (isOpenToAll(binary)) return binary;
  const path = join(runnerFolder, "node");
  try {
    // A link shares its mode with the original, which is not ours to change.
    if ((statSync(binary).mode & constants.S_IXOTH) !== 0) {
      linkSync(realpathSync(binary), path);
      return path;
    }
  } catch {
    // The binary is on another file system.
  }
  copyFileSync(binary, path, constants.COPYFILE_FICLONE);
  chmodSync(path, 0o755);
  return path;
}

function isMapped({ first, count }: IdRange, map: string): boolean {
  if (map === "") return true;
  return map.split("\n").some((line) => {
    const [start = Number.NaN, , length = 0] = line.trim().split(/\s+/).map(Number);
    return start <= first && first + count <= start + length;
  });
}

function readProc(name: string): string {
  try {
    return readFileSync(`/proc/self/${name}`, "utf8");
  } catch {
    return "";
  }
}
