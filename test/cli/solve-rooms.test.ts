import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { runCommand } from "../support/command.js";

const folder = mkdtempSync(join(tmpdir(), "stablemate-rooms-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const allocate = async (...args) => JSON.parse((await runCommand(["solve", ...args, "--json"])).output);

describe("solve --rooms", () => {
  it("has the same tools for the people, the roster and the rooms, and says what it read", async () => {
    const roster = file("class.csv", "Ann Roe,w\nBo Lind,w\nCy Marsh,m\nDi Noor,m\nEd Quill,m");
    const wishes = file("wishes.csv", "Name,Zorp\nAnn Roe,?!\nCy Marsh,Di Noor");
    const rooms = file("hostel.csv", "1,doble,1,Girls\n2,doble,0,Boys\n3,doble,0,Boys");
    const flags = [
      ...["--column", "Zorp=choice", "--cell", "B2=Bo Lind", "--roster", roster, "--rooms", rooms],
      ...["--roster-header-row", "0", "--roster-column", "B=pool", "--roster-skip-rows", "5"],
      ...["--roster-value", "B:w=Girls", "--roster-value", "B:m=Boys"],
      ...["--rooms-header-row", "0", "--rooms-skip-rows", "3", "--rooms-value", "B:doble=2"],
      ...["A=unit", "B=beds", "C=beds", "D=pool"].flatMap((role) => ["--rooms-column", role]),
    ];
    expect(await allocate(wishes, ...flags)).toMatchObject({
      read: { people: 4, units: 2, beds: 5 },
      rooms: [
        { unit: "1", members: ["Ann Roe", "Bo Lind"] },
        { unit: "2", members: ["Cy Marsh", "Di Noor"] },
      ],
    });
    const { errors } = await runCommand(["solve", wishes, ...flags]);
    expect(errors).toMatch(/^Read 4 people in 2 pools, 2 wishes; 2 rooms with 5 beds\.$/m);
  });

  it("houses the example, writes its rooms, and verify holds it to the same rooms", async () => {
    const out = join(folder, "rooms.csv");
    const allocation = await allocate("examples/trip.csv", "--rooms", "10x2,4x3", "--out", out);
    expect(allocation).toMatchObject({ score: { housed: 31 }, warnings: [] });
    expect(readFileSync(out, "utf8").match(/^Room \d+,/gm)).toHaveLength(31);
    const saved = file("rooms.json", JSON.stringify(allocation));
    const verify = (rooms) => runCommand(["verify", "examples/trip.csv", saved, "--rooms", rooms]);
    expect(await verify("10 doubles, 4 triples")).toMatchObject({ code: 0 });
    expect(await verify("14x2")).toMatchObject({
      code: 1,
      output: expect.stringContaining("which has 2 beds"),
    });
  });

  it("takes groups, needs and pools from a roster, and units from an inventory", async () => {
    const roster = file(
      "roster.csv",
      "Name,Pool,Group,Needs\nAnn,Women,g1,\nBea,women,G1,Step free\nCat,Women,,\nDov,Men,,\nEli,Men,,none\n",
    );
    const survey = file("survey.csv", "Name,Choice 1\nAnn,Cat\nCat,Ann\n");
    const rooms = file(
      "units.csv",
      "Hall,Room,Beds,Pool,Step-free\nElm,1,2,WOMEN,no\nElm,2,2,,yes\nElm,3,1,men,no\n",
    );
    const { output } = await runCommand(["solve", survey, "--roster", roster, "--rooms", rooms]);
    expect(output).toContain("Elm 1: Cat\n  Elm 2: Ann + Bea\n");
    expect(output).toMatch(
      /Without a bed:\n {2}(Dov|Eli): Every free bed is in a unit that is for another pool/,
    );
    expect(output).toContain('Ann: Cat is in Elm 1, which lacks "step-free".');
  });

  it("reads the library's instance from JSON", async () => {
    const instance = file(
      "instance.json",
      JSON.stringify({
        preferences: { A: ["B"], B: ["A"], C: [], D: [] },
        units: [
          { name: "X", beds: 2 },
          { name: "Y", beds: 2, tags: ["t"] },
        ],
        groups: [["A", "C"]],
        needs: { A: ["t"] },
        affinity: [["B", "D", 7]],
      }),
    );
    expect(await allocate(instance, "--rooms", instance)).toMatchObject({
      rooms: [{ members: ["B", "D"] }, { members: ["A", "C"] }],
      score: { affinity: 7 },
      warnings: [],
    });
  });

  it("matches strangers by their answers", async () => {
    const rows = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"].map(
      (name, at) => `${name},${at % 2 ? "Early" : "Late"}`,
    );
    const form = file("form.csv", ["Name,When do you go to bed?", ...rows].join("\n"));
    const { rooms } = await allocate(form, "--rooms", "2x3", "--column", "B=answer");
    expect(rooms.map(({ members }) => members.join()).sort()).toEqual(["Ann,Cy,Ed", "Bo,Di,Flo"]);
  });

  it.each([
    [["--rooms", "lots"], '"lots" is not a number of units'],
    [["--rooms", "absent.csv"], "Cannot read absent.csv"],
    [["--rooms", "16x2", "--trace"], "cannot be used with"],
    [["--effort", "2"], "only with --rooms"],
  ])("refuses %j", async (flags, message) => {
    expect(await runCommand(["solve", "examples/trip.csv", ...flags])).toMatchObject({
      code: 2,
      errors: expect.stringContaining(message),
    });
  });
});
