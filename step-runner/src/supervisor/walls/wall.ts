import type { Assignment } from "../../pipe-frames.ts";

// To add a wall: name it in `wallKinds`, implement `Wall` in a file beside this one, and return it from `chooseWall`.
// `STEPWELL_ISOLATION` in ../config.ts takes these names. What the tenant process must do to itself goes in
// `Assignment`, and is done in ../../tenant/enter-wall.ts.

export const wallKinds = ["user", "permission", "none"] as const;
export type WallKind = (typeof wallKinds)[number];

/** The folders of one tenant process. */
export interface ProcessFolders {
  /** Holds the bundle, which the process may read. */
  folder: string;
  /** Inside `folder`. The only place where the process may write. */
  temp: string;
}

/** What keeps a tenant's code from the supervisor, the server and other tenants. */
export interface Wall {
  kind: WallKind;
  /** For the operator. */
  description: string;
  /** Flags for a process that is about to start. Its tenant is not known yet. */
  nodeFlags(folders: ProcessFolders, tenantEntry: string): string[];
  /** Gives the folders to a tenant, and returns what the process must do before it runs tenant code. */
  assign(folders: ProcessFolders, tenant: string): Pick<Assignment, "user" | "forbidSignals">;
}

export const noWall: Wall = {
  kind: "none",
  description: "none: workflow code can do whatever this user can",
  nodeFlags: () => [],
  assign: () => ({ forbidSignals: false }),
};
