import { type ReactNode, useState } from "react";
import { useQuery } from "../../api/use-query.js";
import { RoundBuildingsDocument, RoundUnitsDocument, type UnitRowFragment } from "../../generated/office.js";
import { Badge } from "../../ui/badge.js";
import { SearchField } from "../../ui/field.js";
import { usePaging } from "../../ui/paging.js";
import { nameUnit } from "../../ui/place.js";
import { EmptyState, Loaded } from "../../ui/states.js";
import type { Column } from "../../ui/table.js";
import { DialogButton } from "../parts/action.js";
import { PAGE_SIZE, PagedTable } from "../parts/paged-table.js";
import { Detailed, Section } from "../parts/section.js";
import { useRound } from "../rounds/round-context.js";
import { AddUnits } from "./add-units.js";
import { BuildingFilter } from "./building-filter.js";
import { ChangeUnitsDialog } from "./change-units.js";
import { UnitDialog } from "./unit-form.js";

type Described = Pick<UnitRowFragment, "building" | "name" | "beds" | "kind" | "pool" | "tags"> & {
  offline?: boolean;
};

export const UNIT_COLUMNS: Column<Described>[] = [
  {
    heading: "Unit",
    cell: (unit) => (
      <Detailed detail={[unit.kind, ...unit.tags].filter(Boolean).join(" · ")}>
        {nameUnit(unit)} {unit.offline && <Badge tone="warning">Offline</Badge>}
      </Detailed>
    ),
  },
  { heading: "Pool", secondary: true, cell: ({ pool }) => pool ?? <span className="muted">Any</span> },
  { heading: "Beds", align: "end", cell: ({ beds }) => beds },
];

export function Units(): ReactNode {
  const { id: roundId, run, status } = useRound();
  const [search, setSearch] = useState("");
  const [chosen, setChosen] = useState<string | null>(null);
  const names = useQuery(RoundBuildingsDocument, { roundId }).data?.round?.buildingNames ?? [];
  const filter = {
    building: names.length > 1 && chosen !== null && names.includes(chosen) ? chosen : null,
    search,
  };
  const paging = usePaging(PAGE_SIZE, JSON.stringify(filter));
  const query = useQuery(RoundUnitsDocument, {
    roundId,
    ...filter,
    first: paging.first,
    after: paging.after,
  });
  const count = query.data?.round?.units?.totalCount ?? 0;
  const editable = status !== "SOLVING";
  return (
    <Section
      title="Units"
      description={`A unit is a bedroom or a flat whose beds are filled together. ${run ? "A change moves nobody until you rematch." : ""}`}
      actions={<AddUnits />}
    >
      <div className="row filters">
        <BuildingFilter hideLabel names={names} value={filter.building} onChange={setChosen} />
        <SearchField label="Search by building, name, kind or pool" onSearch={setSearch} />
        {editable && count > 1 && (
          <DialogButton label={`Change all ${count.toLocaleString()}`} disabled={query.fetching}>
            {(close) => <ChangeUnitsDialog filter={filter} onClose={close} />}
          </DialogButton>
        )}
      </div>
      <Loaded query={query}>
        {({ round }) =>
          round?.units && (
            <PagedTable<UnitRowFragment>
              label="units"
              paging={paging}
              connection={round.units}
              columns={[
                ...UNIT_COLUMNS,
                {
                  heading: "Actions",
                  hideHeading: true,
                  align: "end",
                  cell: (unit) =>
                    editable && (
                      <DialogButton label="Edit" about={nameUnit(unit)} small>
                        {(close) => <UnitDialog unit={unit} onClose={close} />}
                      </DialogButton>
                    ),
                },
              ]}
              empty={<EmptyState icon="search" title="No unit fits that" />}
            />
          )
        }
      </Loaded>
    </Section>
  );
}
