import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { scopePath } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";

export function bundleKey(scope: Scope, hash: string): string {
  return `bundles/${scopePath(scope)}/${hash}`;
}

export async function bundleResponse({ blobs }: Dependencies, scope: Scope, hash: string): Promise<Response> {
  const bundle = await withBlobStore(blobs.get(bundleKey(scope, hash)));
  if (!bundle) throw new Refusal("not_found", `The bundle ${hash} is not in the store. Deploy it again.`);
  // Never a script type: the console's content security policy would let its page run tenant code from this origin.
  const headers = {
    "content-type": "application/octet-stream",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
  };
  return new Response(bundle, { headers });
}

export async function withBlobStore<T>(work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (cause) {
    throw Object.assign(new Refusal("unavailable", "The bundle store is unavailable or full. Try again shortly."), {
      cause,
    });
  }
}
