export { createLauncher } from "./create-launcher.ts";
export { describeBundle } from "./describe.ts";
export type { ExecutorHost, Place, PlaceStore } from "./executor-host.ts";
export type { Launched, Launcher } from "./launcher.ts";
export { portableHost } from "./portable-host.ts";
