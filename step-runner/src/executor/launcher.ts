import type { JournalEntry, OpenCommand, Report } from "@stepwell/sdk/wire";

/** An execution, wherever it runs. */
export interface Launched {
  /** The next entries of the journal, in order. */
  feed(entries: JournalEntry[]): void;
  /** Aborts the signal of a `step` task, which may still report its result. */
  abort(): void;
  /** Ends it. Signals abort, and nothing more is reported. */
  close(): void;
}

/**
 * Starts an execution: in a tenant process for the supervisor, or in place for a browser, a Worker or a test.
 * It never throws, and never calls `report` before it has returned. After `crashed`, `unavailable` or `broken` it
 * reports nothing more.
 */
export type Launcher = (open: OpenCommand, report: (report: Report) => void) => Launched;
