import { spawn } from "node:child_process";
import { once } from "node:events";
import { fdatasyncSync, openSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import type { Contender } from "../workloads.ts";

/**
 * What the machine allows for a sequential step, with no engine. This process is the server: for each message it commits
 * one row, syncs the log as the SQLite host does, and answers. Only one message is under way, so none needs framing.
 */
export function startFloor(folder: string, processes: 2 | 3): Contender {
  const path = join(folder, "floor.db");
  const database = new DatabaseSync(path);
  database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; CREATE TABLE journal (entry TEXT)");
  const insert = database.prepare("INSERT INTO journal VALUES (?)");
  const log = openSync(`${path}-wal`, "r+");
  const program = join(import.meta.dirname, "floor-process.ts");
  const child = spawn(process.execPath, [program, processes === 3 ? "supervisor" : "tenant"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  let finish: (total: number) => void;
  child.stdout.setEncoding("utf8").on("data", (message: string) => {
    if (message.startsWith("=")) return finish(Number(message.slice(1)));
    insert.run(message);
    fdatasyncSync(log);
    child.stdin.write("ack");
  });
  return {
    run: (_shape, steps) =>
      new Promise((resolve) => {
        finish = resolve;
        child.stdin.write(String(steps));
      }),
    pids: () => [],
    close: () => Promise.all([once(child, "exit"), child.stdin.end()]),
  };
}
