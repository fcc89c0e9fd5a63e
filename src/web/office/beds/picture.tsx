import "./beds.css";
import { type ReactNode, useEffect, useState } from "react";
import { useQuery } from "../../api/use-query.js";
import { type NamedFragment, RunBuildingsDocument, RunUnitsDocument } from "../../generated/office.js";
import { Button } from "../../ui/button.js";
import { Choice, SearchField, Select } from "../../ui/field.js";
import { plural } from "../../ui/format.js";
import { Pager, usePaging } from "../../ui/paging.js";
import { EmptyState, Loaded } from "../../ui/states.js";
import { announce } from "../../ui/toast.js";
import { describeBuilding } from "../buildings/building-filter.js";
import { WhyThisRoomDialog } from "../review/why-this-room.js";
import { BedDialog } from "./bed-dialog.js";
import { type Bed, UnitCard } from "./unit-card.js";

/** Only a page of units is read and drawn, so the size of the round does not matter. */
const UNITS_A_PAGE = 48;

interface PictureProps {
  runId: string;
  movable: boolean;
  /** Who is about to be moved. They stay chosen from page to page and from building to building. */
  chosen: NamedFragment | undefined;
  onChoose(person: NamedFragment | undefined): void;
}

/** A run's buildings, with every unit, occupant and free bed. */
export function Picture({ runId, movable, chosen: given, onChoose }: PictureProps): ReactNode {
  const overview = useQuery(RunBuildingsDocument, { id: runId });
  const buildings = overview.data?.run?.buildings ?? [];
  const [name, setName] = useState<string>();
  const [search, setSearch] = useState("");
  const [withFreeBeds, setWithFreeBeds] = useState(false);
  const [change, setChange] = useState<{ runId: string; person?: NamedFragment; bed: Bed }>();
  const [explained, setExplained] = useState<NamedFragment>();
  // Opened with someone already chosen, it starts where there are beds for them.
  const [seeking, setSeeking] = useState(given !== undefined);
  if (seeking && buildings.length > 0) {
    const roomy = buildings.find(({ freeBedCount }) => freeBedCount > 0);
    setSeeking(false);
    setName(roomy?.name);
    setWithFreeBeds(roomy !== undefined);
  }
  const building = buildings.find((each) => each.name === name) ?? buildings[0];
  const filter = { building: search ? null : building?.name, search, withFreeBeds };
  const paging = usePaging(UNITS_A_PAGE, JSON.stringify(filter));
  const variables = { id: runId, ...filter, first: paging.first, after: paging.after };
  const query = useQuery(RunUnitsDocument, variables, { pause: !building });
  const chosen = movable ? given : undefined;

  useEffect(() => {
    if (!chosen || change || explained) return;
    const cancel = ({ key }: KeyboardEvent): unknown => key === "Escape" && onChoose(undefined);
    addEventListener("keydown", cancel);
    return () => removeEventListener("keydown", cancel);
  }, [chosen, change, explained, onChoose]);

  function drop(person: NamedFragment, bed: Bed): void {
    if (person.id === bed.occupant?.id) onChoose(undefined);
    else setChange({ runId, person, bed });
  }

  function press(bed: Bed): void {
    const { occupant } = bed;
    if (!movable) setExplained(occupant ?? undefined);
    else if (chosen) drop(chosen, bed);
    else if (!occupant) setChange({ runId, bed });
    else {
      onChoose(occupant);
      announce(`${occupant.name} is chosen. Press a free bed or another student, or Escape to cancel.`);
    }
  }

  if (!building) return <Loaded query={overview}>{() => null}</Loaded>;
  return (
    <>
      <div className="row filters">
        {buildings.length > 1 && (
          <Select
            label="Building"
            hideLabel
            disabled={search !== ""}
            value={building.name}
            onChange={({ target }) => setName(target.value)}
          >
            {buildings.map((each) => (
              <option key={each.name} value={each.name}>
                {describeBuilding(each)}
              </option>
            ))}
          </Select>
        )}
        <SearchField label="Find a student or a unit" onSearch={setSearch} />
        <Choice
          label="Only with free beds"
          checked={withFreeBeds}
          onChange={({ target }) => setWithFreeBeds(target.checked)}
        />
      </div>
      <p className="hint">
        {!search &&
          `${building.name ? `${building.name} has` : "Here are"} ${plural(building.unitCount, "unit")} with ${plural(building.bedCount, "usable bed")}, ${building.freeBedCount.toLocaleString()} of them free. `}
        {movable
          ? "Drag a student to a free bed or onto another student, or press one and then the other. You see the effect first."
          : "Press a student to see why they have that room."}
      </p>
      <Loaded query={query}>
        {({ run }) =>
          run && (
            <>
              {run.units.nodes.length === 0 ? (
                <EmptyState icon="search" title={search ? "No unit fits that" : "No free beds here"} />
              ) : (
                <ul className="units plain-list" aria-label="Units">
                  {run.units.nodes.map((plan) => (
                    <UnitCard
                      key={plan.unit.id}
                      plan={plan}
                      withBuilding={search !== ""}
                      movable={movable && run.id === runId}
                      chosenId={chosen?.id}
                      press={press}
                      drop={drop}
                    />
                  ))}
                </ul>
              )}
              <Pager paging={paging} connection={run.units} label="units" />
            </>
          )
        }
      </Loaded>
      {chosen && (
        <div className="chosen-bar row">
          <p>
            Choose a bed for <strong>{chosen.name}</strong>
          </p>
          <Button small onClick={() => setExplained(chosen)}>
            Why this room?
          </Button>
          <Button small onClick={() => onChoose(undefined)}>
            Cancel
          </Button>
        </div>
      )}
      {change && (
        <BedDialog
          {...change}
          onClose={() => {
            setChange(undefined);
            onChoose(undefined);
          }}
        />
      )}
      {explained && (
        <WhyThisRoomDialog runId={runId} person={explained} onClose={() => setExplained(undefined)} />
      )}
    </>
  );
}
