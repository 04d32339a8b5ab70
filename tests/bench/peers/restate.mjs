import { spawn } from "node:child_process";
import { once } from "node:events";
import { networkInterfaces } from "node:os";
import { join } from "node:path";
import { until } from "../../harness/until.ts";
import { post } from "../contenders/post.ts";

const INGRESS = "http://127.0.0.1:8080";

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
  const children = [spawn(binary, ["--base-dir", folder], { env: settings, stdio })];
  const kill = () => children.map((child) => child.kill("SIGKILL"));
  process.once("exit", kill);
  const deploy = (file, port) => {
    const options = { env: { RESTATE_LOGGING: "ERROR" }, stdio };
    children.push(spawn(process.execPath, [join(import.meta.dirname, file), port], options));
    return until(() =>
      post("http://127.0.0.1:9070/deployments", { uri: `http://127.0.0.1:${port}` }).catch(() => false),
    );
  };
  const run = (shape, steps) => post(`${INGRESS}/bench/${shape}`, { steps });
  await deploy("restate-service.mjs", "9080");
  await until(() => run("sequence", 1).catch(() => false));
  return {
    run,
    pids: () => children.map(({ pid }) => pid),
    roles: () => ({ server: [children[0].pid], service: [children[1].pid] }),
    async interactive() {
      await deploy("restate-interactions.mjs", "9081");
      const interactive = {
        run: (name, input) => post(`${INGRESS}/interactions/${name}`, { ...input, ingress: INGRESS }),
        // An awakeable is resolved by the server alone. A durable promise would take a call of a handler as well.
        signal: (id, payload) => post(`${INGRESS}/restate/awakeables/${id}/resolve`, payload),
        follow: async (topic) => pull(topic),
      };
      await until(() => interactive.run("large", { steps: 1, bytes: 1 }).catch(() => false));
      return interactive;
    },
    close() {
      kill();
      return Promise.all(children.map((child) => once(child, "exit")));
    },
  };
}

/** Long polls straight at the server, without the pause between polls and the SSE relay that Restate's client adds. */
async function* pull(topic) {
  for (let offset = 0; ; ) {
    const { messages, nextOffset } = await post(`${INGRESS}/pubsub/${topic}/pull`, { offset });
    yield* messages;
    offset = nextOffset;
  }
}
