import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { repository } from "../../harness/cli.ts";

export interface Instance {
  name: string;
  className: string;
  env: Record<string, string>;
  pid: number;
  port: number;
  /** Those that the Worker sent. */
  signals: number[];
  running: boolean;
  exitCode?: number;
}

/** Stands in for Cloudflare's machines: each container is a real runner process, with only the variables it was given. */
export function createContainerHost(folder: string) {
  const instances: Instance[] = [];
  const children = new Map<number, { child: ChildProcess; instance: Instance; exited: Promise<number> }>();
  const refusals = new Map<string, string | undefined>();

  return {
    list: () => instances,
    /** From now on a start of the tenant's containers fails with this message. */
    refuse: ({ tenant, reason }: { tenant: string; reason?: string }) => void refusals.set(tenant, reason),
    refusal: ({ name }: Pick<Instance, "name">) => refusals.get(name.split("/")[0]!),
    async start({ name, className, env }: Pick<Instance, "name" | "className" | "env">) {
      const child = spawn(process.execPath, [join(repository, "dist/runner.js")], {
        env: { ...env, PATH: process.env.PATH, PORT: "0", HOST: "127.0.0.1", STEPWELL_RUNNER_DIR: folder },
        stdio: ["ignore", "ignore", "inherit", "ipc"],
      });
      const [{ url }] = await once(child, "message");
      const port = Number(new URL(url).port);
      const instance: Instance = { name, className, env, port, pid: child.pid!, signals: [], running: true };
      const exited = once(child, "exit").then(([code]) => {
        Object.assign(instance, { running: false, exitCode: code ?? 137 });
        return instance.exitCode!;
      });
      instances.push(instance);
      children.set(instance.pid, { child, instance, exited });
      return instance;
    },
    wait: ({ pid }: { pid: number }) => children.get(pid)!.exited,
    signal({ pid, signal }: { pid: number; signal: number }) {
      children.get(pid)!.instance.signals.push(signal);
      children.get(pid)!.child.kill(signal);
    },
  };
}
