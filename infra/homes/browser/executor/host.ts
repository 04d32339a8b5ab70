import { type ExecutorHost, portableHost } from "@stepwell/step-runner/executor";
import { captureConsole } from "./console.ts";
import { watchOrdinaryWork } from "./ordinary-work.ts";
import { followPlaces } from "./places.ts";

/** What a tenant process is to workflows on a server. It wraps this worker's globals, so call it once. */
export function workerHost(mapStack: (text: string) => string): ExecutorHost {
  const host = portableHost();
  const { places } = host;
  followPlaces(places);
  captureConsole(places, mapStack);
  return { ...host, mapStack, hasOrdinaryWork: watchOrdinaryWork(() => places.getStore()?.body) };
}
