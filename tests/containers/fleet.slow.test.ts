import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { beforeAll, describe, expect, test } from "vitest";
import { findTool, lacks, temporaryFolder } from "../harness/index.ts";

const CLEAN = { status: "completed", output: "a1 b1 c1" };
const TIMEOUT_SECONDS = 420;

const canRunDocker =
  ["dockerd", "ip", "tini"].every((tool) => findTool(tool)) &&
  spawnSync("unshare", ["--net", "--mount", "true"]).status === 0;

describe.skipIf(lacks("dockerd, tini and root", canRunDocker))("the images, as a server and a fleet of two", () => {
  let seen: any;

  beforeAll(
    async () => {
      const folder = temporaryFolder();
      const engine = ["--net", "--mount", "sh", join(import.meta.dirname, "with-engine.sh"), folder];
      const scenario = [process.execPath, "--conditions=@stepwell/source", join(import.meta.dirname, "scenario.ts")];
      const child = spawn("unshare", [...engine, "timeout", String(TIMEOUT_SECONDS), ...scenario, folder], {
        env: { PATH: process.env.PATH, HOME: folder, TESTCONTAINERS_RYUK_DISABLED: "true" },
      });
      const [[code], output, errors] = await Promise.all([
        once(child, "close"),
        text(child.stdout),
        text(child.stderr),
      ]);
      rmSync(folder, { recursive: true, force: true });
      expect(code, errors).toBe(0);
      seen = JSON.parse(output);
    },
    (TIMEOUT_SECONDS + 60) * 1000,
  );

  test("pass their health checks, and complete runs on the fleet and on the server's own runner", () => {
    const up = { status: "up", wall: "user" };
    expect(seen).toMatchObject({ fleet: [up, up], plain: [CLEAN, CLEAN, CLEAN], shared: CLEAN });
  });

  test("have an init, and run a tenant's code as a user of its own", () => {
    expect(seen.init).toContain("tini");
    expect(seen.processes).toContainEqual(expect.stringMatching(/^\d+\s+[1-9]\d*\s.*tenant\.js/));
  });

  test("lose nothing when a container is killed mid-step: only that step runs again, and it spends no attempt", () => {
    expect(seen.killed).toMatchObject({ run: CLEAN, counts: [1, 2, 1] });
  });

  test("finish the running step on SIGTERM, and then exit", () => {
    expect(seen.drained).toMatchObject({ run: CLEAN, counts: [1, 1, 1], exitCode: 0 });
  });
});
