import { describe, expect, it } from "vitest";
import { planInventory } from "../../../src/formats/inventory/plan-inventory.js";
import { parseUnitList } from "../../../src/formats/inventory/unit-list.js";
import { writeXlsx } from "../../../src/formats/write-table.js";

const plan = (text, answers = {}) =>
  planInventory(Buffer.from(text.replaceAll("|", "\n")), {
    answers: Object.entries(answers).map(([key, value]) => ({ key, value })),
  });
const brief = ({ units, problems }) =>
  problems[0]?.severity === "ERROR"
    ? problems[0].message
    : units
        .map(({ building, name, beds, offline }) =>
          `${building ?? ""} ${name}:${offline ? "off" : beds}`.trim(),
        )
        .join(", ");

describe("an inventory file", () => {
  it.each([
    ["Building,Room,Beds|Elm,101,3|Elm,102,2|Oak,101,1"],
    ["Building,Room,Beds|Elm,101.0,3.0|Elm,102.0,2.0|Oak,101.0,1.0"],
    ["building,room,bed|Elm,101,A|Elm,101,B|Elm,102,A|Elm,101,C|Elm,102,B|Oak,101,A"],
    ["Hall,Room No.,Bed,Capacity|Elm,101,1,3|Elm,101,2,3|Elm,101,3,3|Elm,102,1,2|Elm,102,2,2|Oak,101,1,1"],
    ["Building,Room,Bed|Elm,101,A|,,B|,,C|,102,A|,,B|Oak,101,A"],
    ["Autumn rooms||Haus;Zimmer;Betten|Elm;101;3,0|Elm;102;2|Oak;101;1|Gesamt;;6"],
    ["Building,Floor,Room,Room Type|Elm,1,101,Triple|Elm,1,102,Double room|Oak,1,101,Single"],
    ["Building,Room,Beds|Elm,101,3|Elm,102,2|Building,Room,Beds|Oak,101,1"],
  ])("is read from %s", async (text) => {
    expect(brief(await plan(text))).toBe("Elm 101:3, Elm 102:2, Oak 101:1");
  });

  it("keeps a name that ends in .0 beside others with a point", async () => {
    expect(brief(await plan("Room,Beds|1.0,2|1.1,2"))).toBe("1.0:2, 1.1:2");
  });

  it("has one error for a unit of unknown status, however many beds it has", async () => {
    expect((await plan("Room,Beds,Status|1,4,Painting|2,4,Open")).errorCount).toBe(1);
  });

  const COUNTED = "Double 1:2, Double 2:2, Triple 1:3";
  it.each([
    ["Room Type,Quantity|Double,2|Triple,1|Quad,0|Total,3", COUNTED],
    ["Room,Qty|Double,2.0|Triple,1", COUNTED],
    ["Beds,Number of rooms|2,1|3,1|2,1", "Double 1:2, Triple 1:3, Double 2:2"],
    ["Room Type,Quantity,Beds|Double,2,2|Triple,1,3", COUNTED],
    ["Room Type,Quantity,Total beds|Double,2,4|Triple,1,3", COUNTED],
    ["Description,Count|Twin en suite,1|4-person flat,1", "Twin en suite 1:2, 4-person flat 1:4"],
    [
      "Building,Room Type,Quantity,Beds|Elm,Loft,2,3|,Studio,1,1|Oak,Loft,1,3",
      "Elm Loft 1:3, Elm Loft 2:3, Elm Studio 1:1, Oak Loft 1:3",
    ],
    ["Bed space|101-A|101-B|102-A|103", "101:2, 102:1, 103:1"],
    ["Hall,Bed,Type|Elm,101A,Double|Elm,101B,Double|Oak,101A,Single", "Elm 101:2, Oak 101:1"],
  ])("that names no rooms is read from %s, and says how", async (text, units) => {
    const read = await plan(text);
    expect(brief(read)).toBe(units);
    expect(read.readings[0]).toMatchObject({ key: "unit", certainty: "ASSUMED" });
  });

  it.each([
    ["Room Type,We have|Double,2|Triple,1", "unit", "quantity:we-have", COUNTED],
    ["Rooms,Type|2,Double|1,Triple", "unit", "quantity:rooms", COUNTED],
    ["Room Type,Beds|Double,4|Triple,3", "unit", "all-beds:beds", COUNTED],
    ["Type,Quantity|Studio,2", "unit-beds:studio", "1", "Studio 1:1, Studio 2:1"],
    ["Type,Quantity|Double bed studio,1", "unit-beds:double-bed-studio", "1", "Double bed studio 1:1"],
    ["Type,Quantity,Beds|Loft,2,6", "counts:beds", "row", "Loft 1:3, Loft 2:3"],
    ["Type,Quantity,Beds|Loft,2,6", "counts:beds", "unit", "Loft 1:6, Loft 2:6"],
    ["Bed|101-1|101-2|102-1", "unit", "spaces:bed", "101:2, 102:1"],
    ["101-A|101-B|102-A", "unit", "spaces:a", "101:2, 102:1"],
    ["Room|101-A|101-B|102-A", "beds", "spaces", "101:2, 102:1"],
    ["Room,Type|101-A,Double|101-B,Double", "beds", "spaces", "101:2"],
  ])("that could add or merge beds asks about %s", async (text, key, value, units) => {
    const { readings } = await plan(text);
    const asked = readings.find((reading) => reading.certainty === "OPEN");
    expect([asked?.key, asked?.answers.map((answer) => answer.value)]).toEqual([
      key,
      expect.arrayContaining([value]),
    ]);
    expect(brief(await plan(text, { [key]: value }))).toBe(units);
  });

  it("keeps the labels of bed spaces, and the pools and thousands of counted rows", async () => {
    expect((await plan("Space|2.14 Bed A|2.14 Bed B")).units).toMatchObject([
      { name: "2.14", bedLabels: ["A", "B"] },
    ]);
    const { units } = await plan('Type,Pool,Quantity|Double,Women,"1,200"|Double,Men,1');
    expect(units.slice(1199)).toMatchObject([
      { name: "Double 1200", kind: "Double", pool: "Women" },
      { name: "Double 1201", kind: "Double", pool: "Men" },
    ]);
  });

  it.each([
    ["Type,Quantity|Double,2|Triple,1|Quad,some", /Row 4.*"some" is no count/],
    ["Type,Quantity|Double,999999999", /more than 100,000 units/],
    ["Type,Quantity,Beds|Ward,2,99", /99 beds, but a unit has 1 to 64/],
  ])("names the fault of %s", async (text, fault) => {
    expect(brief(await plan(text))).toMatch(fault);
  });

  it("is read from a workbook, with labels, kinds, pools and tags", async () => {
    const header = ["Room", "Bed", "Type", "Pool", "Features", "En suite", "Rent"];
    const rows = [
      ["007", "L", "Twin", "Women", "Step free; quiet", "yes", "410"],
      ["007", "R", "Twin", "women", "step\u2012free, quiet", "yes", "410"],
      ["008", "L", "Single", "Mixed", "", "no", "520"],
    ];
    const { units, problems } = await planInventory(await writeXlsx({ header, rows }));
    expect(units).toMatchObject([
      {
        name: "007",
        beds: 2,
        bedLabels: ["L", "R"],
        kind: "Twin",
        pool: "Women",
        tags: ["en-suite", "quiet", "step-free"],
      },
      { name: "008", beds: 1, pool: null, tags: [] },
    ]);
    expect(problems.map(({ code, column }) => [code, column])).toEqual([
      ["ASSUMPTION", 6],
      ["IGNORED_COLUMN", 7],
    ]);
  });

  it("joins the floor to names that would repeat", async () => {
    expect(brief(await plan("Floor,Room,Beds|1,1,2|2,1,3"))).toBe("Floor 1 1:2, Floor 2 1:3");
  });

  it.each([
    ["Flat,Room|F1,A|F1,B|F2,A", { unit: "column:flat", beds: "rows" }, "F1:2, F2:1"],
    ["Flat,Room,Beds|F1,A,2|F1,B,1|F2,A,1", { unit: "column:room" }, "Flat F1 A:2, Flat F1 B:1, Flat F2 A:1"],
    ["Flat,Room,Beds|F1,A,2|F1,B,2|F2,A,1", { unit: "column:flat", "counts:beds": "row" }, "F1:4, F2:1"],
    ["Pokój,Łóżka|101,3|102,2", { unit: "column:pokoj", beds: /^column:.*ka$/ }, "101:3, 102:2"],
    ["Room,Bed|101,3|102,2", { "inventory:bed": "beds" }, "101:3, 102:2"],
    ["Room,Bed,Capacity|101,A,3|101,B,3", { "counts:capacity": "unit" }, "101:2"],
    [
      "Room,Beds,Status|101,3,Available|102,2,RA|103,2,Closed",
      { "unit-status:ra": "skip" },
      "101:3, 102:off, 103:off",
    ],
    ["Room,Beds,Gender|101,3,F|102,2,M", { "inventory:gender": "pool" }, "101:3, 102:2"],
  ])("asks before it reads %s", async (text, wanted, expected) => {
    const answers = {};
    for (const [key, value] of Object.entries(wanted)) {
      const { errorCount, readings } = await plan(text, answers);
      expect([errorCount > 0, readings[0].key, readings[0].certainty]).toEqual([true, key, "OPEN"]);
      answers[key] = readings[0].answers.find((answer) => answer.value.match(value)).value;
    }
    expect(brief(await plan(text, answers))).toBe(expected);
  });

  it.each([
    [
      "Room,Beds|101,3|102,65",
      'Row 3, column B "Beds": "102" has "65" for its beds, but a unit has 1 to 64.',
    ],
    ["Room,Beds|101,3|102,", 'Row 3, column B "Beds": "102" has no number of beds'],
    ["Room,Beds|101,3|101,2", 'Row 3: "101" is already in row 2.'],
    ["Room,Bed|101,A|101,a", 'Row 3: the bed "a" of "101" is already in row 2.'],
    ["Room,Beds|101,3|,2", 'Row 3, column A "Room": the unit has no name.'],
    ["Room,Bed,Pool|101,A,Men|101,B,Women", 'Row 3: "101" has the pool "Women" here, but "Men" above.'],
    ["Room,Bed|101,A|#REF!,B", 'Row 3, column A "Room": the unit has no name.'],
    ["Room,Beds", "The inventory has headings, but no rows."],
  ])("names the fault in %s", async (text, message) => {
    expect(brief(await plan(text))).toContain(message);
  });
});

describe("a list of units", () => {
  it.each([
    ["10x2,4x3", "10x2 4x3"],
    ["10 × 2; 400*3", "10x2 400x3"],
    ["10x2,400x3", "10x2 400x3"],
    ["40 Doubles, 12 triples and 1 single.", "40x2 12x3 1x1"],
    ["1,200 double rooms, 3 flats of 6, 2 8-bed dorms, 0 quads", "1200x2 3x6 2x8"],
  ])("is read from %s", (text, expected) => {
    expect(
      parseUnitList(text)
        .map(({ count, beds }) => `${count}x${beds}`)
        .join(" "),
    ).toBe(expected);
  });

  it.each([
    ["2x65", "a unit has 1 to 64"],
    ["3", '"3" is not a number of units'],
    ["10 2", "is not a number of units"],
    ["10 rooms", "is not a number of units"],
    ["", "holds no units"],
    ["9999999999x2", "The limit is 1,000,000 units"],
  ])("refuses %j", (text, message) => {
    expect(() => parseUnitList(text)).toThrow(message);
  });
});
