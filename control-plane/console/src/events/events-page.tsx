import type { PublishedEvent } from "@stepwell/sdk/wire";
import { Send } from "lucide-react";
import type { ReactNode } from "react";
import { post } from "../api/client.ts";
import { usePages } from "../api/queries.ts";
import { formatCount, plural } from "../format/numbers.ts";
import { formatMoment } from "../format/time.ts";
import { filterHref } from "../runs/links.tsx";
import { setParameters, useRoute } from "../shell/location.ts";
import { CloseButton, DialogButton, FormDialog, Panel } from "../ui/dialog.tsx";
import { AreaField, type FormValues, parseJsonField, SearchBox, TextField, withValues } from "../ui/fields.tsx";
import { Facts, Page } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { type Column, PagedTable } from "../ui/table.tsx";
import { RelativeTime } from "../ui/time.tsx";
import { toast } from "../ui/toast.tsx";
import { ValueView } from "../ui/value-view.tsx";

function runsLink(runId: string[], count: number): ReactNode {
  if (runId.length === 0) return <span className="muted">–</span>;
  return (
    <a className="link" href={filterHref({ runId })}>
      {plural(count, "run")}
    </a>
  );
}

const COLUMNS: Array<Column<PublishedEvent>> = [
  { title: "Event", cell: ({ eventType }) => <strong>{eventType}</strong> },
  {
    title: "Payload",
    kind: "main",
    optional: true,
    cell: ({ payload, omitted }) => (
      <div className="clip mono muted">{omitted ? "Too large to list" : JSON.stringify(payload)?.slice(0, 300)}</div>
    ),
  },
  { title: "Started", kind: "number", cell: ({ started }) => runsLink(started, started.length) },
  { title: "Woke", kind: "number", cell: ({ woke, wokeCount }) => runsLink(woke, wokeCount) },
  {
    title: "Sent",
    kind: "number",
    cell: ({ at }) => (
      <span className="muted">
        <RelativeTime at={at} />
      </span>
    ),
  },
  {
    title: "Actions",
    kind: "actions",
    cell: (event) => (
      <DialogButton label="View" look="quiet">
        <EventPanel event={event} />
      </DialogButton>
    ),
  },
];

export function EventsPage(): ReactNode {
  const eventType = useRoute().query.get("eventType") ?? undefined;
  const pages = usePages<"events", PublishedEvent>("/api/events", "events", { query: { eventType }, everyMs: 3_000 });

  const actions = (
    <>
      <form onSubmit={withValues(({ text }) => setParameters({ eventType: text("eventType") }))}>
        <SearchBox label="Filter by event type" name="eventType" defaultValue={eventType} />
      </form>
      <DialogButton label="Send an event" look="primary" icon={Send} needs="trigger">
        <SendDialog />
      </DialogButton>
    </>
  );
  const empty = (
    <Empty title={eventType ? "No event of this type" : "No events"} command="stepwell send order.approved">
      An event starts the workflows that are <code>on</code> it, and wakes the runs that wait for it.
    </Empty>
  );
  return (
    <Page title="Events" beside={<span className="muted">Last 24 hours</span>} actions={actions}>
      <PagedTable label="Events" pages={pages} rowKey="id" columns={COLUMNS} empty={empty} />
    </Page>
  );
}

function EventPanel({ event }: { event: PublishedEvent }): ReactNode {
  return (
    <Panel title={event.eventType}>
      <Facts
        facts={{
          Id: <code>{event.id}</code>,
          Sent: formatMoment(event.at),
          Started: formatCount(event.started.length),
          Woke: formatCount(event.wokeCount),
        }}
      />
      {event.omitted ? (
        <p className="muted">The payload is too large to show here.</p>
      ) : (
        <ValueView what="payload" json={event.payload} meta={event.payloadMeta} />
      )}
      <div className="row end">
        <CloseButton />
      </div>
    </Panel>
  );
}

function SendDialog(): ReactNode {
  async function send({ text }: FormValues): Promise<void> {
    const body = {
      eventType: text("eventType"),
      payload: parseJsonField("payload", text("payload")),
      id: text("id") || undefined,
    };
    const { started } = await post<PublishedEvent>("/api/events", body);
    toast(`The event is sent. It started ${plural(started.length, "run")}.`);
  }
  return (
    <FormDialog title="Send an event to the environment" submit="Send" action={send}>
      <TextField label="Event type" name="eventType" placeholder="order.approved" required />
      <AreaField label="Payload" name="payload" defaultValue="{}" hint="JSON." />
      <TextField label="Id" name="id" hint="Optional. An id that was sent before does nothing." />
    </FormDialog>
  );
}
