import { filterToQuery, type RunFilter } from "@stepwell/sdk/api";
import { ListFilter, X } from "lucide-react";
import type { ReactNode } from "react";
import { useWorkflows } from "../cache/hooks.ts";
import { formatDayAndTime, MINUTE_MS } from "../format/time.ts";
import { href, navigate } from "../shell/location.ts";
import { Button } from "../ui/button.tsx";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import { type FormValues, parseListField, parsePairsField, SearchBox, TextField, withValues } from "../ui/fields.tsx";
import { filterHref } from "./links.tsx";

export function FilterBar({ filter }: { filter: RunFilter }): ReactNode {
  const workflows = useWorkflows().data?.workflows ?? [];
  const query = filterToQuery(filter);

  function open({ text }: FormValues): void {
    if (text("id") !== "") navigate(href(["runs", text("id")]));
  }

  function drop(name: string, value: string): void {
    query.delete(name, value);
    navigate(href(["runs"], query));
  }

  return (
    <>
      <form className="row" onSubmit={withValues(open)}>
        <SearchBox label="Open a run by its id" name="id" placeholder="Run id" autoComplete="off" />
      </form>
      <select
        className="input"
        aria-label="Add a workflow to the filter"
        value=""
        onChange={({ target }) =>
          navigate(filterHref({ ...filter, workflowId: [...(filter.workflowId ?? []), target.value] }))
        }
      >
        <option value="">{filter.workflowId ? "Another workflow" : "All workflows"}</option>
        {workflows
          .filter(({ id }) => !filter.workflowId?.includes(id))
          .map(({ id }) => (
            <option key={id} value={id}>
              {id}
            </option>
          ))}
      </select>
      <DialogButton label="Filter" icon={ListFilter}>
        <FilterDialog filter={filter} />
      </DialogButton>
      {[...query]
        .filter(([name]) => name !== "status")
        .map(([name, value]) => (
          <Button
            key={`${name}=${value}`}
            aria-label={`Remove ${describe(name, value)}`}
            onClick={() => drop(name, value)}
          >
            <span className="clip">{describe(name, value)}</span>
            <X className="muted" />
          </Button>
        ))}
    </>
  );
}

function describe(name: string, value: string): string {
  if (name === "since" || name === "until") return `${name} ${formatDayAndTime(Number(value))}`;
  if (name === "failure") return "one kind of failure";
  return `${name.replace(/^label\.|(?<=^workflow|^run)Id$/, "")}: ${value}`;
}

/** As a `datetime-local` field has it. */
function localText(at: number | undefined): string {
  return at === undefined ? "" : new Date(at - new Date(at).getTimezoneOffset() * MINUTE_MS).toISOString().slice(0, 16);
}

function FilterDialog({ filter }: { filter: RunFilter }): ReactNode {
  const shown = {
    tag: filter.tag?.join(", ") ?? "",
    labels: Object.entries(filter.labels ?? {})
      .map(([key, value]) => `${key}=${value}`)
      .join(", "),
    since: localText(filter.since),
    until: localText(filter.until),
  };

  async function apply({ text }: FormValues): Promise<void> {
    // A field that was left alone keeps its exact value, which its text may not be able to spell.
    const read = <Name extends keyof typeof shown>(
      name: Name,
      parse: (text: string) => RunFilter[Name],
    ): RunFilter[Name] => (text(name) === shown[name] ? filter[name] : parse(text(name)));
    const time = (value: string): number | undefined => Date.parse(value) || undefined;
    navigate(
      filterHref({
        ...filter,
        tag: read("tag", parseListField),
        labels: read("labels", (value) => Object.fromEntries(parsePairsField(value))),
        since: read("since", time),
        until: read("until", time),
        version: text("version") || undefined,
        parent: text("parent") || undefined,
      }),
    );
  }

  return (
    <FormDialog title="Filter the runs" submit="Apply" action={apply}>
      <TextField
        label="Labels"
        name="labels"
        defaultValue={shown.labels}
        placeholder="customer=acme, region=eu"
        hint="A run must have all of them."
      />
      <TextField label="Tags" name="tag" defaultValue={shown.tag} placeholder="priority, backfill" />
      <div className="fields">
        <TextField label="Created since" name="since" type="datetime-local" defaultValue={shown.since} />
        <TextField label="Created before" name="until" type="datetime-local" defaultValue={shown.until} />
        <TextField label="Version" name="version" defaultValue={filter.version} />
        <TextField label="Parent run" name="parent" defaultValue={filter.parent} />
      </div>
    </FormDialog>
  );
}
