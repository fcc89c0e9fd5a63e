import { type ReactNode, useState } from "react";
import { useMutation } from "../../api/use-mutation.js";
import { useQuery } from "../../api/use-query.js";
import {
  type HousingFragment,
  type NamedFragment,
  ParticipantHousingDocument,
  UpdateHousingDocument,
} from "../../generated/office.js";
import { Dialog, FormDialog } from "../../ui/dialog.js";
import { TextField } from "../../ui/field.js";
import { Card, Facts } from "../../ui/page.js";
import { nameUnit } from "../../ui/place.js";
import { Loaded } from "../../ui/states.js";
import { toast } from "../../ui/toast.js";
import { DialogButton } from "../parts/action.js";
import { ParticipantPicker } from "../parts/participant-picker.js";
import { PeopleLinks } from "../parts/person-link.js";
import { useFields } from "../parts/use-fields.js";
import { useRound } from "../rounds/round-context.js";
import { describeWishes, PinField, WishesField } from "./housing-fields.js";
import { splitList } from "./lists.js";

export function HousingDialog({ person, onClose }: { person: HousingFragment; onClose(): void }): ReactNode {
  const { id: roundId, run } = useRound();
  const update = useMutation(UpdateHousingDocument);
  const [before] = useState(person.housing);
  const [wishes, setWishes] = useState(before.wishes);
  const [pin, setPin] = useState(before.pinnedUnit);
  const { values, bind, edited } = useFields({
    needs: before.needs.join(", "),
    priority: String(before.priority ?? ""),
  });

  async function submit(): Promise<void> {
    // Only what was touched is sent: the student may be changing their wishes at this moment.
    const change = {
      participantId: person.id,
      ...edited({
        needs: splitList(values.needs),
        priority: values.priority === "" ? null : Number(values.priority),
      }),
      wishes: wishes === before.wishes ? undefined : wishes,
      pinnedUnitId: pin === before.pinnedUnit ? undefined : (pin?.id ?? null),
    };
    if (!(await update.run({ input: { roundId, changes: [change] } }))) return;
    onClose();
    toast(run ? "Saved. Nobody moves until you match or rematch." : "Saved");
  }

  return (
    <FormDialog
      title={`Housing for ${person.name}`}
      action="Save"
      mutation={update}
      onClose={onClose}
      onSubmit={submit}
    >
      <TextField
        label="Needs"
        hint="Tags that their unit must have, such as step-free, with commas between. Never a diagnosis: they and all staff can read it."
        {...bind("needs")}
      />
      <TextField
        label="Priority"
        hint="Lower numbers choose their kind earlier. Those with none choose last."
        type="number"
        min={0}
        max={1_000_000}
        {...bind("priority")}
      />
      <WishesField wishes={wishes} onChange={setWishes} />
      <PinField unit={pin} onChange={setPin} />
    </FormDialog>
  );
}

/** Asks whom it is for, and then shows their form. */
export function ChooseHousingDialog({ onClose }: { onClose(): void }): ReactNode {
  const [person, setPerson] = useState<NamedFragment>();
  const query = useQuery(ParticipantHousingDocument, { id: person?.id ?? "" }, { pause: !person });
  const found = query.data?.participant;
  if (found && found.id === person?.id) return <HousingDialog person={found} onClose={onClose} />;
  return (
    <Dialog title="Set a need, priority or pin" onClose={onClose}>
      <ParticipantPicker label="Student" value={person} onChange={setPerson} />
      {person && <Loaded query={query}>{() => null}</Loaded>}
    </Dialog>
  );
}

/** For a participant's page. */
export function HousingCard({ id, editable }: { id: string; editable: boolean }): ReactNode {
  return (
    <Loaded query={useQuery(ParticipantHousingDocument, { id })}>
      {({ participant: person }) => {
        if (!person) return null;
        const { needs, priority, wishes, pinnedUnit, group } = person.housing;
        const shared = group?.wishes.length ? group.wishes : undefined;
        return (
          <Card
            title="Housing"
            actions={
              editable && (
                <DialogButton label="Edit" about="housing" icon="edit">
                  {(close) => <HousingDialog person={person} onClose={close} />}
                </DialogButton>
              )
            }
          >
            <Facts
              items={{
                Needs: needs.join(", ") || "None",
                Priority: priority ?? "None",
                [shared ? "Their group's wishes" : "Wishes"]: describeWishes(shared ?? wishes),
                "Pinned to": pinnedUnit ? nameUnit(pinnedUnit) : "No unit",
                "In a group with": (
                  <PeopleLinks people={group?.members.filter((one) => one.id !== id) ?? []} />
                ),
              }}
            />
          </Card>
        );
      }}
    </Loaded>
  );
}
