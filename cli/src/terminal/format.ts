const UNITS: ReadonlyArray<readonly [string, number]> = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["m", 60_000],
  ["s", 1_000],
];

/** `340ms`, `1.5s`, `2m 5s`, `3d 4h`. */
export function formatDuration(ms: number): string {
  if (ms < 1_000) return `${Math.max(0, Math.round(ms))}ms`;
  if (ms < 59_950) return `${Number((ms / 1_000).toFixed(1))}s`;
  const first = UNITS.findIndex(([, size]) => ms + 500 >= size);
  const [[large, largeMs] = ["d", 1], [small, smallMs] = ["s", 1]] = UNITS.slice(first);
  const rounded = Math.round(ms / smallMs) * smallMs;
  const rest = (rounded % largeMs) / smallMs;
  return `${Math.floor(rounded / largeMs)}${large}${rest > 0 ? ` ${rest}${small}` : ""}`;
}

/** `5m ago`, `in 3d`. */
export function formatRelative(at: number, now: number = Date.now()): string {
  const distance = Math.abs(at - now);
  if (distance < 1_000) return "now";
  const text = distance < 59_500 ? `${Math.round(distance / 1_000)}s` : formatDuration(distance);
  return at < now ? `${text} ago` : `in ${text}`;
}

/** Local time, as `2027-03-14 09:30:00`. */
export function formatTime(at: number): string {
  const local = new Date(at - new Date(at).getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, -5).replace("T", " ");
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${["B", "KiB", "MiB", "GiB", "TiB"][power]}`;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function clip(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

export function progressBar(current: number, total: number, width = 20): string {
  const share = total > 0 ? Math.min(1, Math.max(0, current / total)) : 0;
  return `${"█".repeat(Math.round(share * width)).padEnd(width, "░")} ${current}/${total}`;
}

/** A word as a POSIX shell takes it, for commands that we suggest. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
