export type { ExecutorHost, Place, PlaceStore } from "./executor-host.ts";
export type { Launched, Launcher } from "./launcher.ts";
