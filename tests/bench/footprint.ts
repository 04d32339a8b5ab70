import { readdirSync, readFileSync } from "node:fs";

function sum(pids: number[], read: (pid: number) => number): number {
  return pids.reduce((total, pid) => {
    try {
      return total + read(pid);
    } catch (error: any) {
      if (error.code === "ENOENT" || error.code === "ESRCH") return total;
      throw error;
    }
  }, 0);
}

/** Proportional set size, which counts a page that several processes share once. */
export function memoryMb(pids: number[]): number {
  return sum(
    pids,
    (pid) => Number(/^Pss:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, "utf8"))![1]) / 1024,
  );
}

export function openFiles(pids: number[]): number {
  return sum(pids, (pid) => readdirSync(`/proc/${pid}/fd`).length);
}

export function cpuMs(pids: number[]): number {
  return sum(pids, (pid) => {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)!.split(" ");
    // User and system time, in ticks of 10 ms.
    return (Number(fields[11]) + Number(fields[12])) * 10;
  });
}

/** Time on a core, to the nanosecond, of the threads that are alive. */
export function scheduledMs(pid: number): number {
  const ofThread = (id: number) => Number(readFileSync(`/proc/${pid}/task/${id}/schedstat`, "utf8").split(" ")[0]);
  return sum([pid], () => sum(readdirSync(`/proc/${pid}/task`).map(Number), ofThread)) / 1e6;
}
