import type { RunError } from "@stepwell/sdk/wire";
import type { ReactNode } from "react";
import { CodeBlock } from "../ui/value-view.tsx";

const FOREIGN_FRAME = /node_modules|node:|<anonymous>\)?$/;

/** The runner has mapped the stack to the tenant's sources already. Frames that are not theirs are dimmed. */
export function ErrorView({ error }: { error: RunError }): ReactNode {
  const heading = `${error.name}${error.code ? ` [${error.code}]` : ""}: ${error.message}`;
  const lines = error.stack?.replace(error.message, "").split("\n") ?? [];
  const frames = lines
    .slice(
      Math.max(
        0,
        lines.findIndex((line) => /^\s+at |@.*:\d+$/.test(line)),
      ),
    )
    .filter((line) => line.trim() !== `${error.name}:`);
  return (
    <CodeBlock what="error" text={() => [heading, ...frames].join("\n")}>
      <strong className="toned" data-tone="red">
        {heading}
      </strong>
      {frames.map((line, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a frame may repeat.
        <span key={index} className={FOREIGN_FRAME.test(line) ? "frame muted" : "frame"}>
          {line.trim()}
        </span>
      ))}
    </CodeBlock>
  );
}
