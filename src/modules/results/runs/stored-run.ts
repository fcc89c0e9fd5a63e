import { NOWHERE } from "../../../allocator/types.js";
import { unpackHousing, unpackLottery } from "../../../formats/run/frozen-housing.js";
import { unpackPool, unpackQuestionnaire } from "../../../formats/run/frozen-pool.js";
import type { Trail } from "../../../formats/run/trail.js";
import { partFiller } from "../../../housing/check-round.js";
import { endlessHousing, type Part, partsOf } from "../../../housing/parts.js";
import type { KeyedPart, KeyedRooms } from "../../../housing/recount.js";
import { type Claims, type Lottery, type MoveCause, NO_KIND } from "../../../housing/types.js";
import { joinAnswers, joinPools } from "../../../preferences/join-pools.js";
import type { LeftOverReason } from "../../../preferences/left-over.js";
import type { RunSettings } from "../../../preferences/types.js";
import type { Summary } from "./summary.js";

/** A run in the form in which it is handed to a thread. Long lists are JSON text, which only the thread parses. */
export interface StoredRun {
  settings: RunSettings;
  inputs: StoredInput[];
  /** Null in a round of pairs. */
  housing: { kindNames: string[]; details: Uint8Array; lottery: Uint8Array | null } | null;
  /** In the order of `partsOf`. */
  results: StoredResult[];
}

export interface StoredInput {
  id: string;
  steps: string;
  rankings: Uint8Array | null;
  /** The entries of `FrozenPool.addedMates`, by place in this input. */
  addedMates: string | null;
  answers: Uint8Array | null;
  questionTexts: string[];
}

export interface StoredResult {
  id: string;
  originId: string;
  name: string;
  kind: string | null;
  outcome: Claims["outcome"];
  summary: Summary;
  input: Uint8Array | null;
  /** An `Evidence`. Null unless it was asked for. */
  evidence: string | null;
  /** A `PlacedColumns`. */
  placed: string;
}

export interface Evidence extends Omit<Claims, "trail">, Pick<Trail, "failure"> {
  trailId: string | null;
}

/** The columns of a placement that are worked out for it. */
export interface Figures {
  rank: number | null;
  fit: number | null;
  leftOver: LeftOverReason | null;
  cause: MoveCause | null;
  /** A position. */
  causeOther: number | null;
  /** A unit's number. */
  heldRoom: number | null;
}

type Columns<Row> = { [Column in keyof Row]: Row[Column][] };
type PlacedColumns = Columns<Figures & { id: string; position: number; room: number; bed: number }>;

/** What the indexes of a frozen round stand for. An empty kind stands for the units that have none. */
export interface RoundNames {
  ids: string[];
  pools: string[];
  kinds: string[];
  questions: string[];
}

/** People's keys are their positions. */
export interface NamedRooms extends KeyedRooms {
  names: RoundNames;
}

export interface OpenRun extends NamedRooms, Pick<StoredRun, "settings" | "results"> {
  parts: Part[];
  lottery(): Lottery | null;
  figuresOf(person: number): Figures;
  /** The part of a result, with the input that it was solved with. */
  filled(at: number): KeyedPart;
}

export function openRun({ settings, inputs, housing: packed, results }: StoredRun): OpenRun {
  const members = inputs.map(({ steps }) => positionsIn(JSON.parse(steps)));
  const keys = members.filter((_, at) => inputs[at]!.rankings).flat();
  const personAt: number[] = [];
  for (const [person, position] of keys.entries()) personAt[position] = person;
  const placed = results.map((result) => JSON.parse(result.placed) as PlacedColumns);
  const [resultOf, rowOf] = [new Int32Array(keys.length), new Int32Array(keys.length)];
  for (const [at, { position }] of placed.entries()) {
    for (const [row, key] of position.entries())
      [resultOf[personAt[key]!], rowOf[personAt[key]!]] = [at, row];
  }
  const cell = <Column extends keyof PlacedColumns>(
    column: Column,
    person: number,
  ): PlacedColumns[Column][number] => placed[resultOf[person]!]![column][rowOf[person]!]!;

  const rooms = resultOf.map((_, person) => cell("room", person));
  const housing = packed
    ? unpackHousing(packed.details)
    : endlessHousing(
        [...resultOf],
        rooms.reduce((most, room) => Math.max(most, room), 0),
      );
  const unitAt = new Map(housing.units.map(({ number }, unit) => [number, unit]));
  // Those who wait for a bed have the kind of whoever is housed in their result.
  const kinds = placed.map(({ room }) =>
    packed ? (housing.units[unitAt.get(room.find(Boolean) ?? 0) ?? NOWHERE]?.kind ?? NO_KIND) : 0,
  );
  const beds = {
    kindOf: resultOf.map((at) => kinds[at]!),
    unitOf: rooms.map((room) => unitAt.get(room) ?? NOWHERE),
    bedOf: resultOf.map((_, person) => cell("bed", person)),
  };
  const pools = inputs.flatMap(({ rankings }) =>
    rankings ? unpackPool({ input: rankings, profiles: null }) : [],
  );
  const answered = inputs.flatMap(({ answers }, at) => {
    const people = members[at]!.map((position) => personAt[position]!);
    return answers ? { people, ...unpackQuestionnaire(answers, people.length) } : [];
  });
  const questionnaire = joinAnswers(answered, keys.length);
  const added = inputs.flatMap(({ addedMates }, at) =>
    (JSON.parse(addedMates ?? "[]") as [number, number][]).map(
      ([place, count]) => [personAt[members[at]![place]!]!, count] as const,
    ),
  );
  const addedMates = inputs.some((input) => input.addedMates) ? new Map(added) : undefined;
  const people = { ...joinPools(pools, []), questionnaire, addedMates };
  const keyed = { round: { people, housing }, beds, keys };
  const parts = partsOf(housing, beds.kindOf);
  let fill: ReturnType<typeof partFiller> | undefined;
  return {
    ...keyed,
    settings,
    results,
    parts,
    names: {
      ids: keys.map((_, person) => cell("id", person)),
      pools: [...new Set(results.map(({ name }) => name))],
      kinds: packed?.kindNames ?? [""],
      questions: inputs.at(-1)?.questionTexts ?? [],
    },
    lottery: () => (packed?.lottery ? unpackLottery(packed.lottery, housing) : null),
    figuresOf: (person) => ({
      rank: cell("rank", person),
      fit: cell("fit", person),
      leftOver: cell("leftOver", person),
      cause: cell("cause", person),
      causeOther: cell("causeOther", person),
      heldRoom: cell("heldRoom", person),
    }),
    filled(at) {
      fill ??= partFiller(keyed);
      const [filled, { input }] = [fill(parts[at]!), results[at]!];
      const pool = { ...filled.pool, ...(input && unpackPool({ input, profiles: null })) };
      return { ...filled, pool, rooms: keyed };
    },
  };
}

export function positionsIn(steps: readonly number[]): number[] {
  let position = 0;
  return steps.map((step) => {
    position += step;
    return position;
  });
}
