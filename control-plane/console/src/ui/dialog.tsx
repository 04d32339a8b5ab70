import { useMutation, useQueryClient } from "@tanstack/react-query";
import { type ReactNode, type SyntheticEvent, useLayoutEffect, useRef, useState } from "react";
import { Button, type ButtonProps } from "./button.tsx";
import { ErrorNotice } from "./states.tsx";

interface DialogProps {
  title: string;
  onClose(): void;
  children: ReactNode;
}

/** Open for as long as it is rendered. The browser traps the focus, and gives it back. */
export function Dialog({ title, onClose, children }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);
  return (
    <dialog ref={dialog} aria-label={title} onCancel={onClose}>
      {children}
    </dialog>
  );
}

export function Panel({ title, onClose, children }: DialogProps): ReactNode {
  return (
    <Dialog title={title} onClose={onClose}>
      <div className="dialog-body stack">
        <h2 className="wrap">{title}</h2>
        {children}
      </div>
    </Dialog>
  );
}

/** A form's values by field name. `text` is trimmed. */
export interface FormValues {
  text(name: string): string;
  /** Exactly as typed. */
  raw(name: string): string;
  checked(name: string): boolean;
}

interface FormDialogProps extends DialogProps {
  submit: string;
  danger?: boolean;
  blocked?: string | undefined;
  /** Runs on submit. An error is shown in the form, which keeps its values. A resolved element replaces the form. */
  action(values: FormValues): Promise<ReactNode> | Promise<void>;
}

export function FormDialog({ title, onClose, submit, danger, blocked, action, children }: FormDialogProps): ReactNode {
  const queries = useQueryClient();
  const { mutate, data, error, isPending } = useMutation({
    mutationFn: async (values: FormValues): Promise<ReactNode> => (await action(values)) ?? null,
    onSuccess(result) {
      void queries.invalidateQueries();
      if (!result) onClose();
    },
  });

  function send(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const raw = (name: string): string => String(form.get(name) ?? "");
    mutate({ raw, text: (name) => raw(name).trim(), checked: (name) => form.has(name) });
  }

  return (
    <Panel title={title} onClose={onClose}>
      {data ? (
        <>
          {data}
          <div className="row end">
            <Button autoFocus onClick={onClose}>
              Close
            </Button>
          </div>
        </>
      ) : (
        <form className="stack" onSubmit={send}>
          {children}
          {error && <ErrorNotice error={error} />}
          <div className="row end">
            <Button onClick={onClose}>Close</Button>
            <Button type="submit" look={danger ? "danger" : "primary"} busy={isPending} blocked={blocked}>
              {submit}
            </Button>
          </div>
        </form>
      )}
    </Panel>
  );
}

interface DialogButtonProps extends ButtonProps {
  dialog(close: () => void): ReactNode;
}

export function DialogButton({ dialog, ...button }: DialogButtonProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button {...button} aria-haspopup="dialog" onClick={() => setOpen(true)} />
      {open && dialog(() => setOpen(false))}
    </>
  );
}
