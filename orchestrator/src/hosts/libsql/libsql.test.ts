import { fdatasyncSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { openLibsql } from "./index.ts";

vi.mock("node:fs", { spy: true });
const sync = vi.mocked(fdatasyncSync);

function open() {
  const folder = mkdtempSync(join(tmpdir(), "stepwell-libsql-"));
  const driver = openLibsql(join(folder, "a.db"));
  onTestFinished(() => {
    driver.close();
    rmSync(folder, { recursive: true });
  });
  driver.exec("CREATE TABLE t (a)");
  sync.mockClear();
  driver.exec("BEGIN IMMEDIATE");
  driver.prepare("INSERT INTO t VALUES (?)").run([1]);
  return driver;
}

test("a commit returns only once the log is synced", () => {
  const driver = open();
  expect(sync).toHaveBeenCalledTimes(0);
  driver.exec("COMMIT");
  expect(sync).toHaveBeenCalledTimes(1);
});

test("after a sync that failed, what it was to store can be neither read nor built on", () => {
  const driver = open();
  const count = driver.prepare("SELECT count(*) FROM t");
  sync.mockImplementationOnce(() => {
    throw new Error("EIO");
  });
  for (const use of [() => driver.exec("COMMIT"), () => count.get([]), () => driver.exec("BEGIN IMMEDIATE")]) {
    expect(use).toThrow(/did not take a commit.*EIO.*restart/);
  }
});
