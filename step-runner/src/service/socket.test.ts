import { FrameReader, PROTOCOL, reply, toPieces } from "@stepwell/sdk/wire";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Executions } from "./executions.ts";
import { entry, fakeLauncher, log, manualTimers, open, turn } from "./service.fixture.ts";
import { serveSocket } from "./socket.ts";

function setUp() {
  const timers = manualTimers();
  const { all, launcher } = fakeLauncher();
  const peer = { text: "", closed: false };
  const socket = {
    send: (text: string) => Object.assign(peer, { text: peer.text + text }),
    close: () => Object.assign(peer, { closed: true }),
  };
  const listener = serveSocket(new Executions(launcher, timers), socket, "proof", timers);
  const send = (...frames: unknown[]) => listener.message(toPieces(frames).join(""));
  return { timers, all, peer, listener, send, replies: () => new FrameReader().read(peer.text).slice(1) };
}

test("an execution in a newer protocol is unavailable, whatever its shape, and the others go on", async () => {
  const { all, peer, send, replies } = setUp();
  send(open("a"), { type: "open", id: "b", protocol: PROTOCOL + 1 }, { ...open("c"), protocol: PROTOCOL + 1 });
  await turn();
  const refused = { reports: [{ type: "unavailable", reason: expect.stringContaining("Upgrade the runner") }] };
  expect(replies()).toMatchObject([
    { id: "b", ...refused },
    { id: "c", ...refused },
  ]);
  expect([all.length, peer.closed]).toEqual([1, false]);
});

test("the runner sends heartbeats, and hangs up on a silent peer without ending its executions", async () => {
  const { all, peer, listener, send, timers } = setUp();
  send(open("a"));
  for (let beat = 0; beat < 10; beat++) {
    await timers.advance(5_000);
    listener.message("\n");
  }
  expect(peer).toEqual({ text: expect.stringMatching(/}\n{11}$/), closed: false });
  await timers.advance(20_000);
  expect([peer.closed, all[0].closed]).toEqual([true, false]);
});

test("frames mean the same wherever the messages cut them", async () => {
  const property = fc.property(
    fc.string({ unit: "binary", maxLength: 40 }),
    fc.integer({ min: 1, max: 50 }),
    (id, size) => {
      const { all, listener } = setUp();
      const text = toPieces([open(id), { type: "journal", id, entries: [entry(1)], ack: 0 }]).join("");
      for (let at = 0; at < text.length; at += size) listener.message(text.slice(at, at + size));
      expect(all).toMatchObject([{ open: { id }, fed: [entry(1)] }]);
    },
  );
  await fc.assert(property, {
    seed: 2,
    examples: [
      ["__proto__", 7],
      ["constructor", 3],
    ],
  });
});

test("no frame makes the runner throw, answer outside the protocol, or disturb another execution", async () => {
  const valid = [open("x"), { type: "attach", id: "x", ack: 0 }, { type: "journal", id: "x", entries: [], ack: 9 }];
  const fields = ["type", "id", "protocol", "epoch", "workload", "task", "ack", "entries", "more", "__proto__"];
  const mutated = fc
    .tuple(
      fc.constantFrom(...valid),
      fc.constantFrom(...fields),
      fc.oneof(fc.jsonValue(), fc.constant("y".repeat(200))),
    )
    .map(([frame, field, value]) => JSON.stringify({ ...frame, [field]: value }));
  const lines = fc.array(fc.oneof({ arbitrary: mutated, weight: 8 }, fc.json(), fc.string()), { maxLength: 8 });
  const property = fc.asyncProperty(lines, async (sent) => {
    const { all, listener, send, replies } = setUp();
    send(open("bystander"));
    for (const line of sent) listener.message(`${line}\n`);
    all[0].report(log("still here"));
    await Promise.resolve();
    for (const frame of replies()) reply.parse(frame);
    expect(all[0].closed).toBe(false);
  });
  await fc.assert(property, { seed: 3, numRuns: 300 });
});
