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
