import type { Command } from "commander";
import type { AllocationVerification } from "../library/allocation.js";
import type { Verification } from "../library/solution.js";
import { InputError } from "../solver/input-error.js";
import { addInstanceFlags, type InstanceFlags } from "./instance-flags.js";
import { readFileOrStdin, requireOneStdin } from "./read-file.js";
import { roomsOption } from "./rooms-flags.js";

type VerifyFlags = InstanceFlags & { json?: boolean; rooms?: string };

/** A trace makes a solution far larger than its instance. */
const MAX_SOLUTION_BYTES = 500 * 2 ** 20;

const EXAMPLES = `
Examples:
  stablemate verify survey.csv solution.json
  stablemate solve survey.csv --trace --json | stablemate verify survey.csv -
  stablemate verify survey.csv rooms.json --rooms 10x2,4x3
  stablemate verify audit-bundle.json

Give the flags that the file was solved with. Exits 0 if the solution holds, 1 if not, and 2 on bad input.`;

export function registerVerify(program: Command): void {
  const command = program
    .command("verify")
    .summary("check a solution without solving")
    .description(
      "Checks a matching, a proof that there is none, and a trace, with code apart from the solver's.",
    )
    .argument(
      "<file>",
      "the rankings, in any form that solve reads, or alone a run's audit bundle; - for standard input",
    )
    .argument("[solution]", "the output of solve --json; - for standard input")
    .option("--json", "print the verdict as JSON")
    .addOption(roomsOption());
  addInstanceFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(file: string, solutionFile: string | undefined, flags: VerifyFlags): Promise<void> {
  if (solutionFile === undefined && flags.rooms !== undefined) {
    throw new InputError("With --rooms, give the people's file and then the output of solve --json.");
  }
  if (solutionFile === undefined) return (await import("./verify-bundle.js")).verifyBundleFile(file, flags);
  requireOneStdin(file, solutionFile, flags.roster, flags.rooms);
  const { reportVerification } = await import("./report.js");
  const verdict = await (flags.rooms === undefined
    ? verifyPairs(file, solutionFile, flags)
    : verifyRooms(file, solutionFile, flags.rooms, flags));
  process.stdout.write(flags.json ? `${JSON.stringify(verdict)}\n` : reportVerification(verdict));
  if (!verdict.valid) process.exitCode = 1;
}

async function verifyPairs(file: string, solutionFile: string, flags: VerifyFlags): Promise<Verification> {
  const [{ verifyInstance }, { loadLists }] = await Promise.all([
    import("../library/verify.js"),
    import("./load-lists.js"),
  ]);
  const lists = await loadLists(file, flags);
  return verifyInstance(lists, await loadSolution(solutionFile, lists.names), {
    stability: flags.stability,
    unlisted: flags.unlisted,
  });
}

async function verifyRooms(
  file: string,
  solutionFile: string,
  rooms: string,
  flags: VerifyFlags,
): Promise<AllocationVerification> {
  const [{ verifyIndexedAllocation }, { loadRooms }] = await Promise.all([
    import("../library/verify-allocation.js"),
    import("./load-rooms.js"),
  ]);
  const loaded = await loadRooms(file, rooms, flags);
  return verifyIndexedAllocation(loaded, await loadSolution(solutionFile, loaded.names));
}

async function loadSolution(path: string, names: readonly string[]): Promise<unknown> {
  const [{ decodeText }, { Problems }] = await Promise.all([
    import("../formats/bytes/decode-text.js"),
    import("../formats/problems.js"),
  ]);
  const bytes = await readFileOrStdin(path, MAX_SOLUTION_BYTES);
  try {
    // A shell's ">" or an editor may have saved it in another encoding or Unicode form.
    const text = await decodeText(bytes, undefined, new Problems());
    const composed = names.every((name) => name === name.normalize());
    return JSON.parse(composed ? text.normalize() : text);
  } catch {
    throw new InputError(
      `The solution ${path === "-" ? "on standard input" : path} is not JSON. Make it with solve --json.`,
    );
  }
}
