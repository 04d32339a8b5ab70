import { chmod, cp, mkdir, readdir, rm, stat, writeFile } from "node:fs/promises";
import { join, resolve, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { contentsOf, layout, lock, readSettings, type Settings, writeSettings } from "./data-folder.ts";
import { errorCode, ignoreMissing, sync } from "./durable-file.ts";
import { checkIntegrity, Snapshot } from "./snapshot.ts";

const SNAPSHOT_TRIES = 200;

/**
 * Copies a data folder as it was at one instant into a new folder, which is a data folder itself. A `sqlite` server may
 * be running, and is never held up.
 */
export async function backupServer(options: { data: string; to: string }): Promise<{ path: string; bytes: number }> {
  const [data, to] = [resolve(options.data), resolve(options.to)];
  const settings = await readSettings(data);
  if (!settings) throw new Error(`${data} is not a Stepwell data folder. Pass the server's folder as --data.`);
  const unlock = settings.engine === "workerd" ? lockStoppedServer(data) : undefined;
  try {
    const bytes = await fillFolder(to, data, settings, async () => {
      // Bundles are copied before and after the snapshot, since one may be deployed or deleted on either side of it.
      await copy(data, to, layout.bundles);
      await copyDatabases(data, to, settings.engine === "sqlite" ? [layout.actors] : []);
      await copy(data, to, layout.bundles);
      await copy(data, to, layout.objects);
    });
    return { path: to, bytes };
  } finally {
    unlock?.();
  }
}

/** Makes a new data folder from a backup. It never writes over anything. */
export async function restoreServer(options: { from: string; data: string }): Promise<void> {
  const [from, data] = [resolve(options.from), resolve(options.data)];
  const settings = await readSettings(from);
  if (!settings) throw new Error(`${from} is not a finished Stepwell backup: it has no ${layout.settings}.`);
  const databases = settings.engine === "sqlite" ? [layout.control, layout.actors] : [layout.control];
  await fillFolder(data, from, settings, async () => {
    // A backup that has been served from may have a write-ahead log.
    const names = [...databases.flatMap((name) => [name, `${name}-wal`]), layout.bundles, layout.objects];
    for (const name of names) await copy(from, data, name);
    for (const name of databases) {
      const fault = checkIntegrity(join(data, name));
      if (fault) throw new Error(`${join(from, name)} is damaged (${fault}). Restore another backup.`);
    }
  });
}

/**
 * Fills an empty folder and gives its size in bytes, or leaves it empty on failure. The settings file is written last,
 * because it marks the folder as complete.
 */
async function fillFolder(
  folder: string,
  source: string,
  settings: Settings,
  write: () => Promise<void>,
): Promise<number> {
  if (folder.startsWith(source + sep)) throw new Error(`${folder} is inside ${source}. Choose a folder outside it.`);
  if ((await contentsOf(folder)).length > 0) {
    throw new Error(`${folder} is not empty, and nothing is ever written over. Choose a new or empty folder.`);
  }
  await mkdir(folder, { recursive: true });
  await chmod(folder, 0o700);
  try {
    await write();
    await copy(source, folder, ".gitignore");
    let bytes = 0;
    for (const name of await readdir(folder, { recursive: true })) {
      await sync(join(folder, name));
      const file = await stat(join(folder, name));
      if (file.isFile()) bytes += file.size;
    }
    await writeSettings(folder, settings);
    return bytes;
  } catch (cause) {
    for (const name of await contentsOf(folder)) await rm(join(folder, name), { recursive: true, force: true });
    if (errorCode(cause) === "ENOSPC") throw new Error(`The disk of ${folder} is full. Make room, or choose another.`);
    throw cause;
  }
}

/**
 * Copies the databases as of one instant, so that the run index is neither ahead of the runs nor behind them. The
 * snapshots are retaken until the control plane has committed nothing between the first and the last.
 */
async function copyDatabases(data: string, to: string, others: string[]): Promise<void> {
  const control = new Snapshot(join(data, layout.control));
  const commitProbe = new Snapshot(join(data, layout.control));
  const snapshots = new Map([[layout.control as string, control]]);
  try {
    for (const name of others) snapshots.set(name, new Snapshot(join(data, name)));
    for (let tries = 1; ; tries++) {
      const before = commitProbe.version();
      for (const snapshot of snapshots.values()) snapshot.take();
      if (commitProbe.version() === before) break;
      if (tries === SNAPSHOT_TRIES) throw new Error("The server never paused between writes. Try the backup again.");
      await sleep(5);
    }
    for (const [name, snapshot] of snapshots) {
      await writeFile(join(to, name), snapshot.pages(), { flag: "wx", mode: 0o600 });
    }
  } finally {
    for (const snapshot of [commitProbe, ...snapshots.values()]) snapshot.close();
  }
}

function copy(from: string, to: string, name: string): Promise<void> {
  const filter = (path: string): boolean => !path.endsWith(".tmp");
  return cp(join(from, name), join(to, name), { recursive: true, force: false, filter }).catch(ignoreMissing);
}

function lockStoppedServer(data: string): () => void {
  try {
    return lock(data);
  } catch (cause) {
    throw new Error(
      "The workerd engine keeps a file for each run, so it cannot be copied while it runs. Stop the server first.",
      { cause },
    );
  }
}
