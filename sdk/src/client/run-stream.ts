import type { RunFrame } from "./records.ts";

type StreamFrame = Extract<RunFrame, { type: "stream.chunk" | "stream.reset" }>;

/** A chunk was written, or a failed attempt's chunks were withdrawn. */
export type StreamUpdate<Chunk = unknown> = ({ type: "stream.chunk"; chunk: Chunk } | { type: "stream.reset" }) & {
  seq: number;
  /** The address of the step that wrote it. */
  step?: string;
  /** Every chunk so far that was not withdrawn. The array is reused: copy it to keep it. */
  chunks: readonly Chunk[];
};

/** The chunks of one stream that have not been withdrawn. */
export class StreamChunks<Chunk> {
  chunks: Chunk[] = [];
  #writers: Array<string | undefined> = [];

  apply(frame: StreamFrame): StreamUpdate<Chunk> {
    const { seq, step } = frame;
    if (frame.type === "stream.reset") {
      this.chunks = this.chunks.filter((_, index) => this.#writers[index] !== step);
      this.#writers = this.#writers.filter((writer) => writer !== step);
      return { type: frame.type, seq, step, chunks: this.chunks };
    }
    const chunk = frame.chunk as Chunk;
    this.chunks.push(chunk);
    this.#writers.push(step);
    return { type: frame.type, seq, step, chunk, chunks: this.chunks };
  }
}

export function isStreamFrame(frame: RunFrame): frame is StreamFrame {
  return frame.type === "stream.chunk" || frame.type === "stream.reset";
}
