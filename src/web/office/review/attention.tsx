import type { ReactNode } from "react";
import { useQuery } from "../../api/use-query.js";
import { RunLeftOverDocument, RunWorstFitsDocument } from "../../generated/office.js";
import { plural } from "../../ui/format.js";
import { nameUnit } from "../../ui/place.js";
import { Loaded } from "../../ui/states.js";
import { Table } from "../../ui/table.js";
import { DialogButton } from "../parts/action.js";
import { PeopleLinks, PersonLink } from "../parts/person-link.js";
import { Section } from "../parts/section.js";
import { WhyThisRoomDialog } from "./why-this-room.js";

const MOST_NAMED = 5;

/** The first few who have no bed, or in a round of pairs no roommate. */
export function Unplaced({
  runId,
  count,
  hasInventory,
}: {
  runId: string;
  count: number;
  hasInventory: boolean;
}): ReactNode {
  const query = useQuery(RunLeftOverDocument, { id: runId, first: MOST_NAMED, after: null });
  const more = count - MOST_NAMED;
  return (
    <Section
      title={`${plural(count, "student has", "students have")} no ${hasInventory ? "bed" : "roommate"}`}
    >
      <Loaded query={query}>
        {({ run }) => (
          <Table
            label="Who has no place"
            rows={run?.leftOver.nodes ?? []}
            rowKey={({ participant }) => participant.id}
            columns={[
              { heading: "Student", cell: ({ participant }) => <PersonLink person={participant} /> },
              { heading: "Why", cell: ({ explanation }) => explanation },
              {
                heading: "Actions",
                hideHeading: true,
                align: "end",
                cell: ({ participant }) => (
                  <DialogButton anyStaff small label="Details" about={participant.name}>
                    {(close) => <WhyThisRoomDialog runId={runId} person={participant} onClose={close} />}
                  </DialogButton>
                ),
              },
            ]}
          />
        )}
      </Loaded>
      {more > 0 && (
        <p className="hint">
          And {more.toLocaleString()} more, under {hasInventory ? "No bed" : "Left over"} below.
        </p>
      )}
    </Section>
  );
}

/** The few rooms whose answers fit worst, of those below the median. */
export function WorstFits({ runId, median }: { runId: string; median: number }): ReactNode {
  return (
    <Section title="The worst fits" description={`Out of 100. The median room has ${median}.`}>
      <Loaded query={useQuery(RunWorstFitsDocument, { id: runId })}>
        {({ run }) => (
          <Table
            label="Worst fits"
            rows={run?.worstFits.filter(({ fit }) => fit! < median) ?? []}
            rowKey={({ number }) => number}
            columns={[
              { heading: "Room", cell: ({ unit, number }) => (unit ? nameUnit(unit) : number) },
              { heading: "Students", cell: ({ members }) => <PeopleLinks people={members} /> },
              { heading: "Fit", align: "end", cell: ({ fit }) => fit },
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}
