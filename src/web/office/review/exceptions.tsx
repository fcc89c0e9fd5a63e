import type { ReactNode } from "react";
import { useQuery } from "../../api/use-query.js";
import {
  type NamedFragment,
  type PlaceFragment,
  type RoomNews,
  RunBlockingPairsDocument,
  RunChangesDocument,
  type RunChangesQuery,
  RunDealBreakersDocument,
  RunLeftOverDocument,
} from "../../generated/office.js";
import { Badge } from "../../ui/badge.js";
import { Button } from "../../ui/button.js";
import { listNames } from "../../ui/format.js";
import { usePaging } from "../../ui/paging.js";
import { namePlace } from "../../ui/place.js";
import { EmptyState, Loaded } from "../../ui/states.js";
import type { Column } from "../../ui/table.js";
import { DialogButton } from "../parts/action.js";
import { PAGE_SIZE, PagedTable } from "../parts/paged-table.js";
import { PeopleLinks, PersonLink } from "../parts/person-link.js";
import { Detailed } from "../parts/section.js";
import { useRound } from "../rounds/round-context.js";
import { SwapDialog } from "./swap.js";
import { WhyNotDialog } from "./why-not.js";

interface LeftOverProps {
  runId: string;
  swappable: boolean;
  /** For a run with an inventory. */
  onGiveBed?(person: NamedFragment): void;
}

export function LeftOver({ runId, swappable, onGiveBed }: LeftOverProps): ReactNode {
  const paging = usePaging(PAGE_SIZE);
  return (
    <Loaded query={useQuery(RunLeftOverDocument, { id: runId, first: paging.first, after: paging.after })}>
      {({ run }) =>
        run && (
          <PagedTable
            label="students left over"
            paging={paging}
            connection={run.leftOver}
            columns={[
              { heading: "Student", cell: ({ participant }) => <PersonLink person={participant} /> },
              { heading: "Why", cell: ({ explanation }) => explanation },
              {
                heading: "Actions",
                hideHeading: true,
                align: "end",
                secondary: !onGiveBed,
                cell: ({ participant }) =>
                  swappable &&
                  (onGiveBed ? (
                    <Button
                      small
                      aria-label={`Give a bed: ${participant.name}`}
                      onClick={() => onGiveBed(participant)}
                    >
                      Give a bed
                    </Button>
                  ) : (
                    <DialogButton label="Swap in" about={participant.name} small>
                      {(close) => <SwapDialog runId={runId} person={participant} onClose={close} />}
                    </DialogButton>
                  )),
              },
            ]}
            empty={
              <EmptyState
                icon="check"
                title={`Everyone in this run has a ${onGiveBed ? "bed" : "roommate"}`}
              />
            }
          />
        )
      }
    </Loaded>
  );
}

/** For a list of pairs who are apart. */
export function pairColumns(runId: string): Column<{ members: NamedFragment[] }>[] {
  return [
    { heading: "Pair", cell: ({ members }) => <PeopleLinks people={members} /> },
    {
      heading: "Actions",
      hideHeading: true,
      align: "end",
      cell: ({ members }) => (
        <DialogButton anyStaff label="Explain" about={listNames(members)} small>
          {(close) => <WhyNotDialog runId={runId} initial={[members[0], members[1]]} onClose={close} />}
        </DialogButton>
      ),
    },
  ];
}

export function BlockingPairs({ runId }: { runId: string }): ReactNode {
  const paging = usePaging(PAGE_SIZE);
  return (
    <>
      <p className="muted prose">
        A blocking pair is two students who would both rather room with each other than as placed. Those of
        whom one named the other are the likeliest to ask for a change.
      </p>
      <Loaded
        query={useQuery(RunBlockingPairsDocument, { id: runId, first: paging.first, after: paging.after })}
      >
        {({ run }) =>
          run && (
            <PagedTable
              label="blocking pairs"
              paging={paging}
              connection={run.blockingPairs}
              columns={pairColumns(runId)}
              empty={<EmptyState icon="check" title="There are no blocking pairs" />}
            />
          )
        }
      </Loaded>
    </>
  );
}

export function DealBreakers({ runId }: { runId: string }): ReactNode {
  const paging = usePaging(PAGE_SIZE);
  return (
    <>
      <p className="muted prose">
        A deal-breaker is set aside when the two students named each other or are in one group, or when the
        office put them together.
      </p>
      <Loaded
        query={useQuery(RunDealBreakersDocument, { id: runId, first: paging.first, after: paging.after })}
      >
        {({ run }) =>
          run && (
            <PagedTable
              label="deal-breakers set aside"
              paging={paging}
              connection={run.overriddenDealBreakers}
              columns={[
                { heading: "Pair", cell: ({ members }) => <PeopleLinks people={members} /> },
                {
                  heading: "Placed",
                  cell: ({ together }) =>
                    together ? <Badge tone="warning">In one room</Badge> : <Badge>Apart</Badge>,
                },
              ]}
            />
          )
        }
      </Loaded>
    </>
  );
}

function Placed({ people, place }: { people: NamedFragment[]; place: PlaceFragment | null }): ReactNode {
  const { hasInventory } = useRound();
  if (hasInventory && !place && people.length === 0) return <span className="muted">No bed</span>;
  return (
    <Detailed detail={place && namePlace(place)}>
      <PeopleLinks people={people} />
    </Detailed>
  );
}

type Change = NonNullable<RunChangesQuery["run"]>["changes"]["nodes"][number];

/** For those who stay where they are, and so have no cause of their own. */
const STAYED: Partial<Record<RoomNews, string>> = {
  ROOMMATE_LEFT: "A roommate left.",
  ROOMMATE_JOINED: "A roommate joined them.",
  ROOMMATE_REPLACED: "A roommate left, and another joined them.",
  RENAMED: "Their building, unit or bed was renamed.",
};

function explainChange({ kind, news, explanation }: Change): ReactNode {
  const untold = kind === "BED_CHANGED" && !news && "They are not told.";
  return <Detailed detail={untold}>{explanation ?? (news && STAYED[news])}</Detailed>;
}

export function Difference({
  runId,
  since,
  headings,
}: {
  runId: string;
  since: string /** Of the two runs, where neither is the past. */;
  headings?: [string, string];
}): ReactNode {
  const { hasInventory } = useRound();
  const paging = usePaging(10);
  return (
    <Loaded
      query={useQuery(RunChangesDocument, { id: runId, since, first: paging.first, after: paging.after })}
    >
      {({ run }) =>
        run && (
          <PagedTable
            label="changes"
            paging={paging}
            connection={run.changes}
            columns={[
              { heading: "Student", cell: ({ participant }) => <PersonLink person={participant} /> },
              {
                heading: headings?.[0] ?? "Was with",
                cell: ({ kind, before, bedBefore }) =>
                  kind === "ARRIVED" ? (
                    <Badge tone="info">{headings ? "Not in it" : "New"}</Badge>
                  ) : (
                    <Placed people={before} place={bedBefore} />
                  ),
              },
              {
                heading: headings?.[1] ?? "Is now with",
                cell: ({ kind, after, bedAfter }) =>
                  kind === "WITHDREW" ? (
                    <Badge tone="warning">{headings ? "Not in it" : "Withdrew"}</Badge>
                  ) : (
                    <Placed people={after} place={bedAfter} />
                  ),
              },
              ...(hasInventory && !headings ? [{ heading: "Why", cell: explainChange }] : []),
            ]}
            empty={
              <EmptyState
                icon="check"
                title={`Nobody's ${hasInventory ? "place" : "roommate"} has changed`}
              />
            }
          />
        )
      }
    </Loaded>
  );
}
