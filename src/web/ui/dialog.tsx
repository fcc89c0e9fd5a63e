import { createContext, type ReactNode, use, useId, useLayoutEffect, useRef } from "react";
import type { UserError } from "../api/use-mutation.js";
import { Button, IconButton } from "./button.js";
import { Form } from "./form.js";
import { Errors } from "./notice.js";

interface DialogProps {
  title: string;
  onClose(): void;
  wide?: boolean;
  children: ReactNode;
}

/** For a page that must know of its dialogs. `opened` returns what to call on closing, and each shows `notice`. */
export const DialogHost = createContext<{ opened?(): () => void; notice?: ReactNode }>({});

/** Open for as long as it is rendered. It holds the focus, closes on Escape, and gives the focus back. */
export function Dialog({ title, onClose, wide, children }: DialogProps): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();
  const { opened, notice } = use(DialogHost);
  useLayoutEffect(() => opened?.(), [opened]);
  useLayoutEffect(() => {
    const dialog = element.current!;
    dialog.showModal();
    dialog.querySelector<HTMLElement>("input, select, textarea")?.focus();
    return () => dialog.close();
  }, []);
  return (
    <dialog
      ref={element}
      className={wide ? "dialog wide" : "dialog"}
      aria-labelledby={id}
      onClose={() => element.current?.open === false && onClose()}
    >
      <div className="dialog-head">
        <h2 id={id}>{title}</h2>
        <IconButton icon="close" label="Close" onClick={onClose} />
      </div>
      <div className="stack">
        {notice}
        {children}
      </div>
    </dialog>
  );
}

interface FormDialogProps extends DialogProps {
  /** The main button's words, such as "Publish". */
  action: string;
  danger?: boolean;
  onSubmit(): unknown;
  /** From `useMutation`. */
  mutation?: { busy: boolean; errors: UserError[] };
}

/** A form, or a question to confirm, with its errors and buttons. */
export function FormDialog({
  action,
  danger,
  onSubmit,
  mutation,
  children,
  ...dialog
}: FormDialogProps): ReactNode {
  return (
    <Dialog {...dialog}>
      <Form onSubmit={onSubmit}>
        {children}
        <Errors errors={mutation?.errors ?? []} />
        <div className="dialog-actions">
          <Button onClick={dialog.onClose}>Cancel</Button>
          <Button type="submit" variant={danger ? "danger" : "primary"} busy={mutation?.busy}>
            {action}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}
