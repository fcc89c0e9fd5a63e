import type { ReactNode } from "react";
import { Notice } from "../../ui/notice.js";
import { EmptyState } from "../../ui/states.js";
import { Obstacle } from "../rounds/next-step.js";
import { useRound } from "../rounds/round-context.js";
import { RunReview } from "./run-review.js";
import { Steady } from "./steady.js";

function Latest(): ReactNode {
  const { run, status, hasInventory } = useRound();
  if (!run)
    return (
      <EmptyState icon="home" title="No rooms yet">
        They appear here once the round is closed and matched.
      </EmptyState>
    );
  // After a change that failed, the rooms that it started from still stand. The buildings also stay on screen
  // while one is worked out, so that whoever moves several students keeps their place.
  const shown = run.status === "DONE" ? run : (run.status === "FAILED" || hasInventory) && run.basedOn;
  return (
    <>
      {status === "OPEN" && (
        <Notice title="The round is open again">
          Closing it makes a new run, which takes the place of run {run.number}.
        </Notice>
      )}
      <Obstacle />
      {shown && <RunReview key={hasInventory ? "beds" : shown.id} id={shown.id} />}
    </>
  );
}

export function ReviewPage(): ReactNode {
  return (
    <Steady>
      <Latest />
    </Steady>
  );
}
