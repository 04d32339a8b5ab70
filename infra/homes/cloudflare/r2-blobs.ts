import type { R2Bucket } from "@cloudflare/workers-types";
import type { BlobStore } from "@stepwell/control-plane";

/** R2 takes one write a second to a key. */
const SAME_KEY_PAUSE_MS = 1_100;

export function r2Blobs(bucket: R2Bucket): BlobStore {
  return {
    async put(key, bytes) {
      // Two deploys of one bundle write the same bytes to the same key, and R2 may refuse the second.
      await bucket.put(key, bytes).catch(async () => {
        await new Promise((resolve) => setTimeout(resolve, SAME_KEY_PAUSE_MS * (1 + Math.random())));
        await bucket.put(key, bytes);
      });
    },
    get: async (key) => (await bucket.get(key))?.body as ReadableStream<Uint8Array> | undefined,
    delete: (key) => bucket.delete(key),
  };
}
