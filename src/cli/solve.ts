import { type Command, InvalidArgumentError, Option } from "commander";
import type { SolveOptions } from "../library/solution.js";
import { InputError } from "../solver/input-error.js";
import { addInstanceFlags, type InstanceFlags } from "./instance-flags.js";
import { isSameFile } from "./read-file.js";
import { addRoomsFlags } from "./rooms-flags.js";
import { wholeNumber } from "./table-flags.js";

export type SolveFlags = InstanceFlags &
  Omit<SolveOptions, "onProgress"> & { json?: boolean; out?: string; rooms?: string; effort?: number };

const EXAMPLES = `
Examples:
  stablemate solve survey.xlsx
  stablemate solve survey.csv --roster students.csv --unlisted last
  stablemate solve form.csv --roster students.csv --fit --skip-unknown --out rooms.xlsx
  stablemate solve survey.csv --rooms 10x2,4x3 --out rooms.xlsx
  stablemate solve sheet.csv --column "Building=pool" --column "F=avoid"
  stablemate solve trip.xlsx --sheet "*" --rooms hostel.csv --rooms-value "Status:Belegt=no"
  stablemate solve lists.json --objective egalitarian --json > solution.json
  printf 'Ann: Bo Cy\\nBo: Ann\\nCy: Ann\\n' | stablemate solve - --trace

Any answer exits 0, also "no stable matching". Bad input exits 2, and so does a question about the file.`;

function tablePath(path: string): string {
  if (!/\.(xlsx|csv)$/i.test(path)) throw new InvalidArgumentError("It must end in .xlsx or .csv.");
  return path;
}

export function registerSolve(program: Command): void {
  const command = program
    .command("solve")
    .summary("match the people in a file, with no server")
    .description(
      "Finds a stable matching, or else says why there is none and gives the rooms with the fewest blocking pairs.",
    )
    .argument("<file>", "rankings as CSV, TSV, XLSX, JSON or text; - for standard input")
    .option("--json", "print the solution as JSON")
    .option("--out <file>", "also write the rooms to a .xlsx or .csv file", tablePath)
    .addOption(
      new Option("--objective <goal>", "which stable matching to pick (default: any)").choices([
        "any",
        "egalitarian",
        "min-regret",
        "rank-maximal",
      ]),
    )
    .option("--seed <number>", "seed of the lottery that breaks ties", wholeNumber)
    .option("--trace", "show the proposals, the phase-1 table and the rotations")
    .option("--count", "count the stable matchings")
    .option("--all", "list the stable matchings")
    .option("--limit <number>", "the most matchings that --all lists (default: 1000)", wholeNumber)
    .option("--pairs", "list the pairs that occur in any stable matching");
  addInstanceFlags(addRoomsFlags(command)).addHelpText("after", EXAMPLES).action(run);
}

async function run(file: string, flags: SolveFlags): Promise<void> {
  const { out, roster, rooms } = flags;
  if (out && [file, roster, rooms].some((input) => input && isSameFile(input, out)))
    throw new InputError(`Cannot write ${out}: it is one of the files to read. Give --out another name.`);
  if (flags.rooms !== undefined)
    return (await import("./solve-rooms.js")).solveRooms(file, flags.rooms, flags);
  if (flags.effort !== undefined) throw new InputError("--effort applies only with --rooms.");
  await (await import("./solve-pairs.js")).solvePairs(file, flags);
}
