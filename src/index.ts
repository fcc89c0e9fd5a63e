export type { AllocateOptions, Score } from "./allocator/types.js";
export { allocate } from "./library/allocate.js";
export type { Allocation, AllocationInstance, AllocationVerification, Unit } from "./library/allocation.js";
export type { InstanceInput } from "./library/index-instance.js";
export type {
  Fallback,
  Matching,
  Pair,
  Solution,
  SolveOptions,
  Trace,
  Verification,
} from "./library/solution.js";
export { solve } from "./library/solve.js";
export { stableMatchings } from "./library/stable-matchings.js";
export { verify } from "./library/verify.js";
export { verifyAllocation } from "./library/verify-allocation.js";
export { InputError } from "./solver/input-error.js";
export { type IndexedSolution, solveIndexed } from "./solver/solve-indexed.js";
export type {
  Core,
  IndexedLists,
  Instance,
  Name,
  Objective,
  Outcome,
  Progress,
  Proof,
  Rules,
  Stability,
  Unlisted,
} from "./solver/types.js";
