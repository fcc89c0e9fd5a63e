import type { ReactNode } from "react";
import { Link } from "wouter";
import { useQuery } from "../../api/use-query.js";
import { RoundRunsDocument } from "../../generated/office.js";
import { Badge } from "../../ui/badge.js";
import { ButtonLink } from "../../ui/button.js";
import { Time } from "../../ui/format.js";
import { Notice } from "../../ui/notice.js";
import { usePaging } from "../../ui/paging.js";
import { EmptyState, Loaded } from "../../ui/states.js";
import { PAGE_SIZE, PagedTable } from "../parts/paged-table.js";
import { Detailed, Section } from "../parts/section.js";
import { useRound } from "../rounds/round-context.js";
import { RunReview } from "./run-review.js";
import { Steady } from "./steady.js";
import { describeRun, OutcomeBadge } from "./wording.js";

export function RunsPage(): ReactNode {
  const { id, href, publishedRun } = useRound();
  const paging = usePaging(PAGE_SIZE);
  const query = useQuery(RoundRunsDocument, { roundId: id, first: paging.first, after: paging.after });
  const { totalCount = 0, nodes = [] } = query.data?.round?.runs ?? {};
  const comparable = totalCount - nodes.filter(({ status }) => status !== "DONE").length > 1;
  return (
    <Section
      title="Runs"
      description="Every matching, swap and rematch is kept as it was, so you can always show what was decided and when."
      actions={comparable && <ButtonLink href={`${href}/runs/compare`}>Compare two runs</ButtonLink>}
    >
      <Loaded query={query}>
        {({ round }) =>
          round?.runs && (
            <PagedTable
              label="runs"
              paging={paging}
              connection={round.runs}
              columns={[
                {
                  heading: "Run",
                  cell: (run) => (
                    <Detailed detail={describeRun(run)}>
                      <Link className="name-link" href={`${href}/runs/${run.id}`}>
                        Run {run.number}
                      </Link>{" "}
                      {run.id === publishedRun?.id && <Badge tone="success">Students see this</Badge>}
                    </Detailed>
                  ),
                },
                {
                  heading: "Result",
                  cell: ({ outcome, status }) =>
                    outcome ? (
                      <OutcomeBadge outcome={outcome} />
                    ) : status === "FAILED" ? (
                      <Badge tone="danger">Failed</Badge>
                    ) : (
                      <Badge>Under way</Badge>
                    ),
                },
                { heading: "Started", secondary: true, cell: (run) => <Time at={run.createdAt} /> },
                {
                  heading: "Students",
                  secondary: true,
                  align: "end",
                  cell: (run) => run.participantCount.toLocaleString(),
                },
                {
                  heading: "Blocking pairs",
                  secondary: true,
                  align: "end",
                  cell: (run) => run.blockingPairCount?.toLocaleString(),
                },
              ]}
              empty={<EmptyState title="No runs yet">The first starts when the round closes.</EmptyState>}
            />
          )
        }
      </Loaded>
    </Section>
  );
}

export function RunPage({ id }: { id: string }): ReactNode {
  const { run, href } = useRound();
  return (
    <>
      {run && run.id !== id && (
        <Notice
          title="This is an earlier run"
          action={
            <ButtonLink small href={`${href}/review`}>
              See the latest
            </ButtonLink>
          }
        />
      )}
      <Steady>
        <RunReview id={id} />
      </Steady>
    </>
  );
}
