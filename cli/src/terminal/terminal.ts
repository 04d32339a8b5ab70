import { escapeControls, render, yellow } from "./style.ts";

const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const FRAME_MS = 80;

function hasColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY === true && TERM !== "dumb";
}

/** Everything the CLI writes. Results go to standard output; notes, warnings and progress to standard error. */
export class Terminal {
  readonly json: boolean;
  #status: string | undefined;
  #timer: NodeJS.Timeout | undefined;
  #drawn = false;

  constructor(json: boolean) {
    this.json = json;
  }

  /** One line of JSON with `--json`, and otherwise what `describe` says. */
  result(data: unknown, describe: () => string): void {
    if (this.json) this.#write(process.stdout, escapeControls(JSON.stringify(data)));
    else this.print(describe());
  }

  /** Text for people. It goes to standard output, or with `--json` to standard error. */
  print(text: string): void {
    if (this.json) this.note(text);
    else if (text !== "") this.#write(process.stdout, render(text, hasColour(process.stdout)));
  }

  note(text: string): void {
    this.#write(process.stderr, render(text, hasColour(process.stderr)));
  }

  warn(text: string): void {
    this.note(`${yellow("Warning:")} ${text}`);
  }

  /** A line with a spinner that stays below the output, on a terminal only. `undefined` removes it. */
  status(text: string | undefined): void {
    if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
    this.#status = text;
    if (text !== undefined) {
      this.#timer ??= setInterval(() => this.#draw(), FRAME_MS).unref();
      return;
    }
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#erase();
  }

  async during<T>(text: string, work: Promise<T>): Promise<T> {
    this.status(text);
    try {
      return await work;
    } finally {
      this.status(undefined);
    }
  }

  #write(stream: NodeJS.WriteStream, line: string): void {
    this.#erase();
    stream.write(`${line}\n`);
  }

  #draw(): void {
    const frame = SPINNER[Math.floor(Date.now() / FRAME_MS) % SPINNER.length];
    const line = render(`${frame} ${this.#status}`.replace(/[\n\t]/g, " "), hasColour(process.stderr));
    // Line wrapping is off while the line is written, so that a long line can still be erased.
    process.stderr.write(`\r\x1b[?7l${line}\x1b[K\x1b[?7h`);
    this.#drawn = true;
  }

  #erase(): void {
    if (this.#drawn) process.stderr.write("\r\x1b[K");
    this.#drawn = false;
  }
}
