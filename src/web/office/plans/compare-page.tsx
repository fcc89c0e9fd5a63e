import type { ReactNode } from "react";
import { useLocation, useSearchParams } from "wouter";
import { useQuery } from "../../api/use-query.js";
import {
  PlanFiguresDocument,
  type PlanFiguresQuery,
  RestoreRunDocument,
  RoundRunsDocument,
} from "../../generated/office.js";
import { Badge } from "../../ui/badge.js";
import { ButtonLink } from "../../ui/button.js";
import { Select } from "../../ui/field.js";
import { EmptyState, Loaded } from "../../ui/states.js";
import { Table } from "../../ui/table.js";
import { Action } from "../parts/action.js";
import { Section } from "../parts/section.js";
import { isCurrent } from "../review/current.js";
import { Difference } from "../review/exceptions.js";
import { Publish } from "../review/publish.js";
import { describeRun, OutcomeBadge } from "../review/wording.js";
import { Obstacle } from "../rounds/next-step.js";
import { useRound } from "../rounds/round-context.js";
import { compareRuns } from "./measures.js";

type Run = NonNullable<PlanFiguresQuery["run"]>;

/** Only the latest run can be published, so an earlier one is first copied. */
function Choose({ run }: { run: Run }): ReactNode {
  const round = useRound();
  const [, navigate] = useLocation();
  const { id: roundId, href, status, run: latest } = round;
  if (latest?.id === run.id && latest.matchesPublished) return null;
  if (isCurrent(round, run)) return <Publish run={run} leftOverCount={run.review?.leftOverCount ?? 0} />;
  if (latest?.id === run.id || (status !== "REVIEW" && status !== "PUBLISHED")) return null;
  return (
    <Action
      label={`Go back to run ${run.number}`}
      operation={RestoreRunDocument}
      variables={{ input: { roundId, runId: latest?.id, earlierRunId: run.id } }}
      confirm={{ title: `Go back to run ${run.number}?`, action: "Go back" }}
      done={() => {
        navigate(`${href}/review`);
        return `These are the rooms of run ${run.number} again`;
      }}
    >
      <p>
        A copy of it becomes the latest run, which you can then change or publish. Students see nothing of it
        until you do. Every other run stays under Runs.
      </p>
    </Action>
  );
}

interface SideProps {
  label: string;
  id: string;
  run: Run | null | undefined;
  options: { id: string; label: string }[];
  onChange(id: string): void;
}

function Side({ label, id, run, options, onChange }: SideProps): ReactNode {
  const { href, publishedRun } = useRound();
  return (
    <div className="card stack">
      <Select label={label} value={id} onChange={({ target }) => onChange(target.value)}>
        {options.map((option) => (
          <option key={option.id} value={option.id}>
            {option.label}
          </option>
        ))}
      </Select>
      {run?.outcome && (
        <div key={run.id} className="row spread">
          <div className="row">
            <OutcomeBadge outcome={run.outcome} />
            {publishedRun?.id === run.id && <Badge tone="success">Students see this</Badge>}
          </div>
          <div className="row">
            <ButtonLink href={`${href}/runs/${run.id}`}>See run {run.number}</ButtonLink>
            <Choose run={run} />
          </div>
        </div>
      )}
    </div>
  );
}

function Figures({ runs }: { runs: [Run, Run] }): ReactNode {
  return (
    <Table
      label="The two runs"
      rows={compareRuns(...runs)}
      rowKey={({ label }) => label}
      columns={[
        { heading: "Measure", cell: ({ label }) => label },
        ...runs.map((run, at) => ({
          heading: `Run ${run.number}`,
          align: "end" as const,
          cell: ({ values, better }: ReturnType<typeof compareRuns>[number]) => (
            <>
              {better === at && <Badge tone="success">Better</Badge>}{" "}
              <span className="figure">{values[at] ?? <span className="muted">None</span>}</span>
            </>
          ),
        })),
      ]}
    />
  );
}

function Comparison({
  ids: [a, b],
  options,
}: {
  ids: [string, string];
  options: SideProps["options"];
}): ReactNode {
  const [, setAddress] = useSearchParams();
  const [first, second] = [
    useQuery(PlanFiguresDocument, { id: a }),
    useQuery(PlanFiguresDocument, { id: b }),
  ];
  const [one, other] = [first.data?.run, second.data?.run];
  // Choosing the run of the other side changes the sides round.
  const show = (next: { a: string; b: string }): void =>
    setAddress(next.a === next.b ? { a: b, b: a } : next, { replace: true });
  return (
    <>
      <Section
        title="Compare two runs"
        description={
          (one?.review?.fit || other?.review?.fit) &&
          "Fit is from 0 to 100. Strangers share a room in which nobody named another."
        }
      >
        <div className="grid">
          <Side label="One run" id={a} run={one} options={options} onChange={(id) => show({ a: id, b })} />
          <Side
            label="The other"
            id={b}
            run={other}
            options={options}
            onChange={(id) => show({ a, b: id })}
          />
        </div>
        <Loaded query={first}>
          {() => (
            <Loaded query={second}>
              {() => one && other && one.id !== other.id && <Figures runs={[one, other]} />}
            </Loaded>
          )}
        </Loaded>
      </Section>
      {one?.id === a && other?.id === b && (
        <Section title="Who would move">
          <Difference
            key={a + b}
            runId={b}
            since={a}
            headings={[`In run ${one.number}`, `In run ${other.number}`]}
          />
        </Section>
      )}
    </>
  );
}

export function ComparePage(): ReactNode {
  const { id: roundId, run: latest } = useRound();
  const [address] = useSearchParams();
  const query = useQuery(RoundRunsDocument, { roundId, first: 500 });
  if (!address.has("b") && (latest?.status === "QUEUED" || latest?.status === "RUNNING")) return <Obstacle />;
  return (
    <>
      <Obstacle />
      <Loaded query={query}>
        {({ round }) => {
          const runs = round?.runs?.nodes.filter(({ status }) => status === "DONE") ?? [];
          const b = runs.find(({ id }) => id === address.get("b")) ?? runs[0];
          const rest = runs.filter((run) => run !== b);
          const a = rest.find(({ id }) => id === address.get("a")) ?? rest[0];
          if (!a || !b) return <EmptyState title="There are not two finished runs to compare" />;
          const options = runs.map((run) => ({
            id: run.id,
            label: `Run ${run.number}: ${describeRun(run)}`,
          }));
          return <Comparison ids={[a.id, b.id]} options={options} />;
        }}
      </Loaded>
    </>
  );
}
