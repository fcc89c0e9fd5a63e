import { existsSync, readdirSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { writeXlsx } from "../../src/formats/write-table.js";
import { bytes, cohort, lists, read, survey } from "./files.js";

const surveys = readdirSync(new URL("fixtures/surveys", import.meta.url));

describe("the sample surveys", () => {
  it.each(surveys)("reads %s as the cohort's rankings, in the order of first rows", async (name) => {
    expect((await read(survey(name))).instance).toEqual({ preferences: cohort, people: Object.keys(cohort) });
  });

  it.each([
    ["prefixed tags", (xml) => xml.replace(/<(\/?)(?=[a-z])/g, "<$1x:").replace(" xmlns=", " xmlns:x=")],
    ["no cell addresses", (xml) => xml.replace(/ r="[A-Z]*\d+"/g, "")],
  ])("reads a workbook with %s, as some programs write", async (_, rewrite) => {
    const parts = unzipSync(survey("microsoft-forms.xlsx"));
    for (const name of Object.keys(parts).filter((name) => /^xl\/.*\.xml$/.test(name)))
      parts[name] = strToU8(rewrite(strFromU8(parts[name])));
    expect(await lists(zipSync(parts))).toEqual(cohort);
  });

  const resaves = {
    "with semicolons in Windows-1252": (rows) =>
      iconv.encode(
        stringify(rows, { delimiter: ";", record_delimiter: "windows", quoted_match: "\n" }),
        "cp1252",
      ),
    "as Excel's Unicode text": (rows) =>
      iconv.encode(stringify(rows, { delimiter: "\t" }), "utf-16le", { addBOM: true }),
    "on an old Mac": (rows) =>
      iconv.encode(stringify(rows, { record_delimiter: "mac", quoted_match: "\n" }), "macintosh"),
    "with every cell quoted and a sep line": (rows) =>
      `sep=|\n${stringify(rows, { delimiter: "|", quoted: true })}`,
    "in decomposed Unicode": (rows) => stringify(rows).normalize("NFD"),
    "under a title, with empty rows": (rows) =>
      stringify([
        ["Roommates, autumn"],
        ["Exported", "2026-08-20"],
        [],
        ...rows.flatMap((row) => [row, [""]]),
      ]),
    "with its columns reversed": (rows) => stringify(rows.map((row) => row.toReversed())),
    "with empty columns on the left": (rows) => stringify(rows.map((row) => ["", "", ...row])),
    "with a data frame's index": (rows) => stringify(rows.map((row, i) => [i === 0 ? "" : i - 1, ...row])),
    "as a workbook": ([header, ...rows]) => writeXlsx({ header, rows }),
  };
  describe.each(surveys.filter((name) => name.endsWith(".csv") && name !== "excel-german.csv"))(
    "%s",
    (name) => {
      it.each(Object.keys(resaves))("reads the same when saved %s", async (way) => {
        expect(await lists(await resaves[way](parse(survey(name), { bom: true })))).toEqual(cohort);
      });
    },
  );
});

const instances = "../shared/data/instances";
it.skipIf(!existsSync(instances))("reads every published instance as it is written", async () => {
  for (const name of readdirSync(instances)) {
    const file = readFileSync(`${instances}/${name}`);
    const written = Object.entries(JSON.parse(file.toString()).preferences).map(([person, list]) => [
      person,
      list.map((tier) => ([tier].flat().length > 1 ? tier.map(String) : String(tier))),
    ]);
    expect(await lists(file)).toEqual(Object.fromEntries(written));
  }
});

describe("other solvers' forms", () => {
  const numbers = { 1: ["2", "3", "4"], 2: ["3", "1"], 3: ["1", "2", "4"], 4: ["1", "2", "3"] };
  const letters = { A: ["B", "C"], B: ["C", "A"], C: ["A", "B"] };
  it.each([
    ["a textbook", "1 : 2 3 4\n2 : 3 1\n3 : 1 2 4\n4 : 1 2 3\n", numbers],
    ["Prosser's", "// four people\n4\n2 3 4\n3 1 // short\n1 2 4\n1 2 3\n", numbers],
    ["a count and numbered lines", "4\n1 2 3 4\n2 3 1\n3 1 2 4\n4 1 2 3", numbers],
    ["numbered lines", "1 2 3 4\n2 3 1\n3 1 2 4\n4 1 2 3", numbers],
    ["numbered lines with commas", "1,2,3,4\n2,3,1\n3,1,2,4\n4,1,2,3", numbers],
    ["numbered lines under headings", "id,1,2,3\n1,2,3,4\n2,3,1\n3,1,2,4\n4,1,2,3", numbers],
    ["a numbered grid", ",1,2,3,4\n1,,1,2,3\n2,2,,1,\n3,1,2,,3\n4,1,2,3,", numbers],
    [
      "numbered pairs",
      "student,roommate,rank\n1,2,1\n1,3,2\n2,1,1\n3,1,1",
      { 1: ["2", "3"], 2: ["1"], 3: ["1"] },
    ],
    ["a matrix with a column a person", "2 3 1 1\n3 1 2 2\n4 NA 4 3", numbers],
    ["R's write.csv", '"","V1","V2","V3","V4"\n"1",2,3,1,1\n"2",3,1,2,2\n"3",4,NA,4,3\n', numbers],
    [
      "R's print",
      "     [,1] [,2] [,3] [,4]\n[1,]    2    3    1    1\n[2,]    3    1    2    2\n[3,]    4   NA    4    3",
      numbers,
    ],
    ["a matrix of names", "A,B,C\nB,C,A\nC,A,NA", { ...letters, C: ["A"] }],
    ["one line", "A:(B,C), B:(C,A), C:(A,B)", letters],
    ["square brackets", "A: [B, C]\nB: [C, A]\nC: [A, B]", letters],
    ["bullets under a title", "Preferences:\nA:\n - B\n - C\nB:\n 1. C\n 2. A\nC: A, B", letters],
    ["a matrix under a title", "Rankings\n\n2,3,1,1,\n3,1,2,2,\n4,NA,4,3,", numbers],
    ["spaces alone", "A B C\nB C A\nC A B", letters],
    ["arrows", "A -> B > C\nB -> C > A\nC -> A > B", letters],
    ["Python's matching", JSON.stringify(letters), letters],
    ["MatchingTools", JSON.stringify({ student_prefs: [letters] }), letters],
    [
      "JSON records",
      JSON.stringify(Object.entries(letters).map(([name, choices]) => ({ name, choices }))),
      letters,
    ],
    [
      "ties and blank lists",
      "4\n{2,3} 4\n\n(1 4)\n\n",
      { 1: [["2", "3"], "4"], 2: [], 3: [["1", "4"]], 4: [] },
    ],
    [
      "ties between names",
      "Al: (Bo, Cy), Di\nBo: Al = Cy\nCy:\nDi:",
      { Al: [["Bo", "Cy"], "Di"], Bo: [["Al", "Cy"]], Cy: [], Di: [] },
    ],
    ["people told apart by case", "a: A b\nA: b a\nb: a", { a: ["A", "b"], A: ["b", "a"], b: ["a"] }],
    ["one person", "K:", { K: [] }],
    ["nobody", "{}", {}],
  ])("reads %s", async (_, text, expected) => {
    expect(await lists(text)).toEqual(expected);
  });

  it("states the order of people whose names are numbers", async () => {
    expect((await read("3: 1\n1: 3 2\n2: 1")).instance.people).toEqual(["3", "1", "2"]);
  });

  it("keeps an instance's pair rules", async () => {
    const instance = {
      preferences: letters,
      people: ["C", "A", "B"],
      excluded: [["A", "B"]],
      forbidden: [["A", "C"]],
      locked: [["B", "C"]],
    };
    expect((await read(JSON.stringify(instance))).instance).toEqual(instance);
  });

  it("takes JSON names exactly as they are written", async () => {
    const preferences = JSON.parse(
      '{"ann":["Ann","__proto__"],"Ann":["ann","01"],"__proto__":["1"],"1":["01"],"01":["Ann"]}',
    );
    expect(Object.entries(await lists(JSON.stringify(preferences)))).toEqual(Object.entries(preferences));
  });

  it("drops a person's own name and a repeat, with a notice each", async () => {
    const { instance, notices } = await read("K: K L L\nL: K");
    expect(instance.preferences).toEqual({ K: ["L"], L: ["K"] });
    expect(notices).toEqual([expect.stringContaining("own list"), expect.stringContaining("more than once")]);
  });

  it("says so when round brackets are not read as ties", async () => {
    const { instance, notices } = await read("1: (2,3)\n2: (1,3)\n3: (1,2)");
    expect([instance.preferences[1], notices]).toEqual([["2", "3"], [expect.stringContaining("{braces}")]]);
    const tied = await read("1: {2,3}\n2: {1,3}\n3: {1,2}");
    expect([tied.instance.preferences[1], tied.notices]).toEqual([[["2", "3"]], []]);
  });

  it("tells of a JSON key that appears twice", async () => {
    expect((await read('{"A":["B"],"B":["A"],"A":[]}')).notices).toEqual([
      '"A" has more than one list. The last counts.',
    ]);
  });

  it.each([
    ["0: 1 2\n1: 0", /Line 1: "2", in the list of "0", is not a participant/],
    ['{"A": ["B"],\n "B": ["A"]\n "C": []}', /not valid JSON at line 3/],
    ['{"A": "B"}', /list of "A" must be an array/],
    ['{"preferences": {"A": []}, "locked": [["A", "Z"]]}', /"Z", in "locked"/],
    ["A: B\nB A\nC: A\nD: A", /Line 2: "B A" has no colon/],
    ["5\n2\n1", /count says 5/],
    ["4\n2 3 4\n1 3 x\n1 2 4\n1 2 3", /Line 3: "x", in the list of "2"/],
    ["1: {2,3\n2: 1\n3: 1", /Line 1: "\{2".*bracket is never closed/],
    ["1: 2 3)\n2: 1\n3: 1", /Line 1: "3\)".*bracket was never opened/],
    ["2,3,4\n1,3,9\n1,2,4\n1,2,3", /Line 2: .*a row a person.*holds 9, which is nobody's number/],
    ["2 3 4\n1 3 4\n1 2 2\n1 2 3", /Line 3: .*a row a person.*holds 2 twice/],
    ["2 1 1 1\n3 3 2 2\n4 4 3 3", /Column C: .*a column a person.*holds its own number, 3/],
    ["V1,V2,V3,V4\n2,1,1,1\n3,3,2,2\n4", /Line 4: a matrix has one number, or NA, in each/],
    ['name,choice\nAl,Bo\n"Bo,Al\nCy,Al', /Row 3: a quotation mark is never closed/],
    ["name,email\nAl,al@example.edu\nBo,bo@example.edu", /No rankings were found/],
    [" \n", /empty/],
  ])("refuses %j and says why", async (text, reason) => {
    await expect(read(text)).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(reason),
    });
  });
});

