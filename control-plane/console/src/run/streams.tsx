import type { ReactNode } from "react";
import { plural } from "../format/numbers.ts";
import { CopyButton } from "../ui/copy.tsx";
import { Card } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import type { Chunk } from "./record.ts";

const SHOWN_LENGTH = 100_000;

/** Chunks of text run together, as a model's output does. Any other chunk gets a line. */
function textOf(chunks: Chunk[]): string {
  return chunks
    .map(({ chunk, omitted }) => {
      if (omitted) return "\n(a chunk too large to show)\n";
      return typeof chunk === "string" ? chunk : `${JSON.stringify(chunk)}\n`;
    })
    .join("");
}

export function Streams({ streams }: { streams: Map<string, Chunk[]> }): ReactNode {
  if (streams.size === 0) {
    return (
      <div className="card">
        <Empty title="No streams">
          What a step writes with <code>ctx.stream(name).write(chunk)</code> appears here as it is written.
        </Empty>
      </div>
    );
  }
  return (
    <div className="streams stack">
      {[...streams].map(([name, chunks]) => {
        const text = textOf(chunks);
        const actions = (
          <>
            <span className="muted">{plural(chunks.length, "chunk")}</span>
            <CopyButton what="stream" text={() => text} />
          </>
        );
        return (
          <Card key={name} title={name} actions={actions} padded>
            {text.length > SHOWN_LENGTH && <p className="muted">This is its end. Copy it to get the whole.</p>}
            <pre className="prose">{text.slice(-SHOWN_LENGTH)}</pre>
          </Card>
        );
      })}
    </div>
  );
}
