import type { Command, FedEntry, Outcome, Reply } from "@stepwell/sdk/wire";
import type { Connection } from "./connection.ts";
import type { Link, LinkListener, Queued } from "./runners.ts";

/** The connection that a link uses. With `exclusive`, the link is its only user and closes it. */
export interface LinkRoute {
  connection: Connection;
  exclusive: boolean;
  /** Puts the reason for a failure into words that name the fleet. */
  explain(reason: string): string;
}

/** A shorter output costs less to send back than to keep track of. */
const ECHOED_LENGTH = 256;

/** One execution's share of a connection. It buffers commands until the runner's connection has been looked up. */
export class FleetLink implements Link {
  readonly #tenant: string;
  readonly #id: string;
  readonly #listener: LinkListener;
  readonly #relay: LinkListener = {
    receive: (reply) => this.#receive(reply),
    closed: (reason) => this.fail(this.#route?.explain(reason) ?? reason),
  };
  #route: LinkRoute | undefined;
  #early: Queued[] = [];
  /** The outputs that came on this link, which the execution still has. */
  #reported: WeakSet<Outcome> | undefined;
  #attaching = false;
  #closed = false;

  constructor(tenant: string, id: string, listener: LinkListener) {
    this.#tenant = tenant;
    this.#id = id;
    this.#listener = listener;
  }

  connect(route: LinkRoute): void {
    this.#route = route;
    for (const command of this.#early) route.connection.send(this.#tenant, command);
    this.#early = [];
    if (this.#closed) this.#leave();
    else route.connection.listen(this.#id, this.#relay);
  }

  send(command: Command): void {
    if (this.#closed) return;
    if (command.type === "attach") this.#attaching = true;
    if (this.#route) this.#route.connection.send(this.#tenant, this.#withoutEchoes(command));
    else this.#early.push(command);
  }

  sendWhenRoom(make: () => Command | undefined): void {
    if (this.#closed) return;
    if (this.#route) this.#route.connection.send(this.#tenant, make);
    else this.#early.push(make);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#leave();
  }

  #leave(): void {
    this.#route?.connection.unlisten(this.#id, this.#relay);
    if (this.#route?.exclusive) this.#route.connection.close();
  }

  #receive(reply: Reply): void {
    // On a shared socket, frames meant for this execution's previous link may still be on their way.
    if (this.#attaching && reply.type !== "attached" && reply.type !== "gone") return;
    this.#attaching = false;
    if (reply.type === "reports" && this.#route?.connection.can("reported")) {
      for (const report of reply.reports) {
        if (report.type !== "result" || !isWorthLeavingOut(report.outcome)) continue;
        this.#reported ??= new WeakSet();
        this.#reported.add(report.outcome);
      }
    }
    this.#listener.receive(reply);
  }

  /** A decision records a reported outcome as it is, so the same object in an entry means the same output. */
  #withoutEchoes(command: Command): Command {
    const reported = this.#reported;
    if (!reported || command.type !== "journal") return command;
    const entries = command.entries.map((entry): FedEntry => {
      if (entry.type !== "settle" || !reported.has(entry.outcome)) return entry;
      const { outcome, ...rest } = entry;
      return { ...rest, type: "settled" };
    });
    return { ...command, entries };
  }

  /** The connection failed, or none could be found. */
  fail(reason: string): void {
    if (this.#closed) return;
    this.close();
    this.#listener.closed(reason);
  }
}

/** An output that was masked is not what the execution has. */
function isWorthLeavingOut(outcome: Outcome): boolean {
  return outcome.status === "ok" && outcome.sealed === undefined && outcome.value.length > ECHOED_LENGTH;
}
