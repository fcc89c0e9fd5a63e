import { lazy, type ReactNode, Suspense, useState } from "react";
import { useSearchParams } from "wouter";
import { useQuery } from "../../api/use-query.js";
import { RoundRunsDocument, type RunSummaryFragment } from "../../generated/office.js";
import { Select } from "../../ui/field.js";
import { Notice } from "../../ui/notice.js";
import { EmptyState, Loaded, Loading } from "../../ui/states.js";
import { Segments } from "../../ui/tabs.js";
import { Lottery } from "../beds/lottery.js";
import { Options } from "../parts/options.js";
import { useRound } from "../rounds/round-context.js";

const Player = lazy(() => import("../../player/index.js"));

function Steps({ run }: { run: RunSummaryFragment }): ReactNode {
  const [step, setStep] = useState<"kinds" | "rooms">("kinds");
  const player = (
    <Suspense fallback={<Loading />}>
      <Player key={run.id} runId={run.id} />
    </Suspense>
  );
  if (!run.hasInventory) return player;
  return (
    <>
      <div className="row">
        <Segments<typeof step>
          label="Step"
          value={step}
          onChange={setStep}
          options={[
            { value: "kinds", label: "1. Kinds" },
            { value: "rooms", label: "2. Rooms" },
          ]}
        />
      </div>
      {step === "kinds" ? <Lottery key={run.id} runId={run.id} /> : player}
    </>
  );
}

/** Swaps and rematches have no steps of their own, so this offers the runs that matched everyone. */
export function AlgorithmPage(): ReactNode {
  const { id: roundId, run: latest } = useRound();
  const query = useQuery(RoundRunsDocument, { roundId, first: 500 });
  const [address, setAddress] = useSearchParams();
  return (
    <Loaded query={query}>
      {({ round }) => {
        const done = round?.runs?.nodes.filter(({ status }) => status === "DONE") ?? [];
        const runs = done.filter(({ kind }) => kind === "SOLVE");
        const run = runs.find(({ id }) => id === (address.get("run") ?? latest?.solve.id)) ?? runs[0];
        if (!run)
          return (
            <EmptyState icon="play" title="Nothing to watch yet">
              Once the round is matched, you can replay every step here.
            </EmptyState>
          );
        return (
          <>
            {runs.length > 1 && (
              <div className="row">
                <Select
                  label="Run"
                  value={run.id}
                  onChange={({ target }) => setAddress({ run: target.value })}
                >
                  <Options labels={Object.fromEntries(runs.map(({ id, number }) => [id, `Run ${number}`]))} />
                </Select>
              </div>
            )}
            {run !== done[0] && (
              <Notice title={`These are the steps of run ${run.number}`}>
                The rooms may have changed since. The latest are under Review.
              </Notice>
            )}
            <Steps run={run} />
          </>
        );
      }}
    </Loaded>
  );
}
