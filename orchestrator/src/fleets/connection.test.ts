import { EMPTY_SHA256, FrameReader, replySignature, type SocketListener, toLine, toParts } from "@stepwell/sdk/wire";
import { expect, onTestFinished, test } from "vitest";
import { Connection } from "./connection.ts";
import { FleetLink } from "./fleet-link.ts";

const output = JSON.stringify("x".repeat(100_000));

function connect(abilities: string[] | undefined, nextTurn?: (fn: () => void) => void) {
  const sent: string[] = [];
  let runner!: SocketListener;
  let signature = "";
  const transport: any = {
    nextTurn,
    connect(path: string, headers: any, listener: SocketListener) {
      runner = listener;
      signature = replySignature("secret", path, headers, EMPTY_SHA256);
      return { send: (text: string) => sent.push(text), close() {} };
    },
  };
  const connection = new Connection({ name: "r", secret: "secret", transport }, () => {});
  onTestFinished(() => connection.close());
  runner.message(toLine({ type: "hello", signature, abilities }));
  return { connection, runner, sent };
}

/** Has a runner report one step, records it as a run actor would, and gives all that the runner was sent. */
async function recordStep(abilities: string[] | undefined, outcome: object) {
  const { connection, runner, sent } = connect(abilities);
  const link = new FleetLink("t", "e", {
    receive({ reports: [{ key, outcome }] }: any) {
      link.send({ type: "journal", id: "e", ack: 1, entries: [{ type: "settle", seq: 3, at: 9, key, outcome }] });
    },
    closed() {},
  });
  link.connect({ connection, exclusive: false, explain: String });
  const report = { type: "result", key: "step:a", attempt: 1, durationMs: 0, outcome };
  const frame = { type: "reports", id: "e", n: 1, reports: [report] };
  runner.message(abilities ? toParts(frame).join("") : toLine(frame));
  await new Promise(setImmediate);
  return sent.join("");
}

test("an output is not sent back to the execution that reported it", async () => {
  const sent = await recordStep(["parts", "reported"], { status: "ok", value: output });
  expect(new FrameReader().read(sent)).toEqual([
    { type: "hello", abilities: ["parts", "reported"] },
    { type: "journal", id: "e", ack: 1, entries: [{ type: "settled", seq: 3, at: 9, key: "step:a" }] },
  ]);
});

test("a masked output is sent back, as the execution has another", async () => {
  const outcome = { status: "ok", value: output, sealed: "secret" };
  const [, journal] = new FrameReader().read(await recordStep(["parts", "reported"], outcome));
  expect(journal).toMatchObject({ entries: [{ type: "settle", outcome }] });
});

test("a runner that names no abilities gets no hello, and whole entries in plain lines", async () => {
  const outcome = { status: "ok", value: output };
  const lines = (await recordStep(undefined, outcome)).trim().split("\n");
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([{ entries: [{ type: "settle", outcome }] }]);
});

test("a burst of frames is handled over several turns, in order, and none is lost to a close or a flood", () => {
  const turns: Array<() => void> = [];
  const { connection, runner } = connect([], (fn) => turns.push(fn));
  const seen: unknown[] = [];
  connection.listen("e", { receive: (reply: any) => seen.push(reply.seen), closed: () => seen.push("closed") });
  const numbers = (from: number, to: number) => Array.from({ length: to - from }, (_, n) => from + n);
  const send = (from: number, to: number) =>
    runner.message(numbers(from, to).reduce((text, n) => text + toLine({ type: "attached", id: "e", seen: n }), ""));
  send(0, 40);
  expect(seen).toHaveLength(14);
  turns.shift()!();
  expect(seen).toHaveLength(28);
  send(40, 2_000);
  expect(seen).toHaveLength(2_000 - 1_024);
  runner.closed("It hung up.");
  expect(seen).toEqual([...numbers(0, 2_000), "closed"]);
});
