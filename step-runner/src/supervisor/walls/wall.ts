import type { Assignment } from "../../pipe-frames.ts";

// To add a wall, see "Where to make which change" in docs/architecture.md.

export const wallKinds = ["user", "permission", "none"] as const;
export type WallKind = (typeof wallKinds)[number];

/** The folders of one tenant process. */
export interface ProcessFolders {
  /** Holds the bundle, which the process may read. */
  folder: string;
  /** Inside `folder`. The only place where the process may write. */
  temp: string;
}

/** A program and its arguments. */
export type CommandLine = [program: string, ...args: string[]];

/** How a tenant process is started where there is no wall. */
export interface NodeLaunch {
  /** The Node binary and its flags. */
  node: CommandLine;
  /** The script that Node runs. */
  tenantEntry: string;
}

/** What keeps a tenant's code from the supervisor, the server and other tenants. */
export interface Wall {
  kind: WallKind;
  /** For the operator. */
  description: string;
  /** The command that starts a process, whose tenant is not known yet. It may add flags, or wrap Node in a program. */
  command(launch: NodeLaunch, folders: ProcessFolders): CommandLine;
  /** Gives the folders to a tenant, and returns what the process must do before it runs tenant code. */
  assign(folders: ProcessFolders, tenant: string): Pick<Assignment, "user" | "forbidSignals">;
}

export const noWall: Wall = {
  kind: "none",
  description: "none: workflow code can do whatever this user can",
  command: ({ node, tenantEntry }) => [...node, tenantEntry],
  assign: () => ({ forbidSignals: false }),
};
