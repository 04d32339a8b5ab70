import { decode, type Encoded } from "@stepwell/sdk/values";
import { type ReactNode, useMemo } from "react";
import { leadingTokens, type Token } from "../format/value.ts";
import { CopyButton } from "./copy.tsx";
import type { Tone } from "./status.tsx";

const MAX_TOKENS = 1_500;
const MAX_LENGTH = 50_000;
const TONES: Partial<Record<Token["kind"], Tone>> = { key: "grey", text: "green", literal: "blue", type: "violet" };

export function CodeBlock({ what, text, children }: { what: string; text(): string; children: ReactNode }): ReactNode {
  return (
    <div className="code">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it. */}
      <pre tabIndex={0}>{children}</pre>
      <CopyButton what={what} text={text} />
    </div>
  );
}

export function ValueView({ what, json, meta }: { what: string } & Encoded): ReactNode {
  const { tokens, cut } = useMemo(
    // Decoding changes the JSON it is given.
    () => leadingTokens(meta ? decode({ json: structuredClone(json), meta }) : json, MAX_TOKENS, MAX_LENGTH),
    [json, meta],
  );
  if (json === undefined) return <p className="muted">No {what}.</p>;
  return (
    <CodeBlock what={what} text={() => JSON.stringify(json, null, 2)}>
      {tokens.map(({ kind, text }, index) =>
        kind === "plain" ? (
          text
        ) : (
          // biome-ignore lint/suspicious/noArrayIndexKey: a token is nothing but its place.
          <span key={index} className="toned" data-tone={TONES[kind]}>
            {text}
          </span>
        ),
      )}
      {cut && <span className="muted">{"\n… Copy it to get the rest."}</span>}
    </CodeBlock>
  );
}
