import { chmodSync, mkdirSync, mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { permissionWall } from "./permission-wall.ts";
import { isOpenToAll, tenantIds, userWall } from "./user-wall.ts";
import { noWall, type Wall, type WallKind } from "./wall.ts";

export interface WallOptions {
  isolation: WallKind | "auto";
  /** Where to make the runner's folder. */
  parentFolder: string | undefined;
  salt: string;
}

/** Picks the strongest wall that is allowed, and makes a folder for the runner's files that suits it. */
export function chooseWall({ isolation, parentFolder, salt }: WallOptions): { wall: Wall; folder: string } {
  if (parentFolder !== undefined) mkdirSync(parentFolder, { recursive: true });
  const ids = isolation === "auto" || isolation === "user" ? tenantIds() : undefined;
  if (!ids) {
    if (isolation === "user") {
      throw new Error("STEPWELL_ISOLATION=user needs root, with the right to change user. Run as root, or use auto.");
    }
    return { wall: isolation === "none" ? noWall : permissionWall(), folder: makeFolder(parentFolder ?? tmpdir()) };
  }
  const parent = parentFolder ?? (isOpenToAll(tmpdir()) ? tmpdir() : "/tmp");
  if (!isOpenToAll(parent)) {
    throw new Error(
      `Tenants' users cannot enter ${parent}. Set STEPWELL_RUNNER_DIR to a folder that any user may enter.`,
    );
  }
  const folder = makeFolder(parent);
  chmodSync(folder, 0o711);
  return { wall: userWall(ids, folder, salt), folder };
}

/** The permission model and stack traces both know a file by its real path. */
function makeFolder(parent: string): string {
  return mkdtempSync(join(realpathSync(parent), "stepwell-runner-"));
}
