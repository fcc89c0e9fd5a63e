import { type ReactNode, useState } from "react";
import { useQuery } from "../../api/use-query.js";
import {
  type NamedFragment,
  RunBlockingPairsDocument,
  RunReasonsDocument,
  RunRoommatesDocument,
  type RunSummaryFragment,
} from "../../generated/office.js";
import { ButtonLink } from "../../ui/button.js";
import { listNames, plural } from "../../ui/format.js";
import { Loaded } from "../../ui/states.js";
import { Table } from "../../ui/table.js";
import { LongTable } from "../parts/paged-table.js";
import { PersonLink } from "../parts/person-link.js";
import { Detailed, Section } from "../parts/section.js";
import { useRound } from "../rounds/round-context.js";
import { Cores } from "./cores.js";
import { isSeen } from "./current.js";
import { OutcomeBadge } from "./wording.js";

const MOST_PAIRS = 5;

function Pairs({ runId, pairs }: { runId: string; pairs: NamedFragment[][] }): ReactNode {
  const participantIds = pairs.flat().map(({ id }) => id);
  return (
    <Loaded query={useQuery(RunRoommatesDocument, { id: runId, participantIds })}>
      {({ run }) => {
        function placed(person: NamedFragment): ReactNode {
          const room = run?.rooms.nodes.find(({ members }) => members.some(({ id }) => id === person.id));
          const others = room?.members.filter(({ id }) => id !== person.id);
          return (
            <Detailed detail={others?.length ? `Placed with ${listNames(others)}` : "Has no roommate"}>
              <PersonLink person={person} />
            </Detailed>
          );
        }
        return (
          <Table
            label="Who would rather be together"
            rows={pairs}
            rowKey={(pair) => pair.map(({ id }) => id).join()}
            columns={[
              { heading: "Student", cell: ([a]) => placed(a!) },
              { heading: "Would rather be with", cell: ([, b]) => placed(b!) },
            ]}
          />
        );
      }}
    </Loaded>
  );
}

function Reasons({ run }: { run: RunSummaryFragment }): ReactNode {
  const { href } = useRound();
  return (
    <div className="stack">
      <Loaded query={useQuery(RunReasonsDocument, { id: run.id })}>
        {(data) => (
          <LongTable
            label="pools that are not stable"
            rows={data.run?.pools.filter(({ outcome }) => outcome !== "STABLE") ?? []}
            columns={[
              {
                heading: "Pool",
                cell: ({ name, kind, participantCount, outcome, explanation, cores }) => (
                  <div className="stack tight prose">
                    <div className="row">
                      <strong>{kind ? `${name}, ${kind}` : name}</strong>
                      <span className="hint">{plural(participantCount, "student")}</span>
                      <OutcomeBadge outcome={outcome} />
                    </div>
                    <p>{explanation}</p>
                    <Cores cores={cores} />
                  </div>
                ),
              },
            ]}
          />
        )}
      </Loaded>
      {run.kind === "SOLVE" && run.method === "STABLE" && (
        <div className="row">
          <ButtonLink href={`${href}/algorithm?run=${run.id}`} icon="play">
            Watch the algorithm
          </ButtonLink>
        </div>
      )}
    </div>
  );
}

function advise({ outcome }: RunSummaryFragment, published: boolean): string {
  const keep = published ? "You can leave the rooms as they are" : "You can publish the rooms as they are";
  const limit =
    outcome === "NO_STABLE_MATCHING"
      ? "A swap can change who is affected, but some pair always will be."
      : "A swap shows its effect before you make it.";
  return `${keep}, or swap students. ${limit}`;
}

/** The blocking pairs in which one named the other, and what the office can do, with the proof behind "Why?". */
export function Affected({ run, current }: { run: RunSummaryFragment; current: boolean }): ReactNode {
  const round = useRound();
  const [asked, setAsked] = useState(false);
  const query = useQuery(RunBlockingPairsDocument, {
    id: run.id,
    named: true,
    first: MOST_PAIRS,
    after: null,
  });
  const named = query.data?.run?.blockingPairs.totalCount;
  const more = (named ?? 0) - MOST_PAIRS;
  const others = named === undefined ? 0 : (run.blockingPairCount ?? 0) - named;
  return (
    <Section
      title={named === 0 ? "Blocking pairs among strangers" : "Who may ask for a change"}
      description={current && named !== 0 && advise(run, isSeen(round, run))}
    >
      <Loaded query={query}>
        {(data) =>
          named !== 0 && (
            <Pairs runId={run.id} pairs={data.run?.blockingPairs.nodes.map(({ members }) => members) ?? []} />
          )
        }
      </Loaded>
      {more > 0 && <p className="hint">And {plural(more, "more pair")}, under Blocking pairs below.</p>}
      {others > 0 && (
        <p className="hint">
          In {plural(others, named ? "other pair" : "pair")} neither student named the other. They are under
          Blocking pairs below.
        </p>
      )}
      <details className="why" onToggle={() => setAsked(true)}>
        <summary>Why?</summary>
        {asked && <Reasons run={run} />}
      </details>
    </Section>
  );
}
