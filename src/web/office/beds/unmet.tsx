import type { ReactNode } from "react";
import { useQuery } from "../../api/use-query.js";
import {
  RunBrokenGroupsDocument,
  RunBrokenPinsDocument,
  RunLostKindsDocument,
  RunPartedFirstChoicesDocument,
  RunUnmetDocument,
} from "../../generated/office.js";
import { plural } from "../../ui/format.js";
import { Notice } from "../../ui/notice.js";
import { usePaging } from "../../ui/paging.js";
import { Loaded } from "../../ui/states.js";
import { PagedTable } from "../parts/paged-table.js";
import { PeopleLinks, PersonLink } from "../parts/person-link.js";
import { Section } from "../parts/section.js";
import { pairColumns } from "../review/exceptions.js";

const AT_ONCE = 5;

function BrokenGroups({ runId }: { runId: string }): ReactNode {
  const paging = usePaging(AT_ONCE);
  const query = useQuery(RunBrokenGroupsDocument, { id: runId, first: paging.first, after: paging.after });
  return (
    <Loaded query={query}>
      {({ run }) =>
        !!run?.brokenGroups.totalCount && (
          <Section title="Groups that do not share a unit" description="Their members are not told why.">
            <PagedTable
              label="groups broken up"
              paging={paging}
              connection={run.brokenGroups}
              columns={[
                { heading: "Members", cell: ({ members }) => <PeopleLinks people={members} /> },
                { heading: "Why", cell: ({ explanation }) => explanation },
              ]}
            />
          </Section>
        )
      }
    </Loaded>
  );
}

function BrokenPins({ runId }: { runId: string }): ReactNode {
  const paging = usePaging(AT_ONCE);
  const query = useQuery(RunBrokenPinsDocument, { id: runId, first: paging.first, after: paging.after });
  return (
    <Loaded query={query}>
      {({ run }) =>
        !!run?.brokenPins.totalCount && (
          <Section
            title="Pins that do not hold"
            description="They are not in the unit that they were pinned to."
          >
            <PagedTable
              label="pins that do not hold"
              paging={paging}
              connection={run.brokenPins}
              columns={[{ heading: "Student", cell: (person) => <PersonLink person={person} /> }]}
            />
          </Section>
        )
      }
    </Loaded>
  );
}

function PartedFirstChoices({ runId }: { runId: string }): ReactNode {
  const paging = usePaging(AT_ONCE);
  const query = useQuery(RunPartedFirstChoicesDocument, {
    id: runId,
    first: paging.first,
    after: paging.after,
  });
  return (
    <Section title="First choices who do not share a unit" description="Each put the other first, alone.">
      <Loaded query={query}>
        {({ run }) =>
          run && (
            <PagedTable
              label="first choices apart"
              paging={paging}
              connection={run.partedFirstChoices}
              columns={pairColumns(runId)}
            />
          )
        }
      </Loaded>
    </Section>
  );
}

function LostKinds({ runId }: { runId: string }): ReactNode {
  const paging = usePaging(AT_ONCE);
  const query = useQuery(RunLostKindsDocument, { id: runId, first: paging.first, after: paging.after });
  return (
    <Loaded query={query}>
      {({ run }) =>
        !!run?.lostKinds.totalCount && (
          <Section
            title="Students who lost the kind that they drew"
            description="The lottery only counts beds. Once the rooms were made, these students went to a kind that they want less, so that they or someone else had a bed."
          >
            <PagedTable
              label="students who lost their kind"
              paging={paging}
              connection={run.lostKinds}
              columns={[
                { heading: "Student", cell: ({ participant }) => <PersonLink person={participant} /> },
                { heading: "Drew", cell: ({ drawn }) => drawn },
                { heading: "Got", cell: ({ kind }) => kind ?? "A unit with no kind" },
              ]}
            />
          </Section>
        )
      }
    </Loaded>
  );
}

/** The groups, pins, first choices and drawn kinds that a run does not keep. With `brief`, only how many. */
export function Unmet({ runId, brief }: { runId: string; brief?: boolean }): ReactNode {
  const query = useQuery(RunUnmetDocument, { id: runId });
  if (!query.data?.run) return query.error && <Loaded query={query}>{() => null}</Loaded>;
  const groups = query.data.run.brokenGroups.totalCount;
  const pins = query.data.run.brokenPins.totalCount;
  const lost = query.data.run.lostKinds.totalCount;
  if (!brief) {
    return (
      <>
        {groups > 0 && <BrokenGroups runId={runId} />}
        {pins > 0 && <BrokenPins runId={runId} />}
        {query.data.run.partedFirstChoices.totalCount > 0 && <PartedFirstChoices runId={runId} />}
        {lost > 0 && <LostKinds runId={runId} />}
      </>
    );
  }
  return (
    groups + pins + lost > 0 && (
      <Notice tone="warning">
        {groups > 0 && `${plural(groups, "group does", "groups do")} not share a unit. `}
        {pins > 0 && `${plural(pins, "pin does", "pins do")} not hold. `}
        {lost > 0 && `${plural(lost, "student")} got a kind that they want less than the one they drew.`}
      </Notice>
    )
  );
}
