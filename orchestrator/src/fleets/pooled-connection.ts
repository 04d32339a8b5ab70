import type { Timers } from "@stepwell/sdk/wire";
import { Connection } from "./connection.ts";
import type { FleetMember } from "./load-balancer.ts";

/** A connection that is in `pool`, under its runner's id, until it fails or closes. */
export class PooledConnection extends Connection {
  readonly secret: string;
  readonly #leavePool: () => void;
  #users = 0;

  constructor(
    pool: Map<string, PooledConnection>,
    member: FleetMember,
    failed: (reason: string) => void,
    timers?: Timers,
  ) {
    const onFailure = (reason: string): void => {
      this.#leavePool();
      failed(reason);
    };
    super(member, onFailure, timers);
    this.secret = member.secret;
    this.#leavePool = () => void (pool.get(member.id) === this && pool.delete(member.id));
    pool.set(member.id, this);
  }

  /** Adds a user, who owes one call of `close`. The socket closes with the last, so an idle actor holds none. */
  retain(): this {
    this.#users++;
    return this;
  }

  override close(): void {
    if (--this.#users > 0) return;
    this.#leavePool();
    super.close();
  }
}
