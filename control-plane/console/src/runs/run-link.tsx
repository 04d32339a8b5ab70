import type { ReactNode } from "react";
import { href } from "../shell/location.ts";

export function RunLink({ id }: { id: string }): ReactNode {
  return (
    <a className="mono link" href={href(["runs", id])}>
      {id}
    </a>
  );
}
