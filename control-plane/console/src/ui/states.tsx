import { LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";
import { Copyable } from "./copy.tsx";

interface EmptyProps {
  title: string;
  /** The command that would put something here. */
  command?: string | undefined;
  children?: ReactNode;
}

export function Empty({ title, command, children }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {command && <Copyable what="command" text={command} />}
    </div>
  );
}

export function ErrorNotice({ error }: { error: Error }): ReactNode {
  return (
    <p className="notice" data-tone="red" role="alert">
      {error.message}
    </p>
  );
}

export function Loading(): ReactNode {
  return (
    <div className="empty loading muted" role="status" aria-label="Loading">
      <LoaderCircle className="spin" />
    </div>
  );
}

interface LoadedProps<T> {
  query: { data: T | undefined; error: Error | null };
  children(data: T): ReactNode;
}

/** Renders a query's data, error or spinner. Stale data is shown in preference to an error. */
export function Loaded<T>({ query: { data, error }, children }: LoadedProps<T>): ReactNode {
  return data === undefined ? <NotLoaded error={error} /> : children(data);
}

export function NotLoaded({ error }: { error: Error | null }): ReactNode {
  return error ? <Empty title="This could not be loaded">{error.message}</Empty> : <Loading />;
}
