import { isErased, MAX_FIT, SCORE_BITS } from "../../preferences/fit.js";
import { MAX_IMPORTANCE, MAX_OPTIONS, MAX_QUESTIONS, MAX_WEIGHT } from "../../preferences/limits.js";
import { poolSize } from "../../preferences/rankings.js";
import type {
  ErasedProfile,
  FrozenAnswer,
  FrozenPool,
  FrozenQuestion,
  FrozenQuestionnaire,
  Profile,
  QuestionKind,
} from "../../preferences/types.js";
import type { IndexPair } from "../../solver/types.js";
import { ByteReader, ByteWriter } from "./bytes.js";

export interface PackedPool {
  /** Rankings and pair rules, by index. Never rewritten. */
  input: Uint8Array;
  /** The questionnaire, if there is one. The only part that erasure rewrites. */
  profiles: Uint8Array | null;
}

const KINDS: readonly QuestionKind[] = ["SCALE", "SINGLE", "MULTIPLE"];
const [SILENT, ANSWERED, ERASED] = [0, 1, 2];
// An answer starts with a number made of these flags and, above them, the importance. 0 is a skipped question.
const [IS_GIVEN, HAS_ACCEPTS, IS_DEAL_BREAKER] = [1, 2, 4];

export function packPool(pool: FrozenPool): PackedPool {
  return {
    input: packInput(pool),
    profiles: pool.questionnaire ? packQuestionnaire(pool.questionnaire) : null,
  };
}

/** Throws an `InputError` on damaged bytes or a newer format. */
export function unpackPool({ input, profiles }: PackedPool): FrozenPool {
  const pool = unpackInput(input);
  return profiles ? { ...pool, questionnaire: unpackQuestionnaire(profiles, poolSize(pool)) } : pool;
}

function packInput({ rankings: { offsets, choices, ranks }, excluded, locked }: FrozenPool): Uint8Array {
  const writer = new ByteWriter();
  const size = offsets.length - 1;
  writer.number(size);
  for (let person = 0; person < size; person++) writer.number(offsets[person + 1]! - offsets[person]!);
  writer.number(ranks ? 1 : 0);
  for (let person = 0; person < size; person++) {
    const start = offsets[person]!;
    for (let at = start; at < offsets[person + 1]!; at++) {
      // With ties, the low bit says that this entry is tied with the one before.
      writer.number(
        ranks ? 2 * choices[at]! + Number(at > start && ranks[at] === ranks[at - 1]) : choices[at]!,
      );
    }
  }
  for (const pairs of [excluded, locked]) {
    writer.number(pairs.length);
    for (const person of pairs.flat()) writer.number(person);
  }
  return writer.pack();
}

function unpackInput(input: Uint8Array): FrozenPool {
  const reader = new ByteReader(input, "frozen input");
  const size = reader.count();
  const offsets = new Uint32Array(size + 1);
  for (let person = 0; person < size; person++) {
    offsets[person + 1] = offsets[person]! + reader.below(size);
    if (offsets[person + 1]! > reader.remaining) throw reader.damaged("it ends early");
  }
  const Indexes = size <= 0xffff ? Uint16Array : Uint32Array;
  const choices = new Indexes(offsets[size]!);
  const ranks = reader.below(2) === 1 ? new Indexes(choices.length) : null;
  const lastNamedBy = new Int32Array(size).fill(-1);
  for (let person = 0; person < size; person++) {
    const start = offsets[person]!;
    lastNamedBy[person] = person;
    for (let at = start; at < offsets[person + 1]!; at++) {
      const entry = reader.below(ranks ? 2 * size : size);
      const other = ranks ? entry >> 1 : entry;
      if (lastNamedBy[other] === person) throw reader.damaged("a ranking repeats someone or holds its owner");
      lastNamedBy[other] = person;
      choices[at] = other;
      if (ranks) ranks[at] = entry & 1 && at > start ? ranks[at - 1]! : at - start;
    }
  }
  const readPairs = (): IndexPair[] =>
    Array.from({ length: reader.count() }, () => [reader.below(size), reader.below(size)]);
  const excluded = readPairs();
  const locked = readPairs();
  reader.end();
  return { rankings: { offsets, choices, ...(ranks && { ranks }) }, excluded, locked };
}

export function packQuestionnaire({ questions, profiles }: FrozenQuestionnaire): Uint8Array {
  const writer = new ByteWriter();
  writer.number(questions.length);
  for (const { kind, optionCount, weight } of questions) {
    for (const value of [KINDS.indexOf(kind), optionCount, weight]) writer.number(value);
  }
  writer.number(profiles.length);
  for (const profile of profiles) {
    if (profile === null) {
      writer.number(SILENT);
    } else if (isErased(profile)) {
      writer.number(ERASED);
      writer.bytes(profile.fits);
    } else {
      writer.number(ANSWERED);
      for (let q = 0; q < questions.length; q++) writeAnswer(writer, profile[q] ?? null);
    }
  }
  // Answers are most of what a rematch stores, and worth compressing well.
  return writer.pack(6);
}

function writeAnswer(writer: ByteWriter, answer: FrozenAnswer | null): void {
  if (answer === null) {
    writer.number(0);
    return;
  }
  const { choices, accepts, importance, dealBreaker } = answer;
  const flags = IS_GIVEN | (accepts === null ? 0 : HAS_ACCEPTS) | (dealBreaker ? IS_DEAL_BREAKER : 0);
  writer.number((importance << 3) | flags);
  writer.number(choices);
  if (accepts !== null) writer.number(accepts);
}

export function unpackQuestionnaire(packed: Uint8Array, size: number): FrozenQuestionnaire {
  const reader = new ByteReader(packed, "frozen questionnaire");
  const questions = Array.from({ length: reader.below(MAX_QUESTIONS + 1) }, () => ({
    kind: KINDS[reader.below(KINDS.length)]!,
    optionCount: reader.below(MAX_OPTIONS + 1),
    weight: reader.below(MAX_WEIGHT + 1),
  }));
  if (reader.number() !== size) throw reader.damaged("it belongs to a pool of another size");
  const profiles = Array.from({ length: size }, () => readProfile(reader, questions, size));
  reader.end();
  return { questions, profiles };
}

function readProfile(
  reader: ByteReader,
  questions: readonly FrozenQuestion[],
  size: number,
): Profile | ErasedProfile | null {
  const state = reader.below(ERASED + 1);
  if (state === SILENT) return null;
  if (state === ANSWERED) return questions.map((question) => readAnswer(reader, question));
  const fits = reader.bytes(size);
  if (fits.some((fit) => (fit & SCORE_BITS) > MAX_FIT)) throw reader.damaged("a fit is out of range");
  return { fits };
}

function readAnswer(reader: ByteReader, { optionCount }: FrozenQuestion): FrozenAnswer | null {
  const head = reader.below((MAX_IMPORTANCE + 1) << 3);
  if (head === 0) return null;
  return {
    choices: reader.below(1 << optionCount),
    accepts: head & HAS_ACCEPTS ? reader.below(1 << optionCount) : null,
    importance: head >> 3,
    dealBreaker: (head & IS_DEAL_BREAKER) !== 0,
  };
}
