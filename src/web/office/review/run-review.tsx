import { Fragment, type ReactNode } from "react";
import { useQuery } from "../../api/use-query.js";
import { type Outcome, RunReviewDocument, type RunReviewQuery } from "../../generated/office.js";
import { Badge, type Tone } from "../../ui/badge.js";
import { Time } from "../../ui/format.js";
import { Icon } from "../../ui/icon.js";
import { Notice } from "../../ui/notice.js";
import { Card, Facts } from "../../ui/page.js";
import { EmptyState, Loaded, Loading } from "../../ui/states.js";
import { Unmet } from "../beds/unmet.js";
import { Detailed, Section } from "../parts/section.js";
import { DropChanges, Rematch, Reopen } from "../rounds/round-actions.js";
import { useRound } from "../rounds/round-context.js";
import { SolveAgain } from "../rounds/solve-again.js";
import { OBJECTIVES, UNLISTED } from "../rounds/wording.js";
import { Affected } from "./affected.js";
import { Unplaced, WorstFits } from "./attention.js";
import { Charts } from "./charts.js";
import { isCurrent, isSeen } from "./current.js";
import { Difference } from "./exceptions.js";
import { Export } from "./export.js";
import { LostBedsSince } from "./lost-beds.js";
import { Outdated } from "./outdated.js";
import { describeOutdated } from "./pending.js";
import { Placements } from "./placements.js";
import { Publish } from "./publish.js";
import { describeOutcome } from "./sentences.js";
import { useHeld } from "./steady.js";
import { describeRun, OUTCOMES } from "./wording.js";

type Run = NonNullable<RunReviewQuery["run"]>;

const OUTDATED: Partial<Record<Outcome, { tone: Tone; headline: string }>> = {
  STABLE: { tone: "info", headline: "These rooms were stable when they were made" },
  SWAP_STABLE: { tone: "info", headline: "No swap improved these rooms when they were made" },
};

function Verdict({ run }: { run: Run }): ReactNode {
  const round = useRound();
  const published = isSeen(round, run);
  const outdated = describeOutdated(run) !== "";
  const { tone, headline } = (outdated && OUTDATED[run.outcome!]) || OUTCOMES[run.outcome!];
  return (
    <section className={`card next-step verdict tone-${tone}`}>
      <span className="emblem">
        <Icon name={tone === "success" ? "check" : "info"} />
      </span>
      <div className="stack tight">
        <div className="row">
          <h2>{headline}</h2>
          {published ? <Badge tone="success">Students see these</Badge> : <Badge>Not published</Badge>}
        </div>
        <p className="muted prose">{describeOutcome(run, outdated)}</p>
      </div>
      <div className="row">
        <Export run={run} />
        {isCurrent(round, run) && !published && (
          <Publish run={run} leftOverCount={run.review!.leftOverCount} />
        )}
      </div>
    </section>
  );
}

function About({ run }: { run: Run }): ReactNode {
  const round = useRound();
  const current = isCurrent(round, run);
  // Among pairs, one who is left over has nobody to be matched with.
  const unplaced = run.review!.leftOverCount > (run.hasInventory ? 0 : 1);
  return (
    <Card
      title={`About run ${run.number}`}
      description="A run is never edited. Every change makes a new one, and a separate checker verifies each before it is stored."
      actions={
        <>
          {current && (unplaced || describeOutdated(run)) && <Rematch />}
          {round.run?.id === run.id && round.status === "REVIEW" && (
            <>
              <Reopen />
              <SolveAgain />
            </>
          )}
        </>
      }
    >
      <Facts
        items={{
          "What it did": (
            <Detailed detail={run.finishedAt && <Time at={run.finishedAt} />}>{describeRun(run)}</Detailed>
          ),

          "Who could be paired": UNLISTED[run.unlisted].label,
          "Among stable results": run.method === "STABLE" ? OBJECTIVES[run.objective].label : null,
          [run.hasInventory ? "Lottery seed" : "Lottery seed, for ties"]: run.seed,
        }}
      />
    </Card>
  );
}

function Finished({ run: latest }: { run: Run }): ReactNode {
  const run = useHeld(latest);
  const round = useRound();
  const { publishedRun } = round;
  const current = isCurrent(round, run);
  const { leftOverCount, fit } = run.review!;
  const later = publishedRun && publishedRun.number < run.number;
  const unpublished = later && !isSeen(round, run);
  const since = unpublished ? publishedRun : !later && run.basedOn;
  const changes = since && (
    <Section
      title="What changed"
      description={
        unpublished ? "Compared with the rooms that students see." : `Compared with run ${since.number}.`
      }
      actions={unpublished && current && <DropChanges />}
    >
      <Difference runId={run.id} since={since.id} />
    </Section>
  );
  return (
    <>
      {round.status !== "OPEN" && (
        <Outdated run={run} action={current && round.status === "REVIEW" && <SolveAgain primary />} />
      )}
      {unpublished && current && run.hasInventory && (
        <LostBedsSince key={`lost ${run.id}`} id={run.id} since={publishedRun.id} />
      )}
      <Verdict key={run.id} run={run} />
      {/* Keyed, or one run's lists would stand under the next one's figures while they load. */}
      <Fragment key={`lists ${run.id}`}>
        {unpublished && changes}
        {leftOverCount > 0 && (
          <Unplaced runId={run.id} count={leftOverCount} hasInventory={run.hasInventory} />
        )}
        {run.hasInventory && <Unmet runId={run.id} />}
        {fit && fit.min < fit.median && <WorstFits runId={run.id} median={fit.median} />}
        {!!run.blockingPairCount && <Affected run={run} current={current} />}
        {!unpublished && changes}
      </Fragment>
      <div className="stack">
        <Charts
          review={run.review!}
          hasInventory={run.hasInventory}
          blockingPairCount={run.blockingPairCount ?? 0}
        />
      </div>
      <Placements run={run} />
      <About run={run} />
    </>
  );
}

export function RunReview({ id }: { id: string }): ReactNode {
  const round = useRound();
  return (
    <Loaded query={useQuery(RunReviewDocument, { id })}>
      {({ run }) => {
        if (run?.round.id !== round.id)
          return <EmptyState icon="search" title="This round has no such run" />;
        if (run.status === "FAILED")
          return (
            <Notice tone="danger" title={`Run ${run.number} did not finish`}>
              {run.failure}
            </Notice>
          );
        return run.review && run.outcome ? (
          <Finished run={run} />
        ) : (
          <Loading label={`${run.stage ?? "Waiting for its turn"}…`} />
        );
      }}
    </Loaded>
  );
}
