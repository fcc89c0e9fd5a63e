import { type ReactNode, useState } from "react";
import { useQuery } from "../../api/use-query.js";
import { type NamedFragment, RunLotteryDocument } from "../../generated/office.js";
import { usePaging } from "../../ui/paging.js";
import { EmptyState, Loaded } from "../../ui/states.js";
import { PAGE_SIZE, PagedTable } from "../parts/paged-table.js";
import { ParticipantPicker } from "../parts/participant-picker.js";
import { PeopleLinks } from "../parts/person-link.js";
import { Detailed, Section } from "../parts/section.js";

/** How a run gave out the kinds, turn by turn. */
export function Lottery({ runId }: { runId: string }): ReactNode {
  const [person, setPerson] = useState<NamedFragment>();
  const paging = usePaging(PAGE_SIZE, person?.id);
  const { first, after } = paging;
  return (
    <Loaded query={useQuery(RunLotteryDocument, { id: runId, participantId: person?.id, first, after })}>
      {({ run }) =>
        run?.lottery ? (
          <Section
            title="The lottery of kinds"
            description={`Each party took its best kind that still had room. Those with needs went first, then by the office's priority, then as drawn from the seed ${run.lottery.run.seed}. Those with no wishes got their kind after those with wishes.`}
          >
            <ParticipantPicker label="Find a student's turn" value={person} onChange={setPerson} />
            <PagedTable
              label="turns"
              paging={paging}
              connection={run.lottery.turns}
              columns={[
                { heading: "Turn", cell: ({ number }) => number.toLocaleString() },
                {
                  heading: "Party",
                  cell: ({ members, explanation }) => (
                    <Detailed detail={explanation}>
                      <PeopleLinks people={members} />
                    </Detailed>
                  ),
                },
                {
                  heading: "Kind",
                  secondary: true,
                  cell: ({ kind }) => kind ?? <span className="muted">None</span>,
                },
              ]}
              empty={<EmptyState icon="search" title="They took no part in this lottery" />}
            />
          </Section>
        ) : (
          <EmptyState title="This run drew no lottery">Its units have no kinds to choose between.</EmptyState>
        )
      }
    </Loaded>
  );
}
