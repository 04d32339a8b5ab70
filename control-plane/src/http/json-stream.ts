import { nextTurn } from "../turns/turns.ts";

/** An answer's JSON as pieces of text. Whoever makes them frees the event loop between one and the next. */
export class JsonPieces {
  readonly pieces: AsyncGenerator<string, void>;

  constructor(pieces: AsyncGenerator<string, void>) {
    this.pieces = pieces;
  }
}

/** A piece ends with the item that takes it past this many characters. */
const PIECE_CHARACTERS = 256_000;

/** An answer whose lists are no longer than this is serialised at once. */
const FEW_ITEMS = 4;

/** A reader that takes nothing for this long is cut off. */
const STALL_MS = 60_000;

const encoder = new TextEncoder();

interface StreamHooks {
  /** Called before each piece that is made after the status was sent. It may refuse the rest. */
  beforePiece(): Promise<void>;
  onFailure(error: unknown): void;
}

/**
 * The body of a JSON answer: text if it is one piece, or else a stream that makes a piece only when the reader has taken
 * the last. A failure in the first two pieces rejects. After that the status has been sent, so `onFailure` is told and
 * the stream breaks off, which a reader cannot take for a whole answer.
 */
export async function jsonBody(
  answer: unknown,
  { beforePiece, onFailure }: StreamHooks,
): Promise<string | ReadableStream<Uint8Array>> {
  const pieces = answer instanceof JsonPieces ? answer.pieces : hasList(answer) ? piecesOf(answer) : undefined;
  if (!pieces) return JSON.stringify(answer);
  // Node's adapter reads two pieces before it sends the status, and would take a failure there for the body's end.
  const first = await pieces.next();
  const second = await pieces.next();
  if (first.done || second.done) return first.value ?? "";
  const ready = [first.value, second.value];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let cancelled = false;

  function awaitReader(output: ReadableStreamDefaultController<Uint8Array>): void {
    timer = setTimeout(() => output.error(new Error("The reader took nothing for a minute.")), STALL_MS);
  }

  return new ReadableStream<Uint8Array>(
    {
      start: awaitReader,
      async pull(output) {
        clearTimeout(timer);
        const text =
          ready.shift() ??
          (
            await beforePiece()
              .then(() => pieces.next())
              .catch(breakOff)
          ).value;
        if (cancelled) return;
        if (typeof text !== "string") return output.close();
        output.enqueue(encoder.encode(text));
        awaitReader(output);
      },
      cancel() {
        cancelled = true;
        clearTimeout(timer);
      },
    },
    { highWaterMark: 0 },
  );

  /** The cause stays out of the stream's error, which a home may print or pass on. */
  function breakOff(error: unknown): never {
    onFailure(error);
    throw new Error("The answer broke off. Send the request again.");
  }
}

function hasList(answer: unknown): answer is object {
  if (typeof answer !== "object" || answer === null || Array.isArray(answer)) return false;
  return Object.values(answer).some((value) => Array.isArray(value) && value.length > FEW_ITEMS);
}

/** What `JSON.stringify` gives for a plain object, cut between the items of its lists. */
async function* piecesOf(answer: object): AsyncGenerator<string, void> {
  let text = "{";
  let separator = "";
  for (const [name, value] of Object.entries(answer)) {
    const start = Array.isArray(value) ? "[" : JSON.stringify(value);
    if (start === undefined) continue;
    text += `${separator}${JSON.stringify(name)}:${start}`;
    separator = ",";
    if (!Array.isArray(value)) continue;
    for (const [index, item] of value.entries()) {
      if (text.length >= PIECE_CHARACTERS) {
        yield text;
        text = "";
        await nextTurn();
      }
      text += `${index > 0 ? "," : ""}${JSON.stringify(item) ?? "null"}`;
    }
    text += "]";
  }
  yield `${text}}`;
}