describe("people who never answered", () => {
  const file = "Name,Choice 1,Choice 2\nAda Müller,Zoe Quinn,Ben Okafor\nBen Okafor,Ada Müller,zoe quinn";
  const expected = {
    "Ada Müller": ["Zoe Quinn", "Ben Okafor"],
    "Ben Okafor": ["Ada Müller", "Zoe Quinn"],
    "Zoe Quinn": [],
  };

  it("are an error that gives both ways forward", async () => {
    await expect(read(file)).rejects.toThrow(
      /Row 2, column B "Choice 1": "Zoe Quinn".*--roster FILE.*--admit-unknown/,
    );
  });

  it("can be admitted with an empty list", async () => {
    expect(await lists(file, { admitUnknown: true })).toEqual(expected);
  });

  it("take part if they are on the roster, named or not", async () => {
    const roster = bytes("Yan Li\nZoe Quinn\nBen Okafor\nAda Müller\n");
    expect(await lists(file, { roster })).toEqual({ ...expected, "Yan Li": [] });
  });
});

describe("an office's own sheet", () => {
  const file =
    "Name,Category,Choice1,Choice2,Avoid1,Avoid2\nAl,North,Cy,Bo,,\nBo,North,Al,,Di,\nCy,South,Al,,,\nDi,South,,,,";
  const mapping = [{ column: "Category", role: "POOL" }];

  it("turns avoid columns into excluded pairs, and offers the category as pools", async () => {
    const { instance, notices } = await read(file);
    expect(instance).toMatchObject({
      preferences: { Al: ["Cy", "Bo"], Bo: ["Al"] },
      excluded: [["Bo", "Di"]],
    });
    expect(notices).toEqual([expect.stringMatching(/Category.*pool/)]);
  });

  it("drops choices across pools", async () => {
    expect(await lists(file, { mapping })).toEqual({ Al: ["Bo"], Bo: ["Al"], Cy: [], Di: [] });
  });

  it("excludes every pair across pools when unlisted people are acceptable", async () => {
    const { excluded } = (await read(file, { mapping, unlisted: "last" })).instance;
    expect(new Set(excluded.map(String))).toEqual(new Set(["Al,Cy", "Al,Di", "Bo,Cy", "Bo,Di"]));
  });
});

it("keeps apart those whom the roster says to, whether or not they answered", async () => {
  const roster = bytes("Name,Avoid\nDi Egan,Cy Diaz\nCy Diaz,\nBo Chen,Ann Lee\nAnn Lee,");
  const { instance } = await read("Name,Choice 1\nAnn Lee,Bo Chen\nBo Chen,Ann Lee", { roster });
  expect(instance.excluded).toEqual([
    ["Di Egan", "Cy Diaz"],
    ["Bo Chen", "Ann Lee"],
  ]);
});
