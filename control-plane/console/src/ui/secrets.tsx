import type { ReactNode } from "react";
import { Copyable } from "./copy.tsx";

export function Secrets({ secrets }: { secrets: Record<string, string> }): ReactNode {
  return (
    <>
      <p className="notice" data-tone="amber" role="status">
        Copy what is below now. It is shown this once.
      </p>
      {Object.entries(secrets).map(([name, secret]) => (
        <fieldset key={name} className="stack tight" aria-label={name}>
          <strong>{name}</strong>
          <Copyable what={name} text={secret} />
        </fieldset>
      ))}
    </>
  );
}
