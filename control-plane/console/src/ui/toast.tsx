import type { ReactNode } from "react";
import { Store, useStore } from "./store.ts";

const SHOWN_MS = 6_000;
const current = new Store<string | null>(null);
let timer: number | undefined;

export function toast(message: string): void {
  current.set(message);
  window.clearTimeout(timer);
  timer = window.setTimeout(() => current.set(null), SHOWN_MS);
}

export function Toast(): ReactNode {
  const message = useStore(current);
  return (
    <div className="toast" role="status">
      {message && <p>{message}</p>}
    </div>
  );
}
