import type { Assignment } from "../pipe-frames.ts";

/** Puts up the process's own part of the wall, and only then takes the tenant's variables. Throws if it cannot. */
export function enterWall({ user, forbidSignals, variables }: Assignment): void {
  if (user) becomeUser(user);
  if (forbidSignals) signalOnlySelf();
  // Set in a running process, `NODE_OPTIONS` or `LD_PRELOAD` cannot change how it was started.
  for (const [name, value] of variables) process.env[name] = value;
}

/** Node and this file are loaded already, so it does not matter whether the user could read them. */
function becomeUser({ id, execPath }: NonNullable<Assignment["user"]>): void {
  process.setgroups?.([]);
  process.setgid?.(id);
  process.setuid?.(id);
  if (process.getuid?.() !== id) throw new Error("The process could not change its user.");
  process.umask(0o077);
  process.execPath = execPath;
  process.argv[0] = execPath;
}

/** The permission model allows `_kill` and `_debugProcess` but hides their bindings, so replacing both is enough. */
function signalOnlySelf(): void {
  const { pid } = process;
  const kill: (pid: number, signal: unknown) => number = Reflect.get(process, "_kill");
  const refuse = (): never => {
    throw Object.assign(new Error("Workflow code may not signal another process."), { code: "ERR_ACCESS_DENIED" });
  };
  Object.assign(process, {
    _kill: (target: unknown, signal: unknown): number => (target === pid ? kill(pid, signal) : refuse()),
    _debugProcess: refuse,
  });
}
