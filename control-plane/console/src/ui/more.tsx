import type { ReactNode } from "react";
import type { Pages } from "../api/queries.ts";
import { Button } from "./button.tsx";

export function More({ pages: { more, isFetching } }: { pages: Pages<unknown> }): ReactNode {
  return (
    more && (
      <div className="padded">
        <Button busy={isFetching} onClick={more}>
          Show more
        </Button>
      </div>
    )
  );
}
