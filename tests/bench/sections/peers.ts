import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { temporaryFolder } from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { interactions } from "../interactions.ts";
import { figure, median } from "../measure.ts";
import type { Part } from "../turn.ts";
import { workloads } from "../workloads.ts";

const engineParts: Part[] = ["coldLatency", "coldLong", "main"];
const floorParts: Part[] = ["long"];

/** Two that are compared do the same work. The slow pair does a third of the others', to keep the section short. */
const contenders = {
  sqlite: { title: "Stepwell, `sqlite`", isPeer: false, parts: engineParts, scale: 1 },
  restate: { title: "Restate", isPeer: true, parts: engineParts, scale: 1 },
  durably: { title: "Durably (in process)", isPeer: true, parts: engineParts, scale: 1 },
  floor3: { title: "No engine, three processes", isPeer: false, parts: floorParts, scale: 1 },
  floor2: { title: "No engine, two processes", isPeer: false, parts: floorParts, scale: 1 },
  workerd: { title: "Stepwell, `workerd`", isPeer: false, parts: engineParts, scale: 1 / 3 },
  workflows: { title: "Cloudflare Workflows (miniflare)", isPeer: true, parts: engineParts, scale: 1 / 3 },
};
type Name = keyof typeof contenders;

const coldKeys = { latency: "coldLatency", throughput: "coldThroughput", long: "coldLong" } as const;
const measures = {
  ...workloads,
  ...interactions,
  coldLatency: { title: `Cold: ${workloads.latency.title}` },
  coldThroughput: { title: `Cold: ${workloads.throughput.title}` },
  coldLong: { title: `Cold: ${workloads.long.title}` },
  idleMb: { title: "Idle memory (MB)" },
};
type Key = keyof typeof measures;
/** By `Key`, and by `cpu:ROLE`. */
type Figures = Record<string, number>;
type Medians = Map<Name, Figures>;
type Target = Pick<Check, "atMost" | "atLeast">;

interface Options {
  quick: boolean;
  /** Names of contenders, with commas between. `floor` stands for both of its forms. */
  only?: string;
  rounds?: string;
}

const bench = join(import.meta.dirname, "..");
const loopbackOnly = [
  ...["unshare", ...(process.getuid?.() === 0 ? [] : ["--map-root-user"]), "--net"],
  ...["sh", "-c", 'PATH="$PATH:/usr/sbin:/sbin" ip link set lo up && exec "$@"', "sh"],
];

/** Both engines, three peers and the machine's floor, taking turns. */
export default async function ({ quick, only, rounds = quick ? "1" : "3" }: Options): Promise<Check[]> {
  if (!/^[1-9]\d*$/.test(rounds)) throw new Error(`--rounds takes a whole number from 1, not "${rounds}".`);
  const medians = takeRounds(thoseThatCanRun(chosen(only)), Number(rounds), quick);
  printTable(medians, Object.keys(workloads) as Key[]);
  printTable(medians, Object.values(coldKeys));
  printTable(medians, Object.keys(interactions) as Key[]);
  return [...comparisons(medians), ...cpuTimes(medians, "sqlite"), ...cpuTimes(medians, "restate")];
}

function chosen(only: string | undefined): Name[] {
  const all = Object.keys(contenders) as Name[];
  const wanted = only?.split(",").flatMap((name) => (name === "floor" ? ["floor3", "floor2"] : name)) ?? all;
  const unknown = wanted.find((name) => !Object.hasOwn(contenders, name));
  if (unknown !== undefined)
    throw new Error(`There is no contender "${unknown}". --only takes ${all.join(", ")} and floor.`);
  return all.filter((name) => wanted.includes(name));
}

function thoseThatCanRun(names: Name[]): Name[] {
  const ours = names.filter((name) => !contenders[name].isPeer);
  if (ours.length === names.length) return names;
  if (spawnSync(loopbackOnly[0]!, [...loopbackOnly.slice(1), "true"]).status !== 0) {
    console.log("**The peers are left out:** they run only in a network namespace, and `unshare --net` failed.\n");
    return ours;
  }
  installPeers();
  return names;
}

/** With scripts off, as Restate's package reports each install. */
function installPeers(): void {
  const flags = ["--ignore-scripts", "--no-package-lock", "--no-audit", "--no-fund", "--loglevel=error"];
  const cwd = join(bench, "peers");
  execFileSync("npm", ["install", "--prefix", cwd, ...flags], { cwd, stdio: ["ignore", "ignore", "inherit"] });
}

