import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import type { Check } from "../check.ts";
import { figure, median } from "../measure.ts";
import { workloads } from "../workloads.ts";

const titles = {
  sqlite: "Stepwell, `sqlite`",
  restate: "Restate",
  durably: "Durably (in process)",
  workerd: "Stepwell, `workerd`",
  workflows: "Cloudflare Workflows (miniflare)",
};
type Name = keyof typeof titles;
type Key = keyof typeof workloads | "idleMb";

const bench = join(import.meta.dirname, "..");
const loopbackOnly = [
  ...["unshare", ...(process.getuid?.() === 0 ? [] : ["--map-root-user"]), "--net"],
  ...["sh", "-c", 'PATH="$PATH:/usr/sbin:/sbin" ip link set lo up && exec "$@"', "sh"],
];

/** The four workloads, on both engines and three peers, taking turns. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  const isolated = spawnSync(loopbackOnly[0]!, [...loopbackOnly.slice(1), "true"]).status === 0;
  if (isolated) installPeers();
  else console.log("**The peers are left out:** they run only in a network namespace, and `unshare --net` failed.\n");
  const names = (Object.keys(titles) as Name[]).filter((name) => isolated || isOurs(name));

  const rounds = new Map(names.map((name) => [name, [] as Array<Record<Key, number>>]));
  for (let round = 0; round < (quick ? 1 : 3); round++) {
    for (const name of round % 2 ? names.toReversed() : names) {
      const figures = takeTurn(name, quick ? 0.1 : 1);
      console.error(
        `round ${round + 1}, ${name}: ${Object.entries(figures)
          .map(([key, value]) => `${key} ${figure(value)}`)
          .join(", ")}`,
      );
      rounds.get(name)!.push(figures);
    }
  }
  const of = (name: Name, key: Key) => median(rounds.get(name)!.map((figures) => figures[key]));

  const keys = Object.keys(workloads) as Array<keyof typeof workloads>;
  console.log(`| | ${keys.map((key) => workloads[key].title).join(" | ")} |\n|---|---|---|---|---|`);
  for (const name of names)
    console.log(`| ${titles[name]} | ${keys.map((key) => figure(of(name, key))).join(" | ")} |`);
  console.log();
  if (!isolated) return [];

  const against = (ours: Name, peer: Name, key: Key, target: Pick<Check, "atMost" | "atLeast">): Check => ({
    name: `\`${ours}\` against ${titles[peer]}: ${key === "idleMb" ? "idle memory (MB)" : workloads[key].title}`,
    value: of(ours, key) / of(peer, key),
    detail: `${figure(of(ours, key))} and ${figure(of(peer, key))}`,
    ...target,
  });
  const [bestAtParallel] = names.filter((name) => !isOurs(name)).sort((a, b) => of(a, "parallel") - of(b, "parallel"));
  return [
    against("sqlite", "restate", "latency", { atMost: 0.5 }),
    against("sqlite", "durably", "latency", { atMost: 1 }),
    against("sqlite", "restate", "throughput", { atLeast: 2 }),
    against("sqlite", "restate", "long", { atMost: 0.4 }),
    against("sqlite", "durably", "long", { atMost: 1 }),
    against("sqlite", bestAtParallel!, "parallel", { atMost: 0.4 }),
    against("sqlite", "restate", "idleMb", { atMost: 1 }),
    against("workerd", "workflows", "latency", { atMost: 0.9 }),
    against("workerd", "workflows", "throughput", { atLeast: 2 }),
    against("workerd", "workflows", "long", { atMost: 0.35 }),
    against("workerd", "workflows", "parallel", { atMost: 0.4 }),
    against("workerd", "restate", "idleMb", { atMost: 1 }),
  ];
}

function isOurs(name: Name): boolean {
  return name === "sqlite" || name === "workerd";
}

/** With scripts off, as Restate's package reports each install. */
function installPeers(): void {
  const flags = ["--ignore-scripts", "--no-package-lock", "--no-audit", "--no-fund", "--loglevel=error"];
  const cwd = join(bench, "peers");
  execFileSync("npm", ["install", "--prefix", cwd, ...flags], { cwd, stdio: ["ignore", "ignore", "inherit"] });
}

function takeTurn(name: Name, scale: number): Record<Key, number> {
  const node = [process.execPath, "--conditions=@stepwell/source", "--no-warnings", join(bench, "turn.ts")];
  const [command, ...args] = [...(isOurs(name) ? [] : loopbackOnly), ...node, name, String(scale)];
  const output = execFileSync(command!, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  return JSON.parse(output.trim().split("\n").at(-1)!);
}
