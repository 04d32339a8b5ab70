import { useMutation, useQueryClient } from "@tanstack/react-query";
import { createContext, type ReactNode, useContext, useLayoutEffect, useRef, useState } from "react";
import { Button, type ButtonProps } from "./button.tsx";
import { type FormValues, withValues } from "./fields.tsx";
import { ErrorNotice } from "./states.tsx";

/** Closes the dialog that the nearest `DialogButton` has opened. */
const CloseContext = createContext(() => {});

interface DialogProps {
  title: string;
  children: ReactNode;
}

/** Open for as long as it is rendered. The browser traps the focus, and gives it back. */
export function Dialog({ title, onClose, children }: DialogProps & { onClose(): void }): ReactNode {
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

export function Panel({ title, children }: DialogProps): ReactNode {
  return (
    <Dialog title={title} onClose={useContext(CloseContext)}>
      <div className="dialog-body stack">
        <h2 className="wrap">{title}</h2>
        {children}
      </div>
    </Dialog>
  );
}

export function CloseButton(props: ButtonProps): ReactNode {
  return (
    <Button {...props} onClick={useContext(CloseContext)}>
      Close
    </Button>
  );
}

interface FormDialogProps extends DialogProps {
  submit: string;
  danger?: boolean;
  blocked?: string | undefined;
  /** Runs on submit. An error is shown in the form, which keeps its values. A resolved element replaces the form. */
  action(values: FormValues): Promise<ReactNode> | Promise<void>;
}

export function FormDialog({ title, submit, danger, blocked, action, children }: FormDialogProps): ReactNode {
  const queries = useQueryClient();
  const close = useContext(CloseContext);
  const { mutate, data, error, isPending } = useMutation({
    mutationFn: async (values: FormValues): Promise<ReactNode> => (await action(values)) ?? null,
    onSuccess(result) {
      void queries.invalidateQueries();
      if (!result) close();
    },
  });

  return (
    <Panel title={title}>
      {data ? (
        <>
          {data}
          <div className="row end">
            <CloseButton autoFocus />
          </div>
        </>
      ) : (
        <form className="stack" onSubmit={withValues(mutate)}>
          {children}
          {error && <ErrorNotice error={error} />}
          <div className="row end">
            <CloseButton />
            <Button type="submit" look={danger ? "danger" : "primary"} busy={isPending} blocked={blocked}>
              {submit}
            </Button>
          </div>
        </form>
      )}
    </Panel>
  );
}

/** A button that opens its child, a `Panel` or a `FormDialog`. The child is mounted only while it is open. */
export function DialogButton({ label, children, ...button }: ButtonProps & { label: string }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button {...button} aria-haspopup="dialog" onClick={() => setOpen(true)}>
        {label}
      </Button>
      {open && <CloseContext value={() => setOpen(false)}>{children}</CloseContext>}
    </>
  );
}
