import { filterToQuery, type RunFilter } from "@stepwell/sdk/api";
import type { Run } from "@stepwell/sdk/wire";
import type { ReactNode } from "react";
import { href, navigate } from "../shell/location.ts";

export function RunLink({ id }: { id: string }): ReactNode {
  return (
    <a className="mono link" href={href(["runs", id])}>
      {id}
    </a>
  );
}

export function openRun({ id }: Pick<Run, "id">): void {
  navigate(href(["runs", id]));
}

/** The list's URL has the API's own parameters, so a query can be copied between the two. */
export function filterHref(filter: RunFilter): string {
  return href(["runs"], filterToQuery(filter));
}
