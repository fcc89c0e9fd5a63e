import { createContext, type ReactNode, use, useCallback, useState } from "react";
import { DialogHost } from "../../ui/dialog.js";
import { Notice } from "../../ui/notice.js";
import { RoundContext, useRound } from "../rounds/round-context.js";

const Holding = createContext(false);

function useHeldWhile<Value>(holding: boolean, value: Value): Value {
  const [kept, setKept] = useState(value);
  if (!holding && kept !== value) setKept(value);
  return holding ? kept : value;
}

/** The value as it was when a dialog opened, for as long as one is open. */
export function useHeld<Value>(value: Value): Value {
  return useHeldWhile(use(Holding), value);
}

/** Keeps the page as it is under an open dialog, which a colleague's change would otherwise take away. */
export function Steady({ children }: { children: ReactNode }): ReactNode {
  const [open, setOpen] = useState(0);
  const opened = useCallback(() => {
    setOpen((count) => count + 1);
    return () => setOpen((count) => count - 1);
  }, []);
  const latest = useRound();
  const round = useHeldWhile(open > 0, latest);
  const notice = latest.run?.id !== round.run?.id && (
    <div role="status">
      <Notice tone="warning" title="The rooms have changed since you opened this">
        Close it to see run {latest.run?.number}.
      </Notice>
    </div>
  );
  return (
    <Holding value={open > 0}>
      <RoundContext value={round}>
        <DialogHost value={{ opened, notice }}>{children}</DialogHost>
      </RoundContext>
    </Holding>
  );
}
