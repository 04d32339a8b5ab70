import { type ChildProcess, execFile, spawn } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, openSync, readFileSync, unlinkSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { Socket } from "node:net";
import { join } from "node:path";
import { toParts, type Workload } from "@stepwell/sdk/wire";
import type { SupervisorFrame } from "../../pipe-frames.ts";
import type { ProcessFolders, Wall } from "../walls/wall.ts";
import type { CpuTimes } from "./cpu-watch.ts";
import { type FrameListener, FrameSource } from "./frame-source.ts";
import type { Reaper } from "./reaper.ts";

export interface OsProcessOptions {
  tenantEntry: string;
  runnerFolder: string;
  wall: Wall;
  reaper: Reaper;
  memoryMb: number;
  /** How long an aborted step has to end. */
  graceMs: number;
}

export interface OsProcessListener extends FrameListener {
  /** What the process wrote to standard output or standard error. */
  output(text: string): void;
  /** Called once, after the last frame. `how` completes "The process ...". */
  ended(how: string): void;
}

/** All that a tenant process sees of the supervisor's environment. */
const INHERITED = ["PATH", "LANG", "TZ", "NODE_EXTRA_CA_CERTS"];
/** The rest of the memory cap is for buffers, code and Node itself. */
const HEAP_SHARE = 0.75;
/** Left to itself Node lets the young generation of a busy process grow to over 100 MB, and keeps it. */
const SEMI_SPACE_MB = 4;
/** A grandchild that left the process group may hold the pipes open for ever. */
const PIPE_LINGER_MS = 1_000;
/** A whole journal could be longer than a string may be. */
const FLUSH_LENGTH = 1024 * 1024;

/**
 * The operating system's side of a `TenantProcess`: the spawn behind the wall, the folders, the pipes and the kill.
 * It starts as a spare, before its tenant is known.
 */
export class OsProcess {
  listener: OsProcessListener | undefined;
  readonly #options: OsProcessOptions;
  readonly #folders: ProcessFolders;
  readonly #process: ChildProcess;
  /** A pipe of its own: on a two-way pipe, a write to a dead process would lose its last frames unread. */
  readonly #toProcess: Socket | undefined;
  readonly #frames: FrameSource;
  #unsent = "";
  #exited = false;

  constructor(options: OsProcessOptions) {
    const { tenantEntry, runnerFolder, wall, reaper, memoryMb } = options;
    this.#options = options;
    this.#folders = makeFolders(runnerFolder);
    const { temp } = this.#folders;
    const heap = [
      `--max-old-space-size=${Math.floor(memoryMb * HEAP_SHARE)}`,
      `--max-semi-space-size=${SEMI_SPACE_MB}`,
    ];
    const inherited = Object.fromEntries(INHERITED.map((name) => [name, process.env[name]]));
    const [program, ...args] = wall.command({ node: [process.execPath, ...heap], tenantEntry }, this.#folders);
    const startFile = openUnnamed(join(this.#folders.folder, "starts"));
    this.#process = spawn(program, args, {
      cwd: temp,
      // An io_uring made before the change of user would keep root's rights.
      env: { ...inherited, HOME: temp, TMPDIR: temp, UV_USE_IO_URING: "0" },
      stdio: ["ignore", "pipe", "pipe", "pipe", "pipe", startFile],
      // A group of its own, so that what it starts can be killed with it.
      detached: true,
    });
    // With no file descriptors left there is no `stdio`, and `error` follows.
    const [, stdout, stderr, toProcess, fromProcess] = this.#process.stdio ?? [];
    // A failed write means that the process is ending, which `exit` reports.
    this.#toProcess = toProcess instanceof Socket ? toProcess.on("error", () => {}).resume() : undefined;
    if (this.#process.pid !== undefined) reaper.watch(this.#process.pid);
    for (const stream of [stdout, stderr]) {
      stream?.setEncoding("utf8").on("data", (text: string) => this.listener?.output(text));
    }
    this.#frames = new FrameSource(fromProcess instanceof Socket ? fromProcess : undefined, startFile, {
      frame: (frame) => this.listener?.frame(frame),
      garbled: () => this.listener?.garbled(),
    });
    this.#awaitEnd();
  }