function takeRounds(names: Name[], count: number, quick: boolean): Medians {
  // The turns share the bundles that they build.
  const env = { ...process.env, TEST_CACHE: temporaryFolder() };
  const rounds = new Map(names.map((name) => [name, [] as Figures[]]));
  for (let round = 0; round < count; round++) {
    for (const name of round % 2 ? names.toReversed() : names) {
      const { parts, scale } = contenders[name];
      const startedAt = performance.now();
      const figures: Figures = Object.assign(
        {},
        ...parts.map((part) => takeTurn(name, part, quick ? 0.1 : scale, env)),
      );
      const listed = Object.entries(figures).map(([key, value]) => `${key} ${figure(value)}`);
      const seconds = Math.round((performance.now() - startedAt) / 1000);
      console.error(`round ${round + 1}, ${name}, ${seconds} s: ${listed.join(", ")}`);
      rounds.get(name)!.push(figures);
    }
  }
  const mediansOf = (all: Figures[]) =>
    Object.fromEntries(Object.keys(all[0]!).map((key) => [key, median(all.map((figures) => figures[key]!))]));
  return new Map([...rounds].map(([name, all]) => [name, mediansOf(all)]));
}

function takeTurn(name: Name, part: Part, scale: number, env: NodeJS.ProcessEnv): Figures {
  const node = [process.execPath, "--conditions=@stepwell/source", "--no-warnings", join(bench, "turn.ts")];
  const [command, ...args] = [...(contenders[name].isPeer ? loopbackOnly : []), ...node, name, part, String(scale)];
  const output = execFileSync(command!, args, { env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  return JSON.parse(output.trim().split("\n").at(-1)!);
}

function printTable(medians: Medians, keys: Key[]): void {
  const rows = [...medians].filter(([, figures]) => keys.some((key) => key in figures));
  if (rows.length === 0) return;
  console.log(`| | ${keys.map((key) => measures[key].title).join(" | ")} |\n|---|${"---|".repeat(keys.length)}`);
  for (const [name, figures] of rows) {
    const cells = keys.map((key) => (key in figures ? figure(figures[key]!) : ""));
    console.log(`| ${contenders[name].title} | ${cells.join(" | ")} |`);
  }
  console.log();
}

/** A comparison is left out unless both of its contenders ran. */
function comparisons(medians: Medians): Check[] {
  function against(ours: Name, peer: Name, key: Key, target: Target = {}): Check[] {
    const [a, b] = [medians.get(ours)?.[key], medians.get(peer)?.[key]];
    if (a === undefined || b === undefined) return [];
    const name = `${contenders[ours].title} against ${contenders[peer].title}: ${measures[key].title}`;
    return [{ name, value: a / b, detail: `${figure(a)} and ${figure(b)}`, ...target }];
  }
  const warmAndCold = (ours: Name, peer: Name, key: keyof typeof coldKeys, target: Target) =>
    [key, coldKeys[key]].flatMap((each) => against(ours, peer, each, target));
  const [bestAtParallel = "durably"] = [...medians.keys()]
    .filter((name) => contenders[name].isPeer)
    .sort((a, b) => medians.get(a)!.parallel! - medians.get(b)!.parallel!);
  return [
    warmAndCold("sqlite", "restate", "latency", { atMost: 0.4 }),
    warmAndCold("sqlite", "durably", "latency", { atMost: 1 }),
    warmAndCold("sqlite", "restate", "throughput", { atLeast: 2 }),
    warmAndCold("sqlite", "restate", "long", { atMost: 0.4 }),
    warmAndCold("sqlite", "durably", "long", { atMost: 0.8 }),
    against("floor3", "durably", "long"),
    against("floor2", "durably", "long"),
    against("sqlite", "floor3", "long"),
    against("sqlite", bestAtParallel, "parallel", { atMost: 0.4 }),
    against("sqlite", "restate", "idleMb", { atMost: 1 }),
    ...(Object.keys(interactions) as Key[]).map((key) => against("sqlite", "restate", key, { atMost: 1 })),
    warmAndCold("workerd", "workflows", "latency", { atMost: 0.8 }),
    warmAndCold("workerd", "workflows", "throughput", { atLeast: 2 }),
    warmAndCold("workerd", "workflows", "long", { atMost: 0.35 }),
    against("workerd", "workflows", "parallel", { atMost: 0.4 }),
    against("workerd", "restate", "idleMb", { atMost: 1 }),
  ].flat();
}

function cpuTimes(medians: Medians, name: Name): Check[] {
  const roles = Object.entries(medians.get(name) ?? {}).filter(([key]) => key.startsWith("cpu:"));
  if (roles.length === 0) return [];
  return [
    {
      name: `${contenders[name].title}: CPU time for a step, with 32 runs in flight`,
      value: roles.reduce((total, [, us]) => total + us, 0),
      unit: "µs",
      detail: roles.map(([key, us]) => `${key.slice("cpu:".length)} ${figure(us)}`).join(", "),
    },
  ];
}
