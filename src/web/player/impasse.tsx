import { type ReactNode, useState } from "react";
import { useQuery } from "../api/use-query.js";
import { type PlayerPoolFragment, PlayerRoomsDocument } from "../generated/player.js";
import { Select } from "../ui/field.js";
import { listNames, plural } from "../ui/format.js";
import { Card } from "../ui/page.js";
import { Loaded } from "../ui/states.js";
import { Ring } from "./ring.js";
import { RoomList } from "./room-list.js";
import type { Person } from "./trail.js";

const MOST_PEOPLE = 24;
const MOST_PAIRS = 5;

function Fallback({
  runId,
  pool,
  people,
  cause,
}: {
  runId: string;
  pool: PlayerPoolFragment;
  people: Person[];
  /** What the people are, if they are the cause. */
  cause?: "ring" | "cause";
}): ReactNode {
  const shown = people.slice(0, MOST_PEOPLE);
  const query = useQuery(PlayerRoomsDocument, { runId, participantIds: shown.map((person) => person.id) });
  const { nodes, totalCount } = pool.blockingPairs;
  const concernsThem = ({ members }: { members: Person[] }): number =>
    Number(members.some(({ id }) => people.some((person) => person.id === id)));
  const pairs = nodes.toSorted((a, b) => concernsThem(b) - concernsThem(a)).slice(0, MOST_PAIRS);
  return (
    <div className="stack tight">
      <h3>The fallback{shown.length < people.length && `, for the first ${shown.length} of them`}</h3>
      <Loaded query={query}>{({ run }) => <RoomList people={shown} rooms={run?.rooms.nodes ?? []} />}</Loaded>
      {pairs.map(({ members }) => (
        <p key={members.map(({ id }) => id).join()}>
          <strong>{listNames(members)}</strong> would both rather room with each other
          {cause && !concernsThem({ members }) && `, though neither is part of this ${cause}`}.
        </p>
      ))}
      <p className="hint">The whole pool has {plural(totalCount, "blocking pair")}.</p>
    </div>
  );
}

/** Why a pool has no stable rooms, beside the rooms that it has instead. */
export function Impasse({ runId, pool }: { runId: string; pool: PlayerPoolFragment }): ReactNode {
  const { oddRings, blockingPairs } = pool;
  const [place, setPlace] = useState(0);
  const causes = [...pool.cores, ...oddRings.map((each) => ({ ...each, ring: each.members }))];
  const cause = causes[place];
  const title = pool.outcome === "UNDECIDED" ? "No stable matching was found" : "No stable matching exists";
  if (!cause) {
    const blockers = blockingPairs.nodes.slice(0, MOST_PAIRS).flatMap((pair) => pair.members);
    return (
      <Card title={title} description={pool.explanation}>
        <Fallback
          runId={runId}
          pool={pool}
          people={[...new Map(blockers.map((person) => [person.id, person])).values()]}
        />
      </Card>
    );
  }
  const { members, ring, explanation } = cause;
  const others = members.filter(({ id }) => !ring.some((person) => person.id === id));
  const word = pool.cores.length > 0 ? "Cause" : "Odd ring";
  const picker = causes.length > 1 && (
    <Select label={word} hideLabel value={place} onChange={(event) => setPlace(Number(event.target.value))}>
      {causes.map((each, at) => (
        <option key={each.members[0]!.id} value={at}>
          {word} {at + 1} of {causes.length}
        </option>
      ))}
    </Select>
  );
  return (
    <Card title={title} actions={picker}>
      <div className="impasse">
        <div className="stack tight">
          {ring.length > 0 && (
            <figure>
              <Ring label="The odd ring, in order" nodes={ring} tone="danger" />
              <figcaption className="hint">Each prefers the next to the one before.</figcaption>
            </figure>
          )}
          {others.length > 0 && (
            <figure>
              <ul className="plain-list huddle tone-danger" aria-label="Part of the cause">
                {others.map(({ id, name }) => (
                  <li key={id}>{name}</li>
                ))}
              </ul>
              <figcaption className="hint">
                {ring.length > 0 ? "Also part of the cause." : "Together, their lists are the cause."}
              </figcaption>
            </figure>
          )}
        </div>
        <div className="stack tight">
          <h3>Why it rules out stable rooms</h3>
          <p>{explanation}</p>
        </div>
        <Fallback
          key={place}
          runId={runId}
          pool={pool}
          people={members}
          cause={others.length > 0 ? "cause" : "ring"}
        />
      </div>
    </Card>
  );
}
