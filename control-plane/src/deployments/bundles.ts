import { Refusal, type Scope } from "@stepwell/sdk/wire";
import type { Base } from "../base.ts";
import { pathOf } from "../database/scoped.ts";

export function bundleKey(scope: Scope, hash: string): string {
  return `bundles/${pathOf(scope)}/${hash}`;
}

export async function bundleResponse({ blobs }: Base, scope: Scope, hash: string): Promise<Response> {
  const bundle = await reachStore(blobs.get(bundleKey(scope, hash)));
  if (!bundle) throw new Refusal("not_found", `The bundle ${hash} is not in the store. Deploy it again.`);
  // As a script it could be loaded by the console's page, whose policy trusts this origin.
  const headers = {
    "content-type": "application/octet-stream",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
  };
  return new Response(bundle, { headers });
}

export async function reachStore<T>(work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (cause) {
    throw Object.assign(new Refusal("unavailable", "The bundle store is unavailable or full. Try again shortly."), {
      cause,
    });
  }
}
