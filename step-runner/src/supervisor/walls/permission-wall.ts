import type { Wall } from "./wall.ts";

/** Node's permission model, for a supervisor that is not root. */
export function permissionWall(): Wall {
  const known = (flag: string): boolean => process.allowedNodeEnvironmentFlags.has(flag);
  return {
    kind: "permission",
    description: "Node's permission model: workflow code has only its own files, and no subprocesses or addons",
    command: ({ node, tenantEntry }, { folder, temp }) => [
      ...node,
      known("--permission") ? "--permission" : "--experimental-permission",
      `--allow-fs-read=${tenantEntry}`,
      `--allow-fs-read=${folder}`,
      `--allow-fs-write=${temp}`,
      "--disable-warning=ExperimentalWarning",
      // `node:sqlite` opens files without asking the model, and the server's data is such a file.
      ...["--no-experimental-sqlite", "--allow-net"].filter(known),
      tenantEntry,
    ],
    assign: () => ({ forbidSignals: true }),
  };
}
