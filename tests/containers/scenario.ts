// Runs beside the engine of `with-engine.sh`, and prints what it saw as one line of JSON.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { GenericContainer, Network, type StartedTestContainer, Wait } from "testcontainers";
import { Api, buildBundle, repository, startLedger, TestTenant, until } from "../harness/index.ts";

const BASE_IMAGE = "stepwell-test-base";
const SERVER = "http://server:8787";
const OPERATOR_KEY = "the-operator-key-of-the-test";
const SECRET = "the-secret-of-the-dedicated-fleet";
const RUNNERS = ["runner-1", "runner-2"];
const STARTUP_MS = 120_000;

const docker = (...args: string[]) => execFileSync("docker", args, { encoding: "utf8" }).trim();
const file = new URL("../cloudflare/workflows.fixture.ts", import.meta.url);

const built = buildBundle(file);
const base = [join(import.meta.dirname, "base-image.sh"), join(process.argv[2]!, "base"), process.execPath, repository];
execFileSync("sh", [...base, BASE_IMAGE]);
for (const name of ["serve", "runner"]) {
  const dockerfile = join(repository, `infra/docker/${name}.Dockerfile`);
  docker(
    "build",
    "-q",
    "-f",
    dockerfile,
    "-t",
    `stepwell-${name}`,
    "--build-arg",
    `BASE_IMAGE=${BASE_IMAGE}`,
    repository,
  );
}
await built;

const network = await new Network().start();
const container = (image: string, alias: string, environment: Record<string, string>) =>
  new GenericContainer(image)
    .withNetwork(network)
    .withNetworkAliases(alias)
    .withEnvironment(environment)
    .withWaitStrategy(Wait.forHealthCheck())
    .withStartupTimeout(STARTUP_MS);
const [server, ...runners] = (await Promise.all([
  container("stepwell-serve", "server", { STEPWELL_OPERATOR_KEY: OPERATOR_KEY, STEPWELL_PUBLIC_URL: SERVER })
    .withExposedPorts(8787)
    .start(),
  ...RUNNERS.map((alias) =>
    container("stepwell-runner", alias, { STEPWELL_RUNNER_SECRET: SECRET, STEPWELL_BUNDLE_ORIGINS: SERVER }).start(),
  ),
])) as [StartedTestContainer, ...StartedTestContainer[]];

// The ledger listens on loopback, which a container cannot reach.
const ledger = await startLedger();
const gateway = docker("network", "inspect", "-f", "{{(index .IPAM.Config 0).Gateway}}", network.getId());
const relay = createServer((near) => {
  const far = connect(Number(new URL(ledger.url).port), "127.0.0.1");
  near.pipe(far).pipe(near);
  for (const socket of [near, far]) socket.on("error", () => {});
});
await once(relay.listen(8000, gateway), "listening");
const input = (tag: string) => ({ ledger: `http://${gateway}:8000`, tag });
const counts = (tag: string) => ["a", "b", "c"].map((step) => ledger.count(`${tag}:${step}`));

const url = `http://127.0.0.1:${server.getMappedPort(8787)}`;
const operator = new Api(url, OPERATOR_KEY);
const createTenant = async (name: string) =>
  new TestTenant(
    url,
    JSON.parse((await server.exec(["stepwell", "tenants", "create", name, "--json", "--url", SERVER])).stdout),
  );
const [acme, other] = await Promise.all([createTenant("acme"), createTenant("other")]);
const target = { kind: "http", runners: RUNNERS.map((alias) => ({ url: `http://${alias}:8080` })) };
await operator.post("/api/fleets", { id: "own", secret: SECRET, target });
await operator.call("PATCH", "/api/tenants/acme", { fleet: "own" });
await Promise.all([acme.deploy(file), other.deploy(file)]);
const health = async () => (await operator.get("/api/fleets/own")).health;

const fleet = await health();
const shared = await other.run("chain", input("shared"));
const plain = await Promise.all(["one", "two", "three"].map((tag) => acme.run("chain", input(tag))));

/** Starts a run, and gives it with the container that is in the middle of its second step. */
async function heldRun(tag: string) {
  const release = ledger.hold(`${tag}:b`);
  const { id } = await acme.trigger("chain", input(tag));
  await ledger.reached(`${tag}:b`);
  const busy = await until(async () => (await health()).find(({ executing }: any) => executing > 0));
  return { id, release, runner: runners[RUNNERS.indexOf(new URL(busy.runner).hostname)]!.getId() };
}

const first = await heldRun("killed");
const processes = docker("top", first.runner, "-o", "pid,uid,args").split("\n");
const initPid = docker("inspect", "-f", "{{.State.Pid}}", first.runner);
const init = processes.find((line) => line.startsWith(`${initPid} `));
docker("kill", first.runner);
first.release();
const killed = { run: await acme.ended(first.id), counts: counts("killed") };

const second = await heldRun("drained");
docker("kill", "--signal", "TERM", second.runner);
await until(async () => (await health()).some(({ status }: any) => status === "draining"));
second.release();
const exitCode = Number(
  await until(() => docker("inspect", "-f", "{{if not .State.Running}}{{.State.ExitCode}}{{end}}", second.runner)),
);
docker("start", first.runner);
const drained = { run: await acme.ended(second.id), counts: counts("drained"), exitCode };

console.log(JSON.stringify({ fleet, shared, plain, init, processes, killed, drained }));
docker("kill", first.runner, server.getId());
process.exit(0);
