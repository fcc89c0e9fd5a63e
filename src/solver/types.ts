/** Someone's name in an instance. A number stands for its decimal text. */
export type Name = string | number;

/** People and their lists, by name. An inner array is a tie. */
export interface Instance {
  preferences: Record<string, readonly (Name | readonly Name[])[]>;
  /** The input order, for names that JavaScript would sort. */
  people?: readonly Name[];
  /** Never together, and they cannot block. */
  excluded?: readonly (readonly [Name, Name])[];
  /** Never together, but they can still block. */
  forbidden?: readonly (readonly [Name, Name])[];
  /** Together, and out of the problem. */
  locked?: readonly (readonly [Name, Name])[];
}

export type IndexArray = Uint16Array | Uint32Array;
export type IndexPair = readonly [number, number];

/** People are 0 to n-1, and person `i` ranks `choices[offsets[i] .. offsets[i+1])`. */
export interface IndexedLists {
  offsets: Uint32Array;
  choices: IndexArray;
}

/** An instance by index. */
export interface Problem extends IndexedLists {
  /** For each entry of `choices`, how many people its owner strictly prefers. Absent for strict lists. */
  ranks?: IndexArray;
  /** The seed whose lottery order every tie is already in, if any. It spares the solver a pass over the lists. */
  drawnWith?: number;
  excluded?: readonly IndexPair[];
  forbidden?: readonly IndexPair[];
  locked?: readonly IndexPair[];
}

export type Objective = "any" | "egalitarian" | "min-regret" | "rank-maximal";
export type Stability = "weak" | "super";
export type Unlisted = "unacceptable" | "last";
export type Outcome = "STABLE" | "NO_STABLE_MATCHING" | "UNDECIDED";
export type Proof = "PARTITION" | "REPLAY" | "SEARCH";

/** What to solve for. */
export interface Rules {
  objective?: Objective;
  stability?: Stability;
  unlisted?: Unlisted;
  seed?: number;
}

/** Hears the one run of Irving's algorithm that leads to the answer, in order. */
export interface TraceListener {
  propose(from: number, to: number): void;
  reject(from: number, to: number): void;
  /** One person's reduced list after phase 1; called for everyone in order. `list` may be reused. */
  row(person: number, list: ArrayLike<number>): void;
  rotation(pairs: readonly IndexPair[]): void;
  failure(phase: 1 | 2, person: number): void;
}

/** A few people of whom two block, however they are housed. */
export interface Core<Person = number> {
  members: Person[];
  /** An odd number of the members, each of whom prefers the next to the one before. Empty if they hold no such ring. */
  ring: Person[];
}

/** The answer to a `Problem`. */
export interface Answer {
  outcome: Outcome;
  /** The stable matching, or else the fallback; -1 for nobody. */
  partner: Int32Array;
  blockingPairs: IndexPair[];
  provenOptimal: boolean;
  proof: Proof | null;
  /** With a PARTITION proof, every party of the stable partition. */
  partition: number[][] | null;
  oddRings: number[][];
  /** With a SEARCH proof, where any were found. Nobody is in two, and the smallest comes first. */
  cores?: Core[] | undefined;
}

/** How far a long piece of work has come. `total` may be a step budget that is never used up. */
export interface Progress {
  stage: string;
  done: number;
  total: number;
}
