import type { Trail } from "../formats/run/trail.js";
import type { FrozenPool, RunSettings } from "../preferences/types.js";
import type { Answer, IndexPair } from "../solver/types.js";

/** The kind of someone who got none. */
export const NO_KIND = -1;
export const NO_PRIORITY = -1;
/** A pin to a unit that is out of use. No pin at all is NOWHERE. */
export const OUT_OF_USE = -2;

/** A unit that is in use. */
export interface FrozenUnit {
  /** Its number in the round, which is the number of its room. */
  number: number;
  beds: number;
  kind: number;
  /** A pool, or ANY_POOL. */
  pool: number;
  /** A bit for each need that it meets. */
  tags: number;
}

/** What a run knows of a round's inventory, and of each person. It holds no name. */
export interface Housing {
  /** The round has no inventory: its units are doubles that have no name and never run out. */
  endless?: boolean;
  units: FrozenUnit[];
  kindCount: number;
  /** The kind that stands for the units that have none, or NO_KIND. */
  unnamedKind: number;
  pools: number[];
  needs: number[];
  priorities: number[];
  pins: number[];
  /** Kinds, best first: their group's, if it has any. */
  wishes: number[][];
  /** Each has two or more people of one pool, in rising order. */
  groups: number[][];
  /** The lasting numbers from which tickets are made. Absent under the rules of version 0.2.0, which used the indexes. */
  keys?: number[];
  /** In a rematch: each person's place in the order of the draw, which needs and priorities come before. */
  line?: number[];
}

/** People are indexes across the round, pool after pool. Rankings and rules never cross a pool. */
export interface FrozenRound {
  people: FrozenPool;
  housing: Housing;
}

export const TURN_RESULTS = ["PINNED", "SEATED", "SPLIT", "NO_BED"] as const;
export const PASS_REASONS = ["FULL", "RESERVED"] as const;
export type PassReason = (typeof PASS_REASONS)[number];

export interface Turn {
  /** In rising order. After a SPLIT, the next turns are those of its members. */
  members: number[];
  result: (typeof TURN_RESULTS)[number];
  kind: number;
  /** The unit whose beds the count set aside, or NOWHERE if any of the kind will do. Rooms are made later. */
  unit: number;
  /** Why each wish before the kind that they got had no room. */
  passed: PassReason[];
}

export const LATE_CAUSES = ["LEFT_OUT", "MADE_ROOM", "UPGRADED"] as const;

/** Someone who did not end as their turn says: the rooms left them out, they made room, or a better wish came free. */
export interface LatePlacement {
  person: number;
  /** NO_KIND if no bed was found. */
  kind: number;
  cause: (typeof LATE_CAUSES)[number];
}

export interface Lottery {
  turns: Turn[];
  /** The first turn of those for whom the count had no bed left. Absent under the rules of version 0.2.0. */
  waitingFrom?: number | undefined;
  /** In rising order of person. */
  late: LatePlacement[];
}

/** Where everyone is. Someone may have a kind and no unit. Beds count from 1, and 0 is none. */
export interface Beds {
  kindOf: Int32Array;
  unitOf: Int32Array;
  bedOf: Int32Array;
}

/** A round, and where everyone in it is. */
export interface Rooms {
  round: FrozenRound;
  beds: Beds;
}

export type MoveCause =
  /** The office had them trade places with someone. */
  | "SWAP"
  /** The office moved them to a free bed. */
  | "MOVE"
  /** A rematch of pairs gave them another roommate, or none. In an inventory, their bed's number is gone, or a resident needed a bed that they had not been told of. */
  | "REMATCH"
  /** Their half-empty unit was merged into another. */
  | "MERGE"
  /** They had no bed, and were first in line of those who could take this one. */
  | "NEXT_IN_LINE"
  /** They had lost their bed in an earlier run, and so came before the line. */
  | "REHOUSED"
  /** Their unit was taken offline or deleted. */
  | "UNIT_CLOSED"
  /** Their unit had too few beds left for everyone in it. */
  | "UNIT_SHRANK"
  /** Their unit or their roommates were no longer of their pool. */
  | "POOL"
  /** Their unit did not meet their needs. */
  | "NEED"
  /** They were pinned to this unit. */
  | "PIN"
  /** A pair rule or an avoid list parts them from the other person, who was their roommate. */
  | "KEPT_APART"
  /** They are locked to the other person. */
  | "LOCKED"
  /** They went along with the other person, who is of their group and was pinned. */
  | "FOLLOWED"
  /** Nothing was wrong with their place. They moved so that the other person could have one that keeps the rules. */
  | "MADE_ROOM";

/** What a planner returns: someone's new place, and why. */
export interface Move {
  person: number;
  kind: number;
  unit: number;
  bed: number;
  /** With no unit, it says why a resident lost their bed. */
  cause: MoveCause;
  /** The other person of KEPT_APART, LOCKED, FOLLOWED and MADE_ROOM. */
  other?: number | undefined;
  /** For a resident who is left with no bed: the unit in which theirs is kept empty, if it still has it. */
  held?: number | undefined;
}

export type Report = (stage: string) => void;

/** What a solve or a rematch is given. With SCORE, the allocator fills doubles too. */
export interface Work {
  round: FrozenRound;
  settings: RunSettings;
  method?: "STABLE" | "SCORE";
  report: Report;
}

/** What is claimed of a part's rooms, and the evidence. Only Irving's algorithm leaves a trail. */
export interface Claims extends Omit<Answer, "partner" | "outcome"> {
  outcome: Answer["outcome"] | "SWAP_STABLE" | "ADJUSTED";
  trail: Trail | null;
}

/** For rooms that Irving's algorithm did not make. */
export function claimsOf(
  outcome: Claims["outcome"],
  blockingPairs: IndexPair[],
  provenOptimal = false,
): Claims {
  return { outcome, blockingPairs, provenOptimal, proof: null, partition: null, oddRings: [], trail: null };
}
