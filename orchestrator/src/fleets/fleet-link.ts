import type { Command, Reply } from "@stepwell/sdk/wire";
import type { Connection } from "./connection.ts";
import type { Link, LinkListener } from "./runners.ts";

/** The connection that a link uses. With `exclusive`, the link is its only user and closes it. */
export interface LinkRoute {
  connection: Connection;
  exclusive: boolean;
  /** Puts the reason for a failure into words that name the fleet. */
  explain(reason: string): string;
}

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
  #early: Command[] = [];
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
    if (this.#route) this.#route.connection.send(this.#tenant, command);
    else this.#early.push(command);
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
    this.#listener.receive(reply);
  }

  /** The connection failed, or none could be found. */
  fail(reason: string): void {
    if (this.#closed) return;
    this.close();
    this.#listener.closed(reason);
  }
}
