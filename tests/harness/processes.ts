import { execFileSync } from "node:child_process";

export interface ProcessInfo {
  pid: number;
  parent: number;
  command: string;
}

function living(): ProcessInfo[] {
  return execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8", maxBuffer: 2 ** 26 })
    .split("\n")
    .map((line) => /^\s*(\d+)\s+(\d+)\s+([^Z\s]\S*)\s+(.*)$/.exec(line))
    .filter((match) => match !== null)
    .map(([, pid, parent, , command]) => ({ pid: Number(pid), parent: Number(parent), command: command! }));
}

/** A process and all that descend from it, parents first. */
export function processTree(root: number): ProcessInfo[] {
  const all = living();
  const tree = all.filter(({ pid }) => pid === root);
  for (const member of tree) tree.push(...all.filter(({ parent }) => parent === member.pid));
  return tree;
}

/** Those of `pids` that still run. A zombie does not. */
export function stillAlive(pids: number[]): number[] {
  const alive = new Set(living().map(({ pid }) => pid));
  return pids.filter((pid) => alive.has(pid));
}

/** Does nothing for a process that has already gone. */
export function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch (error: any) {
    if (error.code !== "ESRCH") throw error;
  }
}
