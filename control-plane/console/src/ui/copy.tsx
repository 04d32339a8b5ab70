import { Copy } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button.tsx";
import { toast } from "./toast.tsx";

export function CopyButton({ what, text }: { what: string; text: () => string }): ReactNode {
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text());
      toast(`Copied the ${what}.`);
    } catch {
      toast("The browser would not copy it. Select the text instead.");
    }
  }
  return <Button look="quiet" icon={Copy} aria-label={`Copy the ${what}`} onClick={copy} />;
}

export function Copyable({ what, text }: { what: string; text: string }): ReactNode {
  return (
    <div className="copyable row">
      <code className="grow wrap">{text}</code>
      <CopyButton what={what} text={() => text} />
    </div>
  );
}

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
