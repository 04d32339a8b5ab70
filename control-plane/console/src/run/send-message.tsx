import type { WaitReason } from "@stepwell/sdk/wire";
import { Send } from "lucide-react";
import type { ReactNode } from "react";
import { path, post } from "../api/client.ts";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import { AreaField, type FormValues, parseJsonField } from "../ui/fields.tsx";
import { payloadMatching } from "../workflows/sample.ts";

type Wait = Pick<WaitReason, "name" | "match" | "tokenId"> & { type: string };

const VERBS = new Map([
  ["event", "Send the event"],
  ["signal", "Send the signal"],
  ["token", "Complete the token"],
]);

/** Sends the event, signal or token payload that a run waits for. Renders nothing for another kind of wait. */
export function SendMessageButton({ runId, wait }: { runId: string; wait: Wait }): ReactNode {
  const { type, name, match, tokenId = "" } = wait;
  const verb = VERBS.get(type);
  if (!verb) return null;

  async function send({ text }: FormValues): Promise<void> {
    const payload = parseJsonField("payload", text("payload"));
    if (type === "event") await post(path`/api/runs/${runId}/events`, { eventType: name, payload });
    else if (type === "signal") await post(path`/api/runs/${runId}/signals`, { name, payload });
    else await post(path`/api/runs/${runId}/tokens/${tokenId}`, { payload });
  }

  return (
    <DialogButton label={verb} look="primary" icon={Send} needs="trigger">
      <FormDialog title={`${verb} “${name ?? ""}”`} submit="Send" action={send}>
        <AreaField
          label="Payload"
          name="payload"
          defaultValue={JSON.stringify(payloadMatching(match), null, 2)}
          hint={`JSON, for this run only.${match ? " Keep the fields that are filled in: the wait must match them." : ""}`}
        />
      </FormDialog>
    </DialogButton>
  );
}
