import { type Role, role } from "@stepwell/sdk/api";
import { useStore } from "../ui/store.ts";
import { connectionLostAt, type KeyIdentity, session } from "./session.ts";

export function useKeyIdentity(): KeyIdentity | undefined {
  const current = useStore(session);
  return current.state === "in" && current.who.kind === "key" ? current.who : undefined;
}

/** Whether the API is a server's. An engine in the browser has no sign-in, deployments, settings or views. */
export function useHasServer(): boolean {
  return useKeyIdentity()?.home !== "browser";
}

/** Why the signed-in key's role falls short, if it does. */
export function useRoleShortfall(needed: Role): string | undefined {
  const held = useKeyIdentity()?.role;
  if (held === undefined || role.options.indexOf(held) >= role.options.indexOf(needed)) return undefined;
  return `This needs a key with the ${needed} role. You are signed in with a ${held} key.`;
}

/** Why a change that needs this role cannot be made now, if it cannot. With no role there is no change to block. */
export function useBlockedReason(needed: Role | undefined): string | undefined {
  const shortfall = useRoleShortfall(needed ?? "read");
  const offline = useStore(connectionLostAt) !== null;
  return needed && offline ? "The console is read-only until the connection is back." : shortfall;
}
