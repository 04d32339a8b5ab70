export { createLauncher } from "./create-launcher.ts";
export { MASK, namesCredential } from "./credentials.ts";
export { describeBundle } from "./describe.ts";
export type { AsyncContext, ExecutorHost, Place, PlaceStore } from "./executor-host.ts";
export type { Launched, Launcher } from "./launcher.ts";
export { portableHost } from "./portable-host.ts";
export { isError, toStorable } from "./storable.ts";
