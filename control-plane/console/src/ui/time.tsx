import type { ReactNode } from "react";
import { formatDuration, formatMoment, formatRelative } from "../format/time.ts";
import { Store, useStore } from "./store.ts";

const ticks = new Store(0);
window.setInterval(() => document.hidden || ticks.set(ticks.get() + 1), 1_000);

/** The current time. Renders the component again each second. */
export function useNow(): number {
  useStore(ticks);
  return Date.now();
}

export function RelativeTime({ at }: { at: number }): ReactNode {
  return <span title={formatMoment(at)}>{formatRelative(at, useNow())}</span>;
}

/** A duration, which keeps counting while `to` is null. */
export function Elapsed({ from, to }: { from: number; to: number | null }): ReactNode {
  const elapsedMs = (to ?? Math.max(from, Date.now())) - from;
  useNow();
  return formatDuration(to === null && elapsedMs > 1_000 ? elapsedMs - (elapsedMs % 1_000) : elapsedMs);
}
