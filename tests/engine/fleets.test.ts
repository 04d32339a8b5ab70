import type { Fleet } from "@stepwell/orchestrator";
import type { Transport } from "@stepwell/orchestrator/fleets";
import { createRunners } from "@stepwell/orchestrator/fleets";
import {
  type OpenCommand,
  PROTOCOL,
  type Reply,
  type Report,
  type RunnerStatus,
  reply,
  type SocketListener,
} from "@stepwell/sdk/wire";
import { RunnerService } from "@stepwell/step-runner/service";
import * as fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";

const scope = { tenant: "acme", environment: "production" };
const workload = { scope, version: "v1", variables: [["TOKEN", "tenant-secret"]] as Array<[string, string]> };
const describe = (id: string): OpenCommand => ({
  type: "open",
  id,
  protocol: PROTOCOL,
  epoch: 1,
  workload,
  task: { type: "describe" },
});
const answer: Report = { type: "result", key: "k", attempt: 1, outcome: { status: "ok", value: "1" }, durationMs: 0 };
const turn = () => new Promise((resolve) => setImmediate(resolve));
afterEach(() => void vi.useRealTimers());

/** A real runner's service, reached through memory. */
function runner(url: string, { machines = undefined as string[] | undefined, secret = "fleet-secret" } = {}) {
  const status: Omit<RunnerStatus, "protocol"> = { capacity: 100, executing: 0, queued: 0, draining: false, warm: [] };
  const state = { down: false, frozen: false, requests: 0, received: "", sockets: new Set<SocketListener>() };
  const service = new RunnerService({
    secret,
    status: () => status,
    readJournal: () => Promise.reject(),
    launcher(_open, report) {
      queueMicrotask(() => report(answer));
      return { feed() {}, abort() {}, close() {} };
    },
  });
  const transport: Transport = {
    async fetch({ path, ...init }) {
      state.requests++;
      if (state.down) throw new Error("The connection failed.");
      return service.fetch(new Request(url + path, init));
    },
    connect(path, headers, listener) {
      let far: SocketListener | undefined;
      state.sockets.add(listener);
      queueMicrotask(() => {
        if (state.down) return listener.closed("The connection failed.");
        const send = (text: string) => queueMicrotask(() => state.frozen || listener.message(text));
        far = service.upgrade(path, (name) => headers[name])({ send, close() {} });
      });
      return {
        send(text) {
          state.received += text;
          far?.message(text);
        },
        close() {
          state.sockets.delete(listener);
          far?.closed("");
        },
      };
    },
  };
  return { url, machines, status, state, transport };
}

function setUp(members: Array<ReturnType<typeof runner>>, shareSockets = true) {
  const local = runner("http://local");
  const current = { fleet: { id: "own", kind: "http", secret: "fleet-secret", runners: members } as Fleet };
  const runners = createRunners(
    {
      assignment: async () => ({ workload, fleet: current.fleet, publicUrl: "http://server" }),
      fleetOf: async () => current.fleet,
    },
    {
      shareSockets,
      transportTo: (url) => members.find((member) => member.url === url)!.transport,
      runnersOf: () => [{ name: "local", secret: "fleet-secret", machines: "any", transport: local.transport }],
    },
  );
  const place = async (more = {}) => (await runners.place({ scope, version: "v1", ...more })).runner;
  async function execute(id: string, at?: string) {
    const seen = { replies: [] as Reply[], closed: [] as string[] };
    const link = runners.link(scope, at ?? (await place()), id, {
      receive: (reply) => seen.replies.push(reply),
      closed: (reason) => seen.closed.push(reason),
    });
    link.send(describe(id));
    await turn();
    return { ...seen, link };
  }
  const served = (id: string) => members.find(({ state }) => state.received.includes(`"id":"${id}"`))?.url;
  return { runners, local, current, place, execute, served };
}

test("executions share a socket where the home allows it, and a lone runner is asked no status", async () => {
  const only = runner("http://a");
  const { execute } = setUp([only]);
  const [x, y] = [await execute("x"), await execute("y")];
  expect(x.replies).toEqual([{ type: "reports", id: "x", n: 1, reports: [answer] }]);
  expect(y.replies).toEqual([{ type: "reports", id: "y", n: 1, reports: [answer] }]);
  expect([only.state.sockets.size, only.state.requests]).toEqual([1, 0]);
});

test("a socket of one's own closes with its link, after what was sent", async () => {
  const only = runner("http://a");
  const { runners, place } = setUp([only], false);
  const link = runners.link(scope, await place(), "x", { receive: expect.unreachable, closed: expect.unreachable });
  link.send({ type: "close", id: "x" });
  link.close();
  await turn();
  expect(only.state.received).toMatch(/^{"type":"hello",.*}\n{"type":"close","id":"x"}\n$/);
  expect(only.state.sockets.size).toBe(0);
});

test("where actors cannot share a socket, one actor's links do, until the last closes or it fails", async () => {
  const only = runner("http://a");
  const { runners, place } = setUp([only], false);
  const at = await place();
  const closed = vi.fn();
  const [actor, other] = [{}, {}];
  const link = (id: string, by: object) => runners.link(scope, at, id, { receive() {}, closed }, by);
  const socketCount = () => turn().then(() => only.state.sockets.size);
  const [last, ...rest] = Array.from({ length: 300 }, (_, n) => link(`x${n}`, actor));
  const others = link("y", other);
  expect(await socketCount()).toBe(2);
  for (const each of [others, ...rest]) each.close();
  expect(await socketCount()).toBe(1);
  last.close();
  expect(await socketCount()).toBe(0);

  link("a", actor);
  link("b", actor);
  expect(await socketCount()).toBe(1);
  for (const socket of only.state.sockets) socket.closed("The connection was cut.");
  expect([await socketCount(), closed.mock.calls.length]).toEqual([0, 2]);
  link("c", actor);
  expect(await socketCount()).toBe(1);
  expect(closed).toHaveBeenCalledTimes(2);
});

