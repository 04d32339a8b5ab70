import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { BrowserContext, Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { connect, listed, newSite, openTab, reaches, runOf, trigger, tryConnect, visit } from "./tabs.ts";

/** Where SQLite keeps `user_version`, and how much the pool puts before each of its files. */
const FORMAT_AT = 63;
const POOL_HEADER = 4096;

const exported = async (page: Page) =>
  Buffer.from(
    (await page.evaluate(
      "client.exportDatabase().then((file) => file.bytes()).then((bytes) => bytes.toBase64())",
    )) as string,
    "base64",
  );
const importInto = (page: Page, file: Buffer) =>
  page.evaluate(`client.importDatabase(new Blob([Uint8Array.fromBase64("${file.toString("base64")}")]))`);
const idsIn = (page: Page) => async () => (await listed(page)).map(({ id }) => id);

/** The database and what can be wrong with it. It shares the browser of the file that calls it. */
export function describeStorage(context: () => BrowserContext) {
  async function setQuota(page: Page, origin: string, quotaSize?: number) {
    const session = await context().newCDPSession(page);
    await session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize });
    return (bytes?: number) => session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: bytes });
  }

  describe("storage", () => {
    test("an export carries a waiting run to another origin, where it replaces the database of every tab", async () => {
      const from = await openTab(context(), (await newSite()).url);
      const { id } = await reaches(from, await trigger(from, "gated"), "waiting");
      const file = await exported(from);

      const { url } = await newSite();
      const [leader, follower] = [await openTab(context(), url), await openTab(context(), url)];
      // Twice, as the database moves between two files.
      for (const tab of [follower, leader]) {
        const replaced = await trigger(leader, "echo", "x".repeat(500_000));
        await importInto(tab, file);
        await expect(runOf(leader, replaced)).rejects.toThrow("no such run");
        await expect.poll(idsIn(follower)).toEqual([id]);
        await follower.evaluate((runId) => client.runs.signal(runId, "go", "went"), id);
        expect((await reaches(leader, id, "completed")).output).toEqual(["first release", "went"]);
      }
    });

    test("a file that is no export, damaged or of a newer format is refused, and nothing changes", async () => {
      const page = await openTab(context(), (await newSite()).url);
      const file = await exported(page);
      const id = await trigger(page, "echo");
      for (const [bad, reason] of [
        [Buffer.alloc(0), "not a SQLite file"],
        [Buffer.from("name,email\n"), "not a SQLite file"],
        [file.subarray(0, file.length / 2), /damaged|malformed/],
        [Buffer.from(file).fill(7, 8192, 16_384), /damaged|malformed/],
        [Buffer.from(file).fill(9, FORMAT_AT, FORMAT_AT + 1), "It has format 9, and this release reads up to 2"],
      ] as const) {
        await expect(importInto(page, bad)).rejects.toThrow(reason);
      }
      await expect.poll(idsIn(page)).toEqual([id]);
    });

    test("a database that a newer release wrote is refused, and kept", async () => {
      const page = await openTab(context(), (await newSite()).url);
      const { id } = await reaches(page, await trigger(page, "echo"), "completed");
      const stamp = async (format: number) => {
        await page.reload();
        const done = ([at, header, value]: number[]) =>
          navigator.locks.request(`stepwell/${encodeURIComponent("engine /app/")}`, async () => {
            let pool = await navigator.storage.getDirectory();
            for (const name of ["stepwell", encodeURIComponent("engine /app/"), ".opaque"]) {
              pool = await pool.getDirectoryHandle(name);
            }
            for await (const handle of pool.values() as AsyncIterable<FileSystemFileHandle>) {
              if (!(await (await handle.getFile()).slice(0, 32).text()).startsWith("/database-2.sqlite\0")) continue;
              const writer = await handle.createWritable({ keepExistingData: true });
              await writer.write({ type: "write", position: header! + at!, data: new Uint8Array([value!]) });
              await writer.close();
              return true;
            }
          });
        // The last worker's hold on the file can outlast its page.
        await expect.poll(() => page.evaluate(done, [FORMAT_AT, POOL_HEADER, format])).toBe(true);
      };
      await expect.poll(async () => (await listed(page))[0]?.status).toBe("completed");
      // It leaves the database in one file, with nothing in the write-ahead log.
      await importInto(page, await exported(page));
      await stamp(3);
      expect(await tryConnect(page)).toEqual({
        isStorageError: true,
        code: "newer_format",
        message: expect.stringContaining("is in format 3, and this code reads up to 2"),
      });
      await stamp(1);
      expect((await runOf(await connect(page), id)).status).toBe("completed");
    });

    test("without OPFS, in the page or in the worker, connecting fails and says why", async () => {
      const site = await newSite();
      const refuse = 'navigator.storage.getDirectory = () => Promise.reject(new DOMException("", "SecurityError"));';
      writeFileSync(join(site.folder, "private.js"), `import "./stepwell-worker.js"; ${refuse}`);
      const page = await visit(context(), site.url);
      const unsupported = { isStorageError: true, code: "unsupported", message: expect.stringContaining("(OPFS)") };
      const worker = (file: string) => `{ worker: () => new Worker("${file}", { type: "module" }) }`;
      expect(await tryConnect(page, worker("private.js"))).toEqual(unsupported);
      expect(await tryConnect(page, worker("missing.js"))).toMatchObject({
        message: expect.stringContaining("did not start"),
      });
      await page.evaluate("delete StorageManager.prototype.getDirectory");
      expect(await tryConnect(page)).toEqual(unsupported);
    });

    test("with no room for a database, connecting fails and says why", async () => {
      const site = await newSite();
      const page = await visit(context(), site.url);
      const change = await setQuota(page, site.origin, 1);
      for (const bytes of [1, 10_000, 100_000]) {
        await change(bytes);
        expect(await tryConnect(page, "{ serviceWorker: false }")).toEqual({
          isStorageError: true,
          code: "full",
          message: expect.stringContaining("storage is full"),
        });
      }
      await change();
      await reaches(page, await trigger(await connect(page), "echo"), "completed");
    });

    test("a full quota refuses a trigger and an import clearly, and all goes on once there is room", async () => {
      const site = await newSite();
      const page = await visit(context(), site.url);
      const change = await setQuota(page, site.origin, 30_000_000);
      expect(await tryConnect(page, "{ serviceWorker: false }")).toBeUndefined();
      const waiting = await reaches(page, await trigger(page, "gated"), "waiting");
      const { accepted, refusal } = await page.evaluate(async () => {
        const accepted: string[] = [];
        try {
          while (accepted.length < 100) accepted.push((await client.trigger("echo", "x".repeat(500_000))).id);
        } catch ({ code, status, message }: any) {
          return { accepted, refusal: { code, status, message } };
        }
        return { accepted };
      });
      expect(refusal).toEqual({ code: "storage", status: 507, message: expect.stringContaining("storage is full") });
      expect((await runOf(page, waiting.id)).status).toBe("waiting");
      expect(accepted.length).toBeGreaterThan(0);
      await change(1);
      await expect(page.evaluate(async () => client.importDatabase(await client.exportDatabase()))).rejects.toThrow(
        "could not be stored, and nothing has changed",
      );

      await change();
      await page.evaluate((runId) => client.runs.signal(runId, "go"), waiting.id);
      for (const id of [waiting.id, ...accepted]) await reaches(page, id, "completed");
      await expect.poll(idsIn(page)).toHaveLength(accepted.length + 1);
    });
  });
}
