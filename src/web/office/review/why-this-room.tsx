import { type ReactNode, useState } from "react";
import type { NamedFragment } from "../../generated/office.js";
import { Dialog } from "../../ui/dialog.js";
import { ParticipantPicker } from "../parts/participant-picker.js";
import { PersonLink } from "../parts/person-link.js";
import { Reasons } from "./reasons.js";
import { WhyNot } from "./why-not.js";

export function WhyThisRoomDialog({
  runId,
  person,
  onClose,
}: {
  runId: string;
  person: NamedFragment;
  onClose(): void;
}): ReactNode {
  const [other, setOther] = useState<NamedFragment>();
  return (
    <Dialog wide title="Why this room?" onClose={onClose}>
      <p>
        For <PersonLink person={person} />:
      </p>
      <div aria-live="polite" className="stack">
        <Reasons id={runId} participantId={person.id}>
          {/* Drawn late, so that the dialog does not open with a phone's keyboard over the answer. */}
          <ParticipantPicker label="Why not with…" value={other} onChange={setOther} />
          {other && <WhyNot key={other.id} id={runId} a={person.id} b={other.id} />}
        </Reasons>
      </div>
    </Dialog>
  );
}
