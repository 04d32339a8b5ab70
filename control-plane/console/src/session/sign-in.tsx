import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import logo from "../shell/logo.svg";
import { Button } from "../ui/button.tsx";
import { TextField, withValues } from "../ui/fields.tsx";
import { ErrorNotice } from "../ui/states.tsx";
import { signIn } from "./session.ts";

export function SignIn({ reason }: { reason: string | undefined }): ReactNode {
  // With no time in the mutation cache, the key is forgotten with the form.
  const { mutate, error, isPending } = useMutation({ mutationFn: signIn, gcTime: 0 });

  return (
    <main className="sign-in stack">
      <title>Sign in · Stepwell</title>
      <div className="row">
        <img src={logo} alt="" width={28} height={28} />
        <h1>Sign in to Stepwell</h1>
      </div>
      {reason && (
        <p className="notice" data-tone="amber" role="status">
          {reason}
        </p>
      )}
      <form className="card padded stack" onSubmit={withValues(({ text }) => mutate(text("key")))}>
        <TextField
          label="Key"
          name="key"
          type="password"
          autoComplete="current-password"
          hint="A key of an environment, or the operator key. It is exchanged for a cookie, and not kept."
          required
          autoFocus
        />
        {error && <ErrorNotice error={error} />}
        <Button type="submit" look="primary" busy={isPending}>
          Sign in
        </Button>
      </form>
      <p className="muted">
        No key yet? <code>stepwell dev</code> prints a link that signs you in.
      </p>
    </main>
  );
}
