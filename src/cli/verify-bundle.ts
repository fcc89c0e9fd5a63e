import { counted } from "../formats/problems.js";
import { MAX_BUNDLE_BYTES } from "../formats/run/bundle.js";
import { type BundleCheck, type PoolCheck, verifyBundle } from "../formats/run/verify-bundle.js";
import { InputError } from "../solver/input-error.js";
import { readFileOrStdin } from "./read-file.js";

/** `stablemate verify BUNDLE`. */
export async function verifyBundleFile(path: string, flags: { json?: boolean }): Promise<void> {
  const bytes = await readFileOrStdin(path, MAX_BUNDLE_BYTES);
  let check: BundleCheck;
  try {
    check = verifyBundle(bytes);
  } catch (error) {
    if (!(error instanceof InputError) || !error.message.startsWith("This is not")) throw error;
    throw new InputError(
      `${error.message} To check rankings, give the solution too: stablemate verify FILE SOLUTION.`,
    );
  }
  process.stdout.write(`${flags.json ? JSON.stringify(check) : report(check)}\n`);
  if (!check.valid) process.exitCode = 1;
}

function reportPool({
  name,
  kind,
  units,
  outcome,
  rooms,
  unmatched,
  blockingPairCount,
  cores = [],
  problems,
  unchecked,
}: PoolCheck): string[] {
  const facts = [
    outcome,
    units ? counted(units.length, "unit") : counted(rooms.length, "room"),
    `${unmatched.length} without a ${units ? "bed" : "roommate"}`,
    ...(units && rooms.length === 0 && blockingPairCount === 0
      ? []
      : [counted(blockingPairCount, "blocking pair")]),
    ...(cores.length > 0 ? [counted(cores.length, "core")] : []),
  ];
  return [
    "",
    `${name || "Pool"}${kind ? `, ${kind}` : ""}: ${problems.length > 0 ? "claims " : ""}${facts.join(", ")}`,
    ...problems.map((problem) => `  Wrong: ${problem}`),
    ...unchecked.map((claim) => `  Not checked: ${claim}`),
  ];
}

function report({ valid, runId, sha256, problems, unchecked, pools }: BundleCheck): string {
  const lines = [
    `The audit bundle of run ${runId} ${valid ? "holds" : "does not hold"}.`,
    `Checksum: ${sha256}`,
    ...problems.map((problem) => `Wrong: ${problem}`),
    ...unchecked.map((claim) => `Not checked: ${claim}`),
    ...pools.flatMap(reportPool),
  ];
  // Names come from the file, and must not be able to rewrite the verdict on the terminal.
  return lines.map((line) => line.replace(/\p{Cc}/gu, " ")).join("\n");
}
