import { randomBytes } from "node:crypto";
import { chmod, mkdir, readdir, readFile, realpath, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { BlobStore } from "@stepwell/control-plane";
import { Refusal } from "@stepwell/sdk/wire";
import Database from "libsql";
import * as z from "zod";
import { errorCode, ignoreMissing, writeDurably } from "./durable-file.ts";

export const engineNames = ["sqlite", "workerd"] as const;
export type EngineName = (typeof engineNames)[number];

const FORMAT = 1;

/** What a data folder holds. */
export const layout = {
  settings: "stepwell.json",
  lock: "lock",
  control: "control.db",
  actors: "actors.db",
  objects: "objects",
  bundles: "bundles",
} as const;

const settingsSchema = z.object({
  format: z.literal(FORMAT),
  engine: z.enum(engineNames),
  masterSecret: z.string().min(32),
  /** The hash of the operator key, if the server made that key itself. */
  operatorKeyHash: z.string().optional(),
});
export type Settings = z.infer<typeof settingsSchema>;

export interface DataFolder {
  path: string;
  settings: Settings;
  unlock(): void;
}

/** Creates the folder if need be, and locks it. `wanted`, if given, must be the engine that it was made with. */
export async function openDataFolder(
  data: string,
  wanted: EngineName | undefined,
  fallback: EngineName,
): Promise<DataFolder> {
  const path = await prepare(resolve(data));
  const unlock = lock(path);
  try {
    const settings = (await readSettings(path)) ?? (await initialise(path, wanted ?? fallback));
    if (wanted && wanted !== settings.engine) {
      throw new Error(
        `The data folder ${path} holds runs of the ${settings.engine} engine, which ${wanted} cannot read. Pass --engine ${settings.engine}, or another --data folder.`,
      );
    }
    return { path, settings, unlock };
  } catch (cause) {
    unlock();
    throw cause;
  }
}

/** `undefined` if the folder is not a data folder. */
export async function readSettings(folder: string): Promise<Settings | undefined> {
  const path = join(folder, layout.settings);
  const text = await readFile(path, "utf8").catch(ignoreMissing);
  if (text === undefined) return undefined;
  let format: number;
  try {
    const stored: unknown = JSON.parse(text);
    ({ format } = z.object({ format: z.number() }).parse(stored));
    if (format <= FORMAT) return settingsSchema.parse(stored);
  } catch {
    throw new Error(`${path} is damaged. Put back its copy from a backup: it holds the key to the stored secrets.`);
  }
  throw new Error(`${folder} has format ${format}, and this Stepwell reads up to format ${FORMAT}. Upgrade Stepwell.`);
}

export function writeSettings(folder: string, settings: Settings): Promise<void> {
  return writeDurably(join(folder, layout.settings), `${JSON.stringify(settings, null, 2)}\n`);
}

/** Takes SQLite's exclusive lock on an empty file. The system frees it however this process ends. */
export function lock(folder: string): () => void {
  const database = new Database(join(folder, layout.lock));
  try {
    database.exec("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE");
  } catch (cause) {
    database.close();
    if (errorCode(cause) !== "SQLITE_BUSY") throw cause;
    throw new Error(`Another Stepwell server is using ${folder}. Stop it first, or pass another --data folder.`);
  }
  return () => void database.close();
}

/** Files that the system, an interrupted start or `dev` may leave in a folder that still counts as empty. */
const IGNORED_NAMES = /^(lock|dev\.json|lost\+found|\.gitignore|\.gitkeep|\.DS_Store|.*\.tmp)$/;

export async function contentsOf(folder: string): Promise<string[]> {
  const names = (await readdir(folder).catch(ignoreMissing)) ?? [];
  return names.filter((name) => !IGNORED_NAMES.test(name));
}

async function prepare(path: string): Promise<string> {
  const names = await contentsOf(path).catch((): string[] => []);
  if (names.length > 0 && !names.includes(layout.settings)) {
    throw new Error(
      `${path} holds other files, such as ${names[0]}, and no ${layout.settings}. Pass a new or empty folder as --data.`,
    );
  }
  try {
    await mkdir(path, { recursive: true });
    await chmod(path, 0o700);
    return await realpath(path);
  } catch (cause) {
    throw new Error(`${path} cannot be the data folder (${errorCode(cause)}). Pass a folder that you own as --data.`);
  }
}

async function initialise(folder: string, engine: EngineName): Promise<Settings> {
  const settings: Settings = { format: FORMAT, engine, masterSecret: randomBytes(32).toString("base64url") };
  // The folder holds secrets, and `dev` makes it inside a project.
  await writeDurably(join(folder, ".gitignore"), "*\n");
  await writeSettings(folder, settings);
  return settings;
}

/** Keeps each blob as a file under `folder`, at its key. */
export function folderBlobs(folder: string): BlobStore {
  return {
    put: (key, bytes) =>
      writeDurably(join(folder, key), bytes).catch((cause: unknown) => {
        const reason = `The server could not store the bundle (${errorCode(cause)}).`;
        throw new Refusal("unavailable", `${reason} Its disk may be full; try again once there is room.`);
      }),
    get: (key) => readFile(join(folder, key)).catch(ignoreMissing),
    delete: (key) => rm(join(folder, key), { force: true }),
  };
}
