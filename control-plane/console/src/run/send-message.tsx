import type { WaitReason } from "@stepwell/sdk/wire";
import { Send } from "lucide-react";
import type { ReactNode } from "react";
import { path, post } from "../api/client.ts";
import { useBlockedReason } from "../session/permission.ts";
import { DialogButton, FormDialog, type FormValues } from "../ui/dialog.tsx";
import { AreaField, parseJsonField } from "../ui/fields.tsx";
import { payloadMatching } from "../workflows/sample.ts";

type Wait = Pick<WaitReason, "name" | "match" | "tokenId"> & { type: string };

const VERBS = new Map([
  ["event", "Send the event"],
  ["signal", "Send the signal"],
  ["token", "Complete the token"],
]);

/** Sends the event, signal or token payload that a run waits for. Renders nothing for another kind of wait. */
export function SendMessageButton({
  runId,
  wait: { type, name, match, tokenId = "" },
}: {
  runId: string;
  wait: Wait;
}): ReactNode {
  const blocked = useBlockedReason("trigger");
  const verb = VERBS.get(type);
  if (!verb) return null;

  async function send({ text }: FormValues): Promise<void> {
    const payload = parseJsonField("payload", text("payload"));
    if (type === "event") await post(path`/api/runs/${runId}/events`, { eventType: name, payload });
    else if (type === "signal") await post(path`/api/runs/${runId}/signals`, { name, payload });
    else await post(path`/api/runs/${runId}/tokens/${tokenId}`, { payload });
  }

  return (
    <DialogButton
      look="primary"
      icon={Send}
      blocked={blocked}
      dialog={(close) => (
        <FormDialog title={`${verb} “${name ?? ""}”`} submit="Send" onClose={close} action={send}>
          <AreaField
            label="Payload"
            name="payload"
            defaultValue={JSON.stringify(payloadMatching(match), null, 2)}
            hint={`JSON, for this run only.${match ? " Keep the fields that are filled in: the wait must match them." : ""}`}
          />
        </FormDialog>
      )}
    >
      {verb}
    </DialogButton>
  );
}
