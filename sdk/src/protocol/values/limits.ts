const KiB = 1024;
const MiB = 1024 * KiB;
const HOUR_MS = 3_600_000;

/** Every limit a tenant can meet. `docs/limits.md` is the same table in words. */
export const limits = {
  valueBytes: 16 * MiB,
  valueDepth: 200,
  bigintDigits: 10_000,
  /** Lists and feeds leave out larger values and name them in `omitted`. */
  listedValueBytes: 16 * KiB,
  stepsPerRun: 100_000,
  stepsInFlight: 1_000,
  runValueBytes: 1024 * MiB,
  bundleBytes: 50 * MiB,
  stepTimeMs: 24 * HOUR_MS,
  nameLength: 256,
  labels: 32,
  tags: 32,
  batch: 1_000,
  logLines: 100_000,
  logLineBytes: 64 * KiB,
  unreadMessages: 10_000,
  unreadMessageBytes: 48 * MiB,
  childDepth: 100,
  eventLookbackMs: 24 * HOUR_MS,
  retentionMs: 30 * 24 * HOUR_MS,
} as const;

/** The sentence for every exceeded limit, so that each message shows both numbers. */
export function overLimit(what: string, actual: number, limit: number, unit: string): string {
  return `${what} is ${actual} ${unit}; the limit is ${limit}.`;
}
