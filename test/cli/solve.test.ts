import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";

const surveys = "test/formats/fixtures/surveys";
const run = (args, input = "") =>
  spawnSync(process.execPath, ["dist/cli/main.js", ...args], { input, encoding: "utf8" });
const rooms = [
  ["Ada Müller", "Finn O'Neill"],
  ["Ben Okafor", "Hana Sato"],
  ["Chloé Martin", "Eva van Dijk"],
  ["Dev Patel", "Gia Núñez"],
];

describe("solve", () => {
  it("prints the rooms, with warnings kept out of standard output", () => {
    const { status, stdout, stderr } = run(["solve", `${surveys}/google-forms-choices.csv`]);
    expect(status).toBe(0);
    expect(stdout).toContain(rooms.map((room) => `  ${room.join(" + ")}`).join("\n"));
    expect(stdout).not.toContain("warning");
    expect(stderr).toMatch(/^Read 8 people, 45 wishes\.\nwarning: .*appears 2 times/);
  });

  it("explains an odd ring, shows the trace and still exits 0", () => {
    const { status, stdout } = run(["solve", "-", "--trace"], "K: L M N\nL: M K N\nM: K L N\nN: K L M");
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /No stable matching.*K → L → M → K.*Rooms \(fallback\).*Blocking pairs.*K proposes to L/s,
    );
  });

  it("streams plain lists past the limit of other files, and names the line that stops it", () => {
    const padding = `// ${"-".repeat(2 ** 20)}\n`.repeat(51);
    expect(run(["solve", "-"], `Ann: Bo\n${padding}Bo: Ann`).stdout).toContain("Ann + Bo");
    const { status, stderr } = run(["solve", "-"], `Ann: Bo\n${padding}Bo: Ann Cy`);
    expect(status).toBe(2);
    expect(stderr).toMatch(/limit of 50 MB.*line 53: "Cy", in the list of "Bo", is not a participant/);
  });

  it("names an early fault in a large text on standard input", () => {
    const { stderr } = run(["solve", "-"], `Ann: Bo\nBo Ann\n${`// ${"-".repeat(2 ** 20)}\n`.repeat(51)}`);
    expect(stderr).toMatch(/limit of 50 MB.*line 2: it does not start with one name and a colon/);
  });

  it("hands its flags to the reader and the solver", () => {
    const flags = ["--json", "--admit-unknown", "--column", "Hall=pool", "--trace"];
    const solution = JSON.parse(
      run(["solve", "-", ...flags], "Name,Hall,Choice 1,Choice 2\nAl,N,Cy,Bo\nBo,N,Al,Zoe\nCy,S,Al,").stdout,
    );
    expect(solution.matching).toMatchObject({ pairs: [["Al", "Bo"]], unmatched: ["Cy", "Zoe"] });
    expect(solution.trace.phase1[0]).toEqual({ type: "PROPOSE", from: "Al", to: "Bo" });
    expect(solution.warnings.join()).toContain("another pool");
  });

  it("counts, lists and picks among stable matchings", () => {
    // Two As and two Bs whose wishes cross: one stable matching for each side.
    const flags = ["--json", "--count", "--all", "--limit", "1", "--pairs", "--objective", "egalitarian"];
    const solution = JSON.parse(
      run(["solve", "-", ...flags], "A1: B1 B2\nA2: B2 B1\nB1: A2 A1\nB2: A1 A2").stdout,
    );
    expect(solution).toMatchObject({
      count: "2",
      matchings: { length: 1 },
      truncated: true,
      stablePairs: { length: 4 },
      matching: { cost: 6 },
    });
  });

  it.each([
    [["solve", "missing.csv"], "no such file"],
    [["solve", "-"], '"2", in the list of "0"'],
    [["solve", "-", "--objective", "best"], "egalitarian"],
    [["solve", "-", "--column", "A=boss"], "COLUMN=ROLE"],
    [["solve", "-", "--jsn"], "--json"],
    [["verify", `${surveys}/plain.csv`, "-"], "not JSON"],
  ])("exits 2 with one line for %j", (args, reason) => {
    const { status, stdout, stderr } = run(args, "0: 1 2\n1: 0");
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr.trimEnd().split("\n")).toEqual([expect.stringContaining(reason)]);
  });

  it("stays quiet when the reader of its output leaves", () => {
    const input = Array.from({ length: 20_000 }, (_, i) => `${i}: ${i ^ 1}`).join("\n");
    const command = `"${process.execPath}" dist/cli/main.js solve - | head -c 3`;
    expect(spawnSync("sh", ["-c", command], { input, encoding: "utf8" })).toMatchObject({
      stdout: "The",
      stderr: "",
    });
  });
});

describe("verify", () => {
  it("accepts what solve printed, from another file of the same rankings", () => {
    const { stdout } = run(["solve", `${surveys}/microsoft-forms.xlsx`, "--json", "--trace"]);
    expect(JSON.parse(stdout).matching.pairs).toEqual(rooms);
    expect(run(["verify", `${surveys}/typed.txt`, "-"], stdout)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("The solution holds."),
    });
  });

  it.each([
    ["Windows-1252", (text) => Buffer.from(text, "latin1")],
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["decomposed letters", (text) => text.normalize("NFD")],
  ])("accepts a solution that was saved in %s", (_, save) => {
    const solution = save(JSON.stringify({ matching: { pairs: rooms } }));
    expect(run(["verify", `${surveys}/plain.csv`, "-"], solution).status).toBe(0);
  });

  it("says that it has not checked a claim to be the fairest", () => {
    const file = `${surveys}/plain.csv`;
    const { stdout } = run(["solve", file, "--json", "--objective", "egalitarian"]);
    expect(run(["verify", file, "-"], stdout).stdout).toMatch(
      /Not checked.*optimal for the objective egalitarian/s,
    );
  });

  it("exits 1 and names the blocking pair", () => {
    const solution = JSON.stringify({ outcome: "STABLE", matching: { pairs: rooms.slice(1) } });
    expect(run(["verify", `${surveys}/plain.csv`, "-"], solution)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("Ada Müller + Finn O'Neill"),
    });
  });
});
