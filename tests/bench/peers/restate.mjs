import { spawn } from "node:child_process";
import { once } from "node:events";
import { networkInterfaces } from "node:os";
import { join } from "node:path";
import { until } from "../../harness/until.ts";
import { post } from "../contenders/post.ts";

/** Restate with one partition and a plain service, its fastest shape on a small machine. */
export async function start(folder) {
  if (Object.keys(networkInterfaces()).some((name) => name !== "lo")) {
    throw new Error("Restate looks up a public host when it starts, so it runs only in a loopback-only namespace.");
  }
  const binary = join(
    import.meta.dirname,
    `node_modules/@restatedev/restate-server-linux-${process.arch}/bin/restate-server`,
  );
  const settings = {
    RESTATE_DEFAULT_NUM_PARTITIONS: "1",
    RESTATE_DISABLE_TELEMETRY: "true",
    RESTATE_LOG_FILTER: "error",
  };
  const stdio = ["ignore", "ignore", "inherit"];
  const children = [
    spawn(binary, ["--base-dir", folder], { env: settings, stdio }),
    spawn(process.execPath, [join(import.meta.dirname, "restate-service.mjs")], {
      env: { RESTATE_LOGGING: "ERROR" },
      stdio,
    }),
  ];
  const kill = () => children.map((child) => child.kill("SIGKILL"));
  process.once("exit", kill);
  const run = (shape, steps) => post(`http://127.0.0.1:8080/bench/${shape}`, { steps });
  await until(() => post("http://127.0.0.1:9070/deployments", { uri: "http://127.0.0.1:9080" }).catch(() => false));
  await until(() => run("sequence", 1).catch(() => false));
  return {
    run,
    pids: () => children.map(({ pid }) => pid),
    close() {
      kill();
      return Promise.all(children.map((child) => once(child, "exit")));
    },
  };
}
