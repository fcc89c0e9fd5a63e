import { type ReactNode, useEffect, useState } from "react";
import { type ApiError, request } from "../../api/client.js";
import { useMutation } from "../../api/use-mutation.js";
import {
  RemoveUnitsDocument,
  RoundUnitsDocument,
  type RoundUnitsQuery,
  type UnitRowFragment,
  UpdateUnitsDocument,
} from "../../generated/office.js";
import { FormDialog } from "../../ui/dialog.js";
import { Select } from "../../ui/field.js";
import { listNames, plural } from "../../ui/format.js";
import { Notice } from "../../ui/notice.js";
import { Loading } from "../../ui/states.js";
import { toast } from "../../ui/toast.js";
import { Options } from "../parts/options.js";
import { LongTable } from "../parts/paged-table.js";
import { Detailed } from "../parts/section.js";
import { useFields } from "../parts/use-fields.js";
import { useRound } from "../rounds/round-context.js";
import { describeBuilding } from "./building-filter.js";
import { splitList } from "./lists.js";
import { KindField, PoolField, TagsField } from "./unit-form.js";

const CHANGES = {
  offline: "Take them offline",
  online: "Bring them back online",
  kind: "Set their kind",
  pool: "Set their pool",
  tags: "Set the needs that they meet",
  remove: "Delete them",
};

interface Filter {
  building: string | null;
  search: string;
}

async function findUnits(roundId: string, filter: Filter): Promise<UnitRowFragment[]> {
  const found: UnitRowFragment[] = [];
  let after: string | null = null;
  for (;;) {
    const page: RoundUnitsQuery = await request(RoundUnitsDocument, {
      roundId,
      ...filter,
      first: 500,
      after,
    });
    const units = page.round?.units;
    found.push(...(units?.nodes ?? []));
    if (!units?.pageInfo.hasNextPage) return found;
    after = units.pageInfo.endCursor;
  }
}

const MOST_NAMED = 6;

function nameSome(units: UnitRowFragment[]): string {
  const more = units.length - MOST_NAMED;
  return listNames([
    ...units.slice(0, MOST_NAMED),
    ...(more > 0 ? [{ name: `${more.toLocaleString()} more` }] : []),
  ]);
}

function ByBuilding({ units }: { units: UnitRowFragment[] }): ReactNode {
  const buildings = [...new Set(units.map(({ building }) => building))].map((building) => ({
    name: building ?? "",
    units: units.filter((unit) => unit.building === building),
  }));
  return (
    <>
      {buildings.length > 1 && (
        <Notice tone="warning">
          These units are in {buildings.length} buildings. To change just one, first choose it above the list.
        </Notice>
      )}
      <LongTable
        label="units that will change"
        rows={buildings}
        columns={[
          {
            heading: "Building",
            cell: (each) => <Detailed detail={nameSome(each.units)}>{describeBuilding(each)}</Detailed>,
          },
          { heading: "Units", align: "end", cell: (each) => each.units.length.toLocaleString() },
          {
            heading: "Beds",
            align: "end",
            cell: (each) => each.units.reduce((sum, { beds }) => sum + beds, 0).toLocaleString(),
          },
        ]}
      />
    </>
  );
}

/** One change to every unit that a filter finds. They are read once, so those that it shows are those that change. */
export function ChangeUnitsDialog({
  filter: given,
  onClose,
}: {
  filter: Filter;
  onClose(): void;
}): ReactNode {
  const { id: roundId } = useRound();
  const update = useMutation(UpdateUnitsDocument);
  const remove = useMutation(RemoveUnitsDocument);
  const [filter] = useState(given);
  const [units, setUnits] = useState<UnitRowFragment[]>();
  const [failure, setFailure] = useState<ApiError>();
  useEffect(() => {
    findUnits(roundId, filter).then(setUnits, setFailure);
  }, [roundId, filter]);
  const { values, bind } = useFields({
    change: "offline" as keyof typeof CHANGES,
    kind: "",
    pool: "",
    tags: "",
  });
  const { change } = values;
  const counted = units ? plural(units.length, "unit") : "units";

  async function submit(): Promise<void> {
    if (!units) return;
    const unitIds = units.map(({ id }) => id);
    const edits = {
      offline: { offline: true },
      online: { offline: false },
      kind: { kind: values.kind },
      pool: { pool: values.pool },
      tags: { tags: splitList(values.tags) },
    };
    const done = await (change === "remove"
      ? remove.run({ input: { roundId, unitIds } })
      : update.run({ input: { roundId, unitIds, ...edits[change] } }));
    if (!done) return;
    onClose();
    toast(`${change === "remove" ? "Deleted" : "Changed"} ${counted}`);
  }

  const { busy, errors } = change === "remove" ? remove : update;
  return (
    <FormDialog
      title={`Change ${counted}`}
      action={`${change === "remove" ? "Delete" : "Change"} ${counted}`}
      danger={change === "remove"}
      mutation={{ busy: busy || !(units || failure), errors: failure ? [failure] : errors }}
      onClose={onClose}
      onSubmit={submit}
    >
      {units ? <ByBuilding units={units} /> : !failure && <Loading />}
      <Select label="Change" {...bind("change")}>
        <Options labels={CHANGES} />
      </Select>
      {change === "kind" && <KindField {...bind("kind")} />}
      {change === "pool" && <PoolField {...bind("pool")} />}
      {change === "tags" && <TagsField {...bind("tags")} />}
    </FormDialog>
  );
}