  get alive(): boolean {
    return !this.#exited;
  }

  /** Gives the process its tenant. Throws if the bundle cannot be written. */
  assign({ scope, variables }: Workload, bundle: Uint8Array): void {
    const { wall, graceMs } = this.#options;
    const bundlePath = join(this.#folders.folder, "bundle.mjs");
    writeFileSync(bundlePath, bundle);
    // Whatever the umask: it is the folder that keeps others out.
    chmodSync(bundlePath, 0o444);
    this.send({ type: "assign", bundlePath, variables, graceMs, ...wall.assign(this.#folders, scope.tenant) });
  }

  /** What one turn sends is one write. */
  send(frame: SupervisorFrame): void {
    if (this.#unsent === "") queueMicrotask(() => this.#flush());
    for (const text of toParts(frame)) this.#unsent += text;
    this.#frames.expectStarts();
    if (this.#unsent.length > FLUSH_LENGTH) this.#flush();
  }

  /** The resident memory of the spawned pid, without its children, where the system tells it. */
  memoryMb(): number | undefined {
    try {
      const kilobytes = /^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${this.#process.pid}/status`, "latin1"))?.[1];
      return kilobytes === undefined ? undefined : Math.round(Number(kilobytes) / 1024);
    } catch {
      return undefined;
    }
  }

  /** How long the main thread has run, and has waited for a core, where the system tells it. */
  cpuTimes(): CpuTimes | undefined {
    try {
      const [ran, waited] = readFileSync(`/proc/${this.#process.pid}/schedstat`, "latin1").split(" ");
      return { ranMs: Number(ran) / 1e6, waitedMs: Number(waited) / 1e6 };
    } catch {
      return undefined;
    }
  }

  kill(): void {
    const { pid } = this.#process;
    if (pid === undefined || this.#exited) return;
    try {
      process.kill(-pid, "SIGKILL");
    } catch {
      // The group is empty already, or the system has no groups.
      this.#process.kill("SIGKILL");
    }
  }

  #flush(): void {
    if (this.#unsent !== "" && this.#toProcess?.writable) this.#toProcess.write(this.#unsent);
    this.#unsent = "";
  }

  #awaitEnd(): void {
    const { pid } = this.#process;
    let linger: NodeJS.Timeout | undefined;
    let how = "could not be started";
    this.#process.on("error", (error: NodeJS.ErrnoException) => {
      how = `could not be started (${error.code})`;
    });
    this.#process.on("exit", (code, signal) => {
      how = signal ? `was killed by ${signal}` : `exited with code ${code}`;
      this.kill();
      this.#exited = true;
      if (pid !== undefined) this.#options.reaper.release(pid);
      linger = setTimeout(() => {
        for (const stream of this.#process.stdio) stream?.destroy();
      }, PIPE_LINGER_MS);
    });
    this.#process.on("close", () => {
      clearTimeout(linger);
      this.#exited = true;
      this.#frames.close();
      this.listener?.ended(how);
      void removeFolder(this.#folders.folder);
    });
  }
}

function openUnnamed(path: string): number {
  const file = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return file;
}

function makeFolders(runnerFolder: string): ProcessFolders {
  // Made again if something that tidies the temp folder has removed it.
  mkdirSync(runnerFolder, { recursive: true, mode: 0o711 });
  const folder = mkdtempSync(join(runnerFolder, "process-"));
  const temp = join(folder, "tmp");
  mkdirSync(temp, { mode: 0o700 });
  return { folder, temp };
}

/** Node's own removal goes by path, so tenant code that outlives its process could lead it astray with a link. */
export function removeFolder(folder: string): Promise<void> {
  return new Promise((resolve) => {
    execFile("rm", ["-rf", "--", folder], (error) => {
      resolve(error?.code === "ENOENT" ? rm(folder, { recursive: true, force: true }).catch(() => {}) : undefined);
    });
  });
}
