import type { Deployment } from "@stepwell/sdk/api";
import type { Bundle } from "../bundling/bundler.ts";
import { BundleImportError, inspectBundle } from "../bundling/inspect.ts";
import { type Api, isRefusal } from "../connection/api.ts";

/** Uploads a signed bundle. A runner loads it, with the environment's variables, before the server answers. */
export async function upload(api: Api, bundle: Bundle, { promote }: { promote: boolean }): Promise<Deployment> {
  const route = promote ? "/api/deployments" : "/api/deployments?promote=false";
  try {
    return await api.postSigned(route, Buffer.from(bundle.code), "application/octet-stream");
  } catch (refusal) {
    if (!isRefusal(refusal, "invalid_bundle")) throw refusal;
    // If the bundle fails the same way locally, the local error can name the file, the line and the fix.
    const local = await inspectBundle(bundle).catch((error: unknown) => error);
    throw local instanceof BundleImportError && refusal.message.includes(local.reason.slice(0, 32)) ? local : refusal;
  }
}
