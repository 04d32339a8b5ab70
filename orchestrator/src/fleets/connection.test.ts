import { EMPTY_SHA256, FrameReader, replySignature, type SocketListener, toLine, toParts } from "@stepwell/sdk/wire";
import { expect, onTestFinished, test } from "vitest";
import { Connection } from "./connection.ts";
import { FleetLink } from "./fleet-link.ts";

const output = JSON.stringify("x".repeat(100_000));

/** Has a runner report one step, records it as a run actor would, and gives all that the runner was sent. */
async function recordStep(abilities: string[] | undefined, outcome: object) {
  let sent = "";
  let runner!: SocketListener;
  let signature = "";
  const transport: any = {
    connect(path: string, headers: any, listener: SocketListener) {
      runner = listener;
      signature = replySignature("secret", path, headers, EMPTY_SHA256);
      return { send: (text: string) => (sent += text), close() {} };
    },
  };
  const connection = new Connection({ name: "r", secret: "secret", transport }, () => {});
  onTestFinished(() => connection.close());
  const link = new FleetLink("t", "e", {
    receive({ reports: [{ key, outcome }] }: any) {
      link.send({ type: "journal", id: "e", ack: 1, entries: [{ type: "settle", seq: 3, at: 9, key, outcome }] });
    },
    closed() {},
  });
  link.connect({ connection, exclusive: false, explain: String });
  runner.message(toLine({ type: "hello", signature, abilities }));
  const report = { type: "result", key: "step:a", attempt: 1, durationMs: 0, outcome };
  const frame = { type: "reports", id: "e", n: 1, reports: [report] };
  runner.message(abilities ? toParts(frame).join("") : toLine(frame));
  await new Promise(setImmediate);
  return sent;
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
