import { performance } from "node:perf_hooks";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const CHECK_EVERY_MS = 5_000;
/** The share of its time that a quiet process may spend at work. */
const QUIET_UTILIZATION = 0.05;
/** Less growth than this is not worth a pause. */
const MIN_GROWTH_BYTES = 8 * 1024 * 1024;

/**
 * Gives memory back to the system when the heap has grown and the process has gone quiet. V8 lets a busy heap grow to
 * four times what is alive and keeps it for minutes, and holding that growth down would slow the busy process instead.
 * Returns a function that stops the checks. Their timer keeps no process alive.
 */
export function shrinkHeapWhenQuiet(everyMs: number = CHECK_EVERY_MS): () => void {
  let lastCheck = performance.eventLoopUtilization();
  // Starts at 0, so that the garbage of start-up is collected too.
  let lowest = 0;
  const timer = setInterval(() => {
    const isQuiet = performance.eventLoopUtilization(lastCheck).utilization < QUIET_UTILIZATION;
    lowest = Math.min(lowest, heapBytes());
    if (isQuiet && heapBytes() > lowest + MIN_GROWTH_BYTES) {
      collectGarbage();
      lowest = heapBytes();
    }
    lastCheck = performance.eventLoopUtilization();
  }, everyMs).unref();
  return () => clearInterval(timer);
}

function heapBytes(): number {
  return getHeapStatistics().total_heap_size;
}

/** Takes `gc` from a context of its own, so that it never becomes a global of this process. */
function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  // The second call also compacts the heap and releases its free pages. On Node 20 only the first frees old objects.
  runInNewContext("gc(); gc({ type: 'major', execution: 'sync', flavor: 'last-resort' })");
  setFlagsFromString("--no-expose-gc");
}
