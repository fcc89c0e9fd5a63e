import { type ReactNode, useState } from "react";
import { useQuery } from "../../api/use-query.js";
import { WhyNotDocument } from "../../generated/office.js";
import { Button } from "../../ui/button.js";
import { Dialog } from "../../ui/dialog.js";
import { Notice } from "../../ui/notice.js";
import { Loaded } from "../../ui/states.js";
import { type Pair, PairPicker } from "../parts/participant-picker.js";
import { Reasons } from "./reasons.js";

export function WhyNot(variables: { id: string; a: string; b: string }): ReactNode {
  return (
    <Loaded query={useQuery(WhyNotDocument, variables)}>
      {({ run }) =>
        run && (
          <Notice tone={["BLOCKING", "COULD_JOIN"].includes(run.whyNot.reason) ? "warning" : "info"}>
            {run.whyNot.explanation}
          </Notice>
        )
      }
    </Loaded>
  );
}

/** It waits to be asked, so that choosing the first of two does not log a reading of their wishes. */
function OneStudent({ runId, participantId }: { runId: string; participantId: string }): ReactNode {
  const [shown, setShown] = useState(false);
  return (
    <div className="stack">
      <div className="row">
        <p className="muted">Choose the other student, or ask about this one.</p>
        <Button small aria-expanded={shown} onClick={() => setShown(!shown)}>
          Why this room?
        </Button>
      </div>
      {shown && <Reasons id={runId} participantId={participantId} />}
    </div>
  );
}

export function WhyNotDialog({
  runId,
  initial = [undefined, undefined],
  onClose,
}: {
  runId: string;
  initial?: Pair;
  onClose(): void;
}): ReactNode {
  const [pair, setPair] = useState(initial);
  const [a, b] = pair;
  const alone = a ?? b;
  return (
    <Dialog wide title="Why are these two not together?" onClose={onClose}>
      <PairPicker pair={pair} onChange={setPair} />
      <div className="dialog-answer" aria-live="polite">
        {a && b ? (
          <WhyNot key={a.id + b.id} id={runId} a={a.id} b={b.id} />
        ) : alone ? (
          <OneStudent key={alone.id} runId={runId} participantId={alone.id} />
        ) : (
          <p className="muted">
            Choose two students to see the reason, or one to ask why they have their room.
          </p>
        )}
      </div>
      {(!alone || (a && b)) && (
        <p className="hint">
          The answer reveals rankings, so it is not for passing on to either student. Asking is recorded in
          the activity log.
        </p>
      )}
    </Dialog>
  );
}
