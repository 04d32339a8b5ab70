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

interface ChosenWall {
  wall: Wall;
  /** For the runner's files. */
  folder: string;
}

/** Makes the wall that was asked for, or for `auto` the strongest that is possible, and a folder that suits it. */
export function chooseWall(options: WallOptions): ChosenWall {
  const { isolation, parentFolder } = options;
  if (parentFolder !== undefined) mkdirSync(parentFolder, { recursive: true });
  // With no `default`, a kind that has no case does not compile.
  switch (isolation) {
    case "auto":
      return chooseWall({ ...options, isolation: tenantIds() ? "user" : "permission" });
    case "user":
      return prepareUserWall(options);
    case "permission":
      return { wall: permissionWall(), folder: makeFolder(parentFolder ?? tmpdir()) };
    case "none":
      return { wall: noWall, folder: makeFolder(parentFolder ?? tmpdir()) };
  }
}

function prepareUserWall({ parentFolder, salt }: WallOptions): ChosenWall {
  const ids = tenantIds();
  if (!ids) {
    throw new Error("STEPWELL_ISOLATION=user needs root, with the right to change user. Run as root, or use auto.");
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
