import { type ReactNode, useState } from "react";
import { useMutation } from "../../api/use-mutation.js";
import {
  CloseRoundDocument,
  OpenRoundDocument,
  RematchRoundDocument,
  ReopenRoundDocument,
} from "../../generated/office.js";
import { FormDialog } from "../../ui/dialog.js";
import { Choice } from "../../ui/field.js";
import { plural, toLocalInput } from "../../ui/format.js";
import { Notice } from "../../ui/notice.js";
import { toast } from "../../ui/toast.js";
import { CapacityWarnings } from "../buildings/capacity.js";
import { Action, DialogButton } from "../parts/action.js";
import { useFields } from "../parts/use-fields.js";
import { useRound } from "./round-context.js";
import { DeadlineField, fromLocalInput } from "./round-settings.js";

export function OpenRound({ primary }: { primary?: boolean }): ReactNode {
  return (
    <Action
      label="Open the round"
      variant={primary ? "primary" : "secondary"}
      operation={OpenRoundDocument}
      variables={{ input: { roundId: useRound().id } }}
      confirm={{ title: "Open the round?", action: "Open" }}
      done="The round is open"
    >
      <p>
        Students who sign in will be able to respond. No mail goes out until you send invitations, and you can
        still add students.
      </p>
    </Action>
  );
}

export function AutomaticWarning(): ReactNode {
  const { publishing, hasInventory } = useRound();
  if (publishing !== "AUTOMATIC")
    return <p>Students see nothing until you have reviewed the rooms and published them.</p>;
  return (
    <Notice tone="warning" title="This round publishes by itself">
      {hasInventory
        ? "Unless something needs your review, students see the rooms"
        : "If the rooms are stable, students see them"}{" "}
      at once, and that cannot be undone. To review them first, change the round's settings.
    </Notice>
  );
}

export function CloseRound({ primary }: { primary?: boolean }): ReactNode {
  const { id, progress, unlisted, hasInventory } = useRound();
  const waiting = progress.participantCount - progress.respondedCount;
  return (
    <Action
      label="Close and match"
      variant={primary ? "primary" : "secondary"}
      operation={CloseRoundDocument}
      variables={{ input: { roundId: id } }}
      confirm={{ title: "Close the round and match?", action: "Close and match" }}
      done="The round is closed"
    >
      <p>Students will no longer be able to change their responses.</p>
      {waiting > 0 && (
        <p>
          <strong>{plural(waiting, "student has", "students have")} not responded.</strong>{" "}
          {hasInventory
            ? "They are placed too, as if they had named nobody."
            : unlisted === "LAST"
              ? "They are matched too, as if they had no wishes."
              : "They will be left without a roommate."}
        </p>
      )}
      {hasInventory && <CapacityWarnings />}
      <AutomaticWarning />
    </Action>
  );
}

function ReopenDialog({ onClose }: { onClose(): void }): ReactNode {
  const { id, closesAt } = useRound();
  const reopen = useMutation(ReopenRoundDocument);
  const isAhead = closesAt && new Date(closesAt) > new Date();
  const { values, bind, edited } = useFields({ closesAt: isAhead ? toLocalInput(closesAt) : "" });
  async function submit(): Promise<void> {
    if (
      !(await reopen.run({
        input: { roundId: id, ...edited({ closesAt: fromLocalInput(values.closesAt) }) },
      }))
    )
      return;
    onClose();
    toast("The round is open again");
  }
  return (
    <FormDialog
      title="Reopen the round?"
      action="Reopen"
      mutation={reopen}
      onClose={onClose}
      onSubmit={submit}
    >
      <p>
        Students can change their responses again, and everything they entered is kept. Closing it again makes
        new rooms.
      </p>
      <DeadlineField {...bind("closesAt")} />
    </FormDialog>
  );
}

export function Reopen(): ReactNode {
  return <DialogButton label="Reopen">{(close) => <ReopenDialog onClose={close} />}</DialogButton>;
}

function RematchDialog({ onClose }: { onClose(): void }): ReactNode {
  const { id, run, hasInventory } = useRound();
  const [runId] = useState(run?.id);
  const [merge, setMerge] = useState(false);
  const [leaveEmpty, setLeaveEmpty] = useState(false);
  const rematch = useMutation(RematchRoundDocument);
  async function submit(): Promise<void> {
    if (!(await rematch.run({ input: { roundId: id, runId, merge, leaveEmpty } }))) return;
    onClose();
    toast("Rematching has started");
  }
  return (
    <FormDialog
      title={`Rematch those without a ${hasInventory ? "bed" : "roommate"}?`}
      action="Rematch"
      mutation={rematch}
      onClose={onClose}
      onSubmit={submit}
    >
      <p>
        {hasInventory
          ? "Students who cannot stay where they are, after a change to their unit, pool, needs, pin or rules, get a bed first. Others move only if a trade is needed for that. Free beds then go to those who wait, in the order of the line."
          : "A room is opened up if one of its students withdrew or changed pool, or if a rule now forbids it. Those left without a roommate and any late arrivals are then matched. Every other room stays as it is."}
      </p>
      {hasInventory && (
        <Choice
          label="Leave free beds empty"
          hint="Those who wait get no bed this time. The next rematch offers the beds again."
          checked={leaveEmpty}
          onChange={({ target }) => setLeaveEmpty(target.checked)}
        />
      )}
      {hasInventory && (
        <Choice
          label="Also merge half-empty units"
          hint="It frees whole units, by moving their students in with others of the same kind."
          checked={merge}
          onChange={({ target }) => setMerge(target.checked)}
        />
      )}
      <p>
        {!hasInventory && "Blocking pairs are counted again, by the present responses. "}Students see no
        change until you publish it.
      </p>
    </FormDialog>
  );
}

export function Rematch({ primary }: { primary?: boolean }): ReactNode {
  return (
    <DialogButton label="Rematch" variant={primary ? "primary" : "secondary"}>
      {(close) => <RematchDialog onClose={close} />}
    </DialogButton>
  );
}

export function DropChanges(): ReactNode {
  const { id, run, hasInventory } = useRound();
  return (
    <Action
      label="Drop the changes"
      operation={RematchRoundDocument}
      variables={{ input: { roundId: id, runId: run?.id, fromPublished: true } }}
      confirm={{ title: "Go back to the published rooms?", action: "Drop the changes", danger: true }}
      done="Starting again from the published rooms"
    >
      <p>
        Every {hasInventory ? "swap and move" : "swap"} since publication is dropped. A new run starts from
        the published rooms, and matches only those who have no {hasInventory ? "bed" : "roommate"} in them.
      </p>
    </Action>
  );
}
