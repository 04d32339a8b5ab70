import { isRecord } from "@stepwell/sdk/values";
import type { Reply, Socket, SocketListener, Timers } from "@stepwell/sdk/wire";
import { ABILITIES, command, FrameReader, FrameWriter, Heartbeat, PROTOCOL, toLine } from "@stepwell/sdk/wire";
import * as z from "zod";
import { type Executions, protocolTooNew, refusal } from "./executions.ts";

/** Compiled, as every step passes through it. Where code cannot be generated, zod returns the plain schema. */
const compiledCommand = /* @__PURE__ */ z.compile(command);

/** Speaks the runner's side of the execution protocol. `greeting` proves that the runner knows the fleet's secret. */
export function serveSocket(executions: Executions, socket: Socket, greeting: string, timers?: Timers): SocketListener {
  const reader = new FrameReader();
  const writer = new FrameWriter(socket);
  const send = (replies: Reply[]): void =>
    writer.write(replies.map((reply) => ({ lane: reply.id, texts: writer.encode(reply) })));
  const session = executions.connect(send);
  const heartbeat = new Heartbeat(() => socket.send("\n"), end, timers);
  let open = true;

  function end(): void {
    if (!open) return;
    open = false;
    heartbeat.stop();
    session.end();
    socket.close();
  }

  function receive(frame: unknown): void {
    const parsed = compiledCommand.safeParse(frame);
    if (parsed.success) session.receive(parsed.data);
    else if (isHello(frame)) writer.sendsParts = frame.abilities.includes("parts");
    else if (!namesExecution(frame)) throw new TypeError("The frame names no execution.");
    else if (frame.type === "open") send([refusal(frame.id, whyUnreadable(frame))]);
    else {
      // The other executions of this connection are not to blame.
      session.receive({ type: "close", id: frame.id });
      send([{ type: "gone", id: frame.id }]);
    }
  }

  socket.send(toLine({ type: "hello", signature: greeting, abilities: ABILITIES }));
  return {
    message(text) {
      if (!open) return;
      heartbeat.heard();
      try {
        for (const frame of reader.read(text)) receive(frame);
      } catch {
        end();
      }
    },
    closed: end,
  };
}

function isHello(frame: unknown): frame is { abilities: unknown[] } {
  return isRecord(frame) && frame.type === "hello" && Array.isArray(frame.abilities);
}

function whyUnreadable({ protocol }: Record<string, unknown>): string {
  return typeof protocol === "number" && protocol > PROTOCOL
    ? protocolTooNew(protocol)
    : "The runner cannot read what the server sent. Give both the same release.";
}

/** Whether a frame that may be wrong in other ways says which execution it is about. */
function namesExecution(frame: unknown): frame is Record<string, unknown> & { id: string } {
  return isRecord(frame) && command.options[0].shape.id.safeParse(frame.id).success;
}
