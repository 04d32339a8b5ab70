import type { Assignment } from "../../channel.ts";

export const wallKinds = ["user", "permission", "none"] as const;
export type WallKind = (typeof wallKinds)[number];

/** The folders of one tenant process. */
export interface Cell {
  /** Holds the bundle, which the process may read. */
  folder: string;
  /** Inside `folder`. The only place where it may write. */
  temp: string;
}

/** What keeps a tenant's code from the supervisor, the server and other tenants. */
export interface Wall {
  kind: WallKind;
  /** For the operator. */
  description: string;
  nodeFlags(cell: Cell, tenantEntry: string): string[];
  /** Hands a cell to a tenant, and says what its process must do before it runs tenant code. */
  admit(cell: Cell, tenant: string): Pick<Assignment, "user" | "forbidSignals">;
}

export const noWall: Wall = {
  kind: "none",
  description: "none: workflow code can do whatever this user can",
  nodeFlags: () => [],
  admit: () => ({ forbidSignals: false }),
};
