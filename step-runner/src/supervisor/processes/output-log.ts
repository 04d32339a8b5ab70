const MAX_LINE_LENGTH = 8 * 1024;
const LINES_PER_SECOND = 100;

/** What a tenant process prints outside any run, as lines for the operator's log. Their rate and length are limited. */
export class OutputLog {
  /** Whether V8 printed that the heap was full, which it does just before it aborts. */
  sawHeapFull = false;
  readonly #mask: (text: string) => string;
  readonly #write: (line: string) => void;
  #partial = "";
  #second = 0;
  #lines = 0;

  constructor(mask: (text: string) => string, write: (line: string) => void) {
    this.#mask = mask;
    this.#write = write;
  }

  add(text: string): void {
    const lines = (this.#partial + text).split("\n");
    // Longer than what is shown, so that a secret across the cut is still whole when it is masked.
    this.#partial = lines.pop()?.slice(0, 8 * MAX_LINE_LENGTH) ?? "";
    for (const line of lines) this.#line(line);
  }

  end(): void {
    this.add("\n");
  }

  #line(line: string): void {
    this.sawHeapFull ||= line.includes("heap out of memory");
    const second = Math.floor(performance.now() / 1000);
    if (second !== this.#second) this.#lines = 0;
    this.#second = second;
    if (line.trim() !== "" && ++this.#lines <= LINES_PER_SECOND)
      this.#write(this.#mask(line).slice(0, MAX_LINE_LENGTH));
  }
}