test("a runner that cannot prove the secret is sent no variables", async () => {
  const impostor = runner("http://a");
  impostor.transport.connect = (_path, _headers, listener) => {
    queueMicrotask(() => listener.message('{"type":"hello","signature":"00"}\n'));
    return { send: expect.unreachable, close() {} };
  };
  const { closed } = await setUp([impostor]).execute("x");
  expect(closed).toEqual([expect.stringContaining("did not prove")]);
});

test("a runner that falls silent loses its links", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const only = runner("http://a");
  const { closed } = await setUp([only]).execute("x");
  await vi.advanceTimersByTimeAsync(120_000);
  expect(closed).toEqual([]);
  only.state.frozen = true;
  await vi.advanceTimersByTimeAsync(20_000);
  expect(closed).toEqual(['A runner of the fleet "own" cannot be reached. It sent nothing for 15 s.']);
});

test("whatever a runner sends, a link gets only valid frames of its own, or is closed once", async () => {
  const frame = fc.record({
    type: fc.constantFrom("reports", "attached", "gone", "next", "__proto__"),
    id: fc.constantFrom("x", "y", "constructor"),
    n: fc.oneof(fc.nat(), fc.jsonValue()),
    reports: fc.oneof(fc.constant([answer]), fc.array(fc.jsonValue(), { maxLength: 2 })),
  });
  const lines = fc.array(
    fc.oneof({ weight: 6, arbitrary: frame.map((f) => JSON.stringify(f)) }, fc.json(), fc.string()),
  );
  const property = fc.asyncProperty(lines, async (sent) => {
    const only = runner("http://a");
    const { execute, runners } = setUp([only]);
    const { replies, closed } = await execute("x");
    const [socket] = only.state.sockets;
    for (const line of sent) socket.message(`${line}\n`);
    runners.close();
    for (const got of replies) expect(reply.parse(got).id).toBe("x");
    expect(closed).toHaveLength(1);
  });
  await fc.assert(property, { seed: 4, numRuns: 150 });
});

test("one version stays on one runner while that has room, and then spills over", async () => {
  const members = [runner("http://a"), runner("http://b"), runner("http://c")];
  const { place } = setUp(members);
  const placed: string[] = [];
  for (let i = 0; i < 60; i++) placed.push(await place());
  expect(new Set(placed.slice(0, 50)).size).toBe(1);
  expect(new Set(placed).size).toBe(2);
  expect(members.map(({ state }) => state.requests).sort()).toEqual([0, 1, 1]);
});

test("work goes round a runner that is dead, draining or of another version", async () => {
  const [dead, draining, fixed, good] = ["a", "b", "c", "d"].map((name) => runner(`http://${name}`));
  dead.state.down = true;
  draining.status.draining = true;
  fixed.status.version = "v0";
  const { execute, served, place } = setUp([dead, draining, fixed, good]);
  await execute("x");
  expect(served("x")).toBe("http://d");
  await execute("y", await place({ avoid: await place() }));
  expect(served("y")).toBe("http://d");
});

test("a dedicated fleet that is down says so, is not hammered, and the shared one gets nothing", async () => {
  const members = [runner("http://a"), runner("http://b")];
  for (const { state } of members) state.down = true;
  const { place, local } = setUp(members);
  for (let i = 0; i < 20; i++) await expect(place()).rejects.toThrow(/None of the 2 runners of the fleet "own"/);
  expect(members[0].state.requests).toBeLessThan(5);
  expect(local.state).toMatchObject({ requests: 0, received: "" });
});

test("a link to a runner of the tenant's former fleet is refused", async () => {
  const { current, place, execute, local } = setUp([runner("http://a")]);
  const dedicated = current.fleet;
  current.fleet = { id: "shared", kind: "shared" };
  const shared = await place();
  current.fleet = dedicated;
  expect((await execute("x", shared)).closed).toEqual([expect.stringContaining("no longer part")]);
  expect(local.state.received).toBe("");
});

test("machine picks a pool, and a machine with no pool is named", async () => {
  const { place, execute, served } = setUp([runner("http://a"), runner("http://gpu", { machines: ["gpu"] })]);
  await execute("x", await place({ machine: "gpu" }));
  await execute("y");
  expect([served("x"), served("y")]).toEqual(["http://gpu", "http://a"]);
  await expect(place({ machine: "tpu" })).rejects.toThrow('has no runner for the machine "tpu"');
});

test("a runner's status counts only if it is signed for that very request", async () => {
  const only = runner("http://a");
  const { runners, current } = setUp([only]);
  const { fetch } = only.transport;
  let recorded: Response | undefined;
  only.transport.fetch = async (sent) => {
    recorded ??= await fetch(sent);
    return recorded.clone();
  };
  expect(await runners.health(current.fleet)).toMatchObject([{ status: { capacity: 100 } }]);
  expect(await runners.health(current.fleet)).toMatchObject([{ error: expect.stringContaining("not signed") }]);
});

test("health gives each runner's status or its fault", async () => {
  const { runners, current } = setUp([runner("http://a"), runner("http://b", { secret: "another" })]);
  expect(await runners.health(current.fleet)).toMatchObject([
    { name: "http://a", status: { capacity: 100, draining: false, protocol: PROTOCOL } },
    { name: "http://b", error: expect.stringContaining("secret") },
  ]);
});
