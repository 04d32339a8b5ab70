import type { RunError } from "@stepwell/sdk/wire";
import type { ReactNode } from "react";
import { CodeBlock } from "../ui/value-view.tsx";

const FOREIGN_FRAME = /node_modules|node:|<anonymous>\)?$/;

interface Line {
  kind: "heading" | "field" | "frame";
  text: string;
  /** How many errors enclose the one that it belongs to. */
  depth: number;
}

/** An error with its fields and stack, and then the errors behind it. Frames that are not the tenant's are dimmed. */
export function ErrorView({ error }: { error: RunError }): ReactNode {
  const lines = linesOf(error, "", 0);
  // The diagnosis is often in the last cause, so every heading comes before any detail. Node's own frames say nothing.
  const headings = lines.filter(({ kind }) => kind === "heading");
  const details = lines.filter(({ kind, text }) => kind !== "frame" || !text.includes("node:internal"));
  const shown: Line[] =
    headings.length > 1 ? [...headings, { kind: "field", text: " ", depth: 0 }, ...details] : details;
  const indent = ({ kind, depth }: Line): string => "  ".repeat(kind === "heading" ? depth : depth + 1);
  return (
    <CodeBlock what="error" text={() => lines.map((line) => indent(line) + line.text).join("\n")}>
      {shown.map(({ kind, text, depth }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a line may repeat.
        <span key={index} className="error-line" style={{ "--depth": String(depth) }}>
          {kind === "heading" ? (
            <strong className="toned" data-tone="red">
              {text}
            </strong>
          ) : (
            <span className={kind === "frame" && FOREIGN_FRAME.test(text) ? "frame muted" : "frame"}>{text}</span>
          )}
        </span>
      ))}
    </CodeBlock>
  );
}

function linesOf(error: RunError, label: string, depth: number): Line[] {
  const { name, code, message, fields = {}, errors = [], cause } = error;
  const line = (kind: Line["kind"], text: string): Line => ({ kind, text, depth });
  return [
    line("heading", `${label}${name}${code ? ` [${code}]` : ""}: ${message}`),
    ...Object.entries(fields).map(([key, value]) => line("field", `${key}: ${JSON.stringify(value)}`)),
    ...framesOf(error).map((frame) => line("frame", frame)),
    ...errors.flatMap((member, index) => linesOf(member, `[${index}] `, depth + 1)),
    ...(cause ? linesOf(cause, "Caused by ", depth + 1) : []),
  ];
}

/** The runner has mapped the stack to the tenant's sources already. */
function framesOf({ stack = "", message }: RunError): string[] {
  const lines = stack.replace(message, "").split("\n");
  const first = lines.findIndex((line) => /^\s+at |@.*:\d+$/.test(line));
  return first < 0 ? [] : lines.slice(first).map((line) => line.trim());
}
