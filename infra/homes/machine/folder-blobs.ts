import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import type { BlobStore } from "@stepwell/control-plane";
import { Refusal } from "@stepwell/sdk/wire";
import { errorCode, ifMissing, writeDurably } from "./durable-file.ts";

/** Keeps each blob as a file under `folder`, at its key. */
export function folderBlobs(folder: string): BlobStore {
  return {
    put: (key, bytes) =>
      writeDurably(join(folder, key), bytes).catch((cause: unknown) => {
        const reason = `The server could not store the bundle (${errorCode(cause)}).`;
        throw new Refusal("unavailable", `${reason} Its disk may be full; try again once there is room.`);
      }),
    get: (key) => readFile(join(folder, key)).catch(ifMissing),
    delete: (key) => rm(join(folder, key), { force: true }),
  };
}
