import { fdatasync, fdatasyncSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { openLibsql } from "./index.ts";

vi.mock("node:fs", { spy: true });
const sync = vi.mocked(fdatasyncSync);

function open() {
  const folder = mkdtempSync(join(tmpdir(), "stepwell-libsql-"));
  const connection = openLibsql(join(folder, "a.db"));
  onTestFinished(() => {
    connection.close();
    rmSync(folder, { recursive: true });
  });
  connection.exec("CREATE TABLE t (a)");
  sync.mockClear();
  connection.exec("BEGIN IMMEDIATE");
  connection.prepare("INSERT INTO t VALUES (?)").run([1]);
  return connection;
}

test("a commit returns only once the log is synced", () => {
  const connection = open();
  expect(sync).toHaveBeenCalledTimes(0);
  connection.exec("COMMIT");
  expect(sync).toHaveBeenCalledTimes(1);
});

test("after a sync that failed, what it was to store can be neither read nor built on", () => {
  const connection = open();
  const count = connection.prepare("SELECT count(*) FROM t");
  sync.mockImplementationOnce(() => {
    throw new Error("EIO");
  });
  for (const use of [() => connection.exec("COMMIT"), () => count.get([]), () => connection.exec("BEGIN IMMEDIATE")]) {
    expect(use).toThrow(/did not take a commit.*EIO.*restart/);
  }
});

test("a large commit is synced on another thread, and a failure there stops everything too", async () => {
  const connection = open();
  vi.mocked(fdatasync).mockImplementationOnce((_file, done) => void setImmediate(done, new Error("EIO")));
  await expect(connection.commit!(true)).rejects.toThrow(/did not take a commit.*EIO/);
  expect(sync).toHaveBeenCalledTimes(0);
  expect(() => connection.exec("BEGIN IMMEDIATE")).toThrow(/did not take a commit/);
});

test("once syncs have been slow, a small commit is synced on another thread too", async () => {
  const connection = open();
  sync.mockImplementationOnce(() => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20));
  connection.exec("COMMIT");
  connection.exec("BEGIN IMMEDIATE");
  await expect(connection.commit!(false)).resolves.toBeUndefined();
  expect(sync).toHaveBeenCalledTimes(1);
});
