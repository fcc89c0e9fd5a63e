import { readFileSync } from "node:fs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { planInventory } from "../../src/formats/inventory/plan-inventory.js";
import { warnAboutBeds } from "../../src/formats/summary.js";
import { asked, plan } from "./files.js";

// Everyone here is invented. In a table, "|" ends a row and $A to $F stand for these people.
const NAMES = {
  A: "Nora Vale",
  B: "Owen Pike",
  C: "Tess Imber",
  D: "Raf Dunne",
  E: "Una Frey",
  F: "Wes Calder",
};
const table = (text) => Buffer.from(text.replace(/\$([A-F])/g, (_, key) => NAMES[key]).replaceAll("|", "\n"));
const given = (answers) => ({ answers: Object.entries(answers).map(([key, value]) => ({ key, value })) });
const role = (column, name, more = {}) => ({ column, role: name, ...more });
const workbook = (name) => readFileSync(new URL(`fixtures/workbooks/${name}`, import.meta.url));
const people = (text, options = {}) => plan(table(text), { forRooms: true, ...options });
const units = (text, options = {}) => planInventory(table(text), options);

/** "Nora@F>Tess,Una!Raf+Wes": her pool, her wishes, whom she avoids and her group. */
function brief(read) {
  expect(read.problems.filter(({ severity }) => severity === "ERROR")).toEqual([]);
  const part = (mark, text) => (text ? mark + text : "");
  if (read.units) {
    const one = ({ building, name, beds, offline, pool }) =>
      `${building ? `${building}/` : ""}${name}:${offline ? "off" : beds}${part("@", pool)}`;
    return read.units.map(one).join(" ");
  }
  const first = (i) => read.people[i].name.split(" ")[0];
  return read.people
    .map(({ pool, tiers, avoids, details }, i) => {
      const group = [...read.people.keys()].filter(
        (j) => j > i && details?.GROUP && read.people[j].details?.GROUP === details.GROUP,
      );
      return (
        first(i) +
        part("@", pool) +
        part(">", tiers?.map((tier) => tier.map(first).join("=")).join()) +
        part("!", avoids?.map(first).join()) +
        part("+", group.map(first).join())
      );
    })
    .join(" ");
}

describe("the tools", () => {
  it.each([
    [
      "Name,Sex,Year|$A,F,1|$B,M,1|$C,F,2",
      { mapping: [role("Sex", "POOL"), role("Year", "POOL")] },
      "Nora@F / 1 Owen@M / 1 Tess@F / 2",
    ],
    ["Name,Red,Blue|$A,x,|$B,,x", { mapping: [role(2, "POOL"), role(3, "POOL")] }, "Nora@Red Owen@Blue"],
    [
      "Name,Pool|$A,f|$B,Girls",
      { values: [{ column: "Pool", from: "F", to: "Girls" }] },
      "Nora@Girls Owen@Girls",
    ],
    [
      "Name,Zorp|$A,$C|$B,|$C,|$E,$C",
      { mapping: [role("Zorp", "MUST_SHARE")] },
      "Nora+Tess,Una Owen Tess+Una Una",
    ],
    ["Name,Zorp|$A,x|$B,|$C,x", { mapping: [role("Zorp", "TAKES_PART")] }, "Nora Tess"],
    [
      "Name,Left on|$A,|$B,3 May|$C,",
      {
        mapping: [role(2, "TAKES_PART")],
        values: [
          { column: 2, from: "*", to: "no" },
          { column: 2, from: "", to: "yes" },
        ],
      },
      "Nora Tess",
    ],
    [
      "Name,Choice|$A,?!|$B,$A|$C,$A",
      { skipRows: [4], values: [{ column: 2, from: "*", to: "Owen Pike", row: 2 }] },
      "Nora>Owen Owen>Nora",
    ],
  ])("read the people in %s", async (text, options, expected) => {
    expect(brief(await people(text, options))).toBe(expected);
  });

  it.each([
    [
      "Larch,x,2|Rowan,,3",
      { headerRow: 0, mapping: [role(1, "UNIT"), role(2, "OUT_OF_USE"), role(3, "BEDS")] },
      "Larch:off Rowan:3",
    ],
    [
      "Room,A,B,C|1,1,2,0|2,,1,1",
      { mapping: [role(2, "BEDS"), role(3, "BEDS", { weight: 2 }), role(4, "BEDS_TAKEN")] },
      "1:5 2:1",
    ],
    [
      "Cuarto,Tipo,Estado|1,doble,Libre|2,doble,Belegt",
      {
        mapping: [role(1, "UNIT"), role(2, "BEDS"), role(3, "IN_USE")],
        values: [
          { column: 2, from: "doble", to: "2" },
          { column: 3, from: "Belegt", to: "no" },
          { column: 3, from: "*", to: "yes" },
        ],
      },
      "1:2 2:off",
    ],
  ])("read the units in %s, and a later file the same way", async (text, options, expected) => {
    const read = await units(text, options);
    expect(brief(read)).toBe(expected);
    if (!("headerRow" in options))
      expect(brief(await units(text, { remembered: read.learnt }))).toBe(expected);
  });

  it("list each column's values while a question is open, and refuse a role of the other side", async () => {
    const { values, mapping, errorCount } = await units("Room,Typ|1,DZ|2,DZ|3,", {
      values: [{ column: 2, from: "dz", to: "2" }],
    });
    expect([errorCount > 0, mapping[0].role]).toEqual([true, "UNIT"]);
    expect(values[1]).toEqual([
      { text: "DZ", count: 2, to: "2" },
      { text: "", count: 1, to: null },
    ]);
    expect((await people("Name,X|$A,1", { mapping: [role(2, "BEDS")] })).problems[0].message).toMatch(
      /no use for the role beds/,
    );
  });

  it("lock two who must share where there are no rooms, and refuse three", async () => {
    const options = { forRooms: false, mapping: [role(2, "MUST_SHARE")] };
    expect((await people("Name,With|$A,$C|$B,|$C,", options)).pairs.locked).toEqual([[0, 2]]);
    expect((await people("Name,With|$A,$C|$B,$C|$C,", options)).problems[0].code).toBe("CONFLICTING_RULE");
  });
});

describe("a doubt", () => {
  it.each([
    [
      "Girls,Boys|$A,$B|$C,",
      { "party:girls": "lists", "lists:girls": "pool" },
      "Nora@Girls Tess@Girls Owen@Boys",
    ],
    [
      "Name,Friend,,Name,Friend|$A,$C,,$B,$D|$C,,,$D,",
      { "side-by-side": "tables" },
      "Nora>Tess Tess Owen>Raf Raf",
    ],
    ["Name|Nora and Ivo Vale|$B", { "row:several:nora-and-ivo-vale": "group" }, "Nora+Ivo Ivo Owen"],
    ["Name,Spouse|$A,Ivo Vale|$B,", { "people:spouse": "must-share" }, "Nora+Ivo Owen Ivo"],
    ["Nazwisko,Nocleg|$A,tak|$B,nie|$C,tak", { "takes-part:nocleg": "yes" }, "Nora Tess"],
    ["Name,Programme|$A,Full|$B,Day camp|$C,Full", { "status:programme:day-camp": "skip" }, "Nora Tess"],
    [
      "Name,Pool|$A,Female|$C,Female|$E,Femal",
      { "same-pool:femal:female": "one" },
      "Nora@Female Tess@Female Una@Female",
    ],
    ["Name,Roommate group|$A,x|$B,x|$C,x|$D,1|$E,1", { "label:x": "none" }, "Nora Owen Tess Raf+Una Una"],
    [
      "Name,Friend|$A,$E but not Tess or Raf|$C,|$D,|$E,$A",
      { "name:veto:una-frey-but-not-tess-or-raf": "avoid" },
      "Nora>Una!Tess,Raf Tess Raf Una>Nora",
    ],
    [
      "Name,Notes|$A,must be with Tess|$B,nut allergy|$C,|$D,not with $B",
      {
        "notes:notes": "each",
        "name:note:must-be-with-tess:tess": "must-share",
        "name:note:not-with-owen-pike:owen-pike": "avoid",
      },
      "Nora+Tess Owen Tess Raf!Owen",
    ],
    [
      "Name,Friend|$A,Tess|$C,Nora|Tess Roake,|$B,Tess R.",
      { "which:nora-vale:tess": "Tess Imber" },
      "Nora>Tess Tess>Nora Tess Owen>Tess",
    ],
    ["Room,Beds,,Room,Beds|1,2,,3,3", { "side-by-side": "tables" }, "1:2 3:3"],
    ["Room,Beds|Twin x 2,2|6 & 7,4", { "runs:room": "each" }, "Twin 1:2 Twin 2:2 6:4 7:4"],
    ["Room,Capacity,Occupied|1,2,1|2,4,0", { "inventory:occupied": "beds-taken" }, "1:1 2:4"],
    [
      "Room,Beds,Notes|1,2,|2,4,leaking roof",
      { "inventory:notes": "in-use", "unit-status:leaking-roof": "skip" },
      "1:2 2:off",
    ],
    ["Room,Beds|1,2|2 (staff),3|3,2", { "unit-status:2-staff": "skip" }, "1:2 2 (staff):off 3:2"],
    ["Room,Type|1,6 bed female dorm|2,4 bed mixed dorm", { "kept-for:type": "pool" }, "1:6@female 2:4"],
    ["Room,Singles,Bunks|1,1,2", { beds: "sum", "sleeps:bunks": "2" }, "1:5"],
    ["Room|1|2", { beds: "each:2" }, "1:2 2:2"],
  ])("about %s is asked, and its answers lead to the right result", async (text, answers, expected) => {
    const read = text.startsWith("Room") ? units : people;
    const sofar = {};
    for (const [key, value] of Object.entries(answers)) {
      const { readings } = await read(text, given(sofar));
      expect(readings[0]).toMatchObject({
        key,
        certainty: "OPEN",
        answers: expect.arrayContaining([expect.objectContaining({ value })]),
      });
      sofar[key] = value;
    }
    expect(brief(await read(text, given(answers)))).toBe(expected);
  });

  it.each([
    ["Name,Sharing with|$A,T. Imber|$B,Dunne|$C,Nora V.|$D,", "Nora>Tess Owen>Raf Tess>Nora Raf"],
    ["Name,Choice 1,Choice 2|$A,1. $C 2. $E,$B|$B,$A,|$C,,|$E,,", "Nora>Tess,Una,Owen Owen>Nora Tess Una"],
    ["Name,Friend|Girls,|$A,$C|$C,|Boys,|$B,", "Nora>Tess Tess Owen"],
    ["Name,Vegetarian|$A,Yes|$B,No", "Nora Owen"],
    ["Name,Friend,Zorp|$A,$B,Yes|$B,$A,No", "Nora>Owen Owen>Nora"],
    ["Name,Roommate group|$A,Team A|$B,Team A|$C,Team B|$D,", "Nora+Owen Owen Tess Raf"],
    ["Room,Beds|1,2|2,2|3,4", "1:2 2:2 3:4"],
    ["Room,Beds|Larch,2|Rowan,2|Hazel,4", "Larch:2 Rowan:2 Hazel:4"],
    ["Room,Beds|1-2,2|1-3,2|2-1,3", "1-2:2 1-3:2 2-1:3"],
    ["Room,Beds,Balcony,Rent|1,2,yes,40|2,3,no,35", "1:2 2:3"],
    ["Room,Beds|North Hall,|1,2|South Hall,|1,3", "North Hall/1:2 South Hall/1:3"],
    ["Room,101,102|Beds,2,3", "101:2 102:3"],
    ["Singles,Doubles|1,2", "Single 1:1 Double 1:2 Double 2:2"],
  ])("does not stop %s", async (text, expected) => {
    expect(brief(await (/^(Room|Singles)/.test(text) ? units : people)(text))).toBe(expected);
  });

  it("is still asked about a near miss and a name to avoid when unknown names are skipped", async () => {
    const read = await people("Name,Choice 1,Avoid|$A,Tess Imbre,Ida Quist|$B,Jo Roake,|$C,$A,$B|$D,$A,", {
      skipUnknown: true,
    });
    expect(asked(read)).toEqual(["name:tess-imbre", "name:ida-quist"]);
  });

  it("is asked about a unit's pool that nobody is in", async () => {
    const options = { pools: ["F", "M"] };
    expect(asked(await units("Room,Beds,Pool|1,2,Girls|2,2,M", options))).toEqual(["pool-of:people:girls"]);
    expect(
      brief(
        await units("Room,Beds,Pool|1,2,Girls", { ...options, ...given({ "pool-of:people:girls": "F" }) }),
      ),
    ).toBe("1:2@F");
  });
});

it.each([
  ["Tidy? (1 to 10)", 1, 10],
  ["Tidy? (0 = never; 6 = always)", 0, 6],
  ["Tidy?", 1, 5],
])("takes the scale of %s", async (heading, from, to) => {
  const [{ options }] = (await people(`Name,${heading}|$A,1|$B,2|$C,4`)).offers;
  expect([Number(options[0]), Number(options.at(-1))]).toEqual([from, to]);
});

it("says what was read, and what looks wrong", async () => {
  const read = await people("Name,Pool,Choice 1,Avoid|$A,F,$C,$E|$B,M,,|$C,F,$A,|$E,F,,$A");
  expect(read.summary).toBe("4 people in 2 pools, 2 wishes, 1 to keep apart");
  expect((await units("Room,Beds,Closed|1,2,|2,3,|3,4,x")).summary).toBe(
    "2 rooms with 5 beds, and 1 more out of use",
  );
  expect(warnAboutBeds(read.people, [{ beds: 4, pool: "Girls" }])).toEqual([
    expect.stringMatching(/^Nobody can be housed/),
  ]);
  expect(
    warnAboutBeds(read.people, [
      { beds: 2, pool: "f" },
      { beds: 4, pool: "M" },
    ]),
  ).toEqual([expect.stringMatching(/^At least 1 of the 4 people.*"F" \(3 people, 2 beds/)]);
  expect(warnAboutBeds(read.people, [{ beds: 3, pool: "F" }, { beds: 1 }])).toEqual([]);
});

describe("a workbook that LibreOffice wrote", () => {
  it("has its formulas' errors named", async () => {
    const { problems } = await plan(workbook("errors.xlsx"));
    expect(
      problems.map(({ severity, row, column, message }) => [
        severity,
        row,
        column,
        /"#[^"]+"/.exec(message)?.[0],
      ]),
    ).toEqual([
      ["ERROR", 2, 3, '"#REF!"'],
      ["NOTICE", 3, 3, '"#N/A"'],
    ]);
  });

  it("gives people from two sheets and rooms from a third, also beside a chart's tab", async () => {
    // LibreOffice keeps charts on worksheets, so the tab is added as Excel writes it.
    const parts = unzipSync(workbook("trip.xlsx"));
    const edit = (name, from, to) => {
      parts[name] = strToU8(strFromU8(parts[name]).replace(from, to));
    };
    const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/chartsheet";
    edit("xl/workbook.xml", "<sheets>", '<sheets><sheet name="Chart1" sheetId="9" r:id="rId99"/>');
    edit(
      "xl/_rels/workbook.xml.rels",
      "</Relationships>",
      `<Relationship Id="rId99" Type="${type}" Target="chartsheets/sheet1.xml"/></Relationships>`,
    );
    for (const file of [workbook("trip.xlsx"), zipSync(parts)]) {
      expect(asked(await plan(file))).toEqual(["sheet"]);
      const answers = given({ sheet: "*", "pool:sheet": "pool", "total:everything": "skip" });
      expect(brief(await plan(file, answers))).toBe(
        "Nora@Girls>Tess Tess@Girls>Nora Owen@Boys>Raf Raf@Boys>Owen",
      );
      expect(brief(await planInventory(file, answers))).toBe("101:2@Girls 102:3@Boys");
    }
  });
});

it.each([
  ["gbk", "陆小舟 闻大川 岑月白 乔听雨"],
  ["gbk", "李明 王芳 陈静 赵磊"],
  ["big5", "陳怡君 林志豪 黃雅婷 張家瑋"],
  ["shift_jis", "山田太郎 佐藤花子 鈴木一郎 高橋さくら"],
  ["euc-kr", "김민준 이서연 박지호 최수아"],
  ["windows-1251", "Анна Иван Олег Вера"],
  ["windows-1252", "Zoë José Åsa Müller"],
])("tells %s by a short list of names", async (encoding, text) => {
  const names = text.split(" ");
  const read = await plan(
    iconv.encode(
      ["Name,Choice", ...names.map((name, i) => `${name},${names[i ^ 1]}`)].join("\r\n"),
      encoding,
    ),
  );
  expect(read.people.map(({ name }) => name)).toEqual(names);
});

describe("lists as trips and camps keep them", () => {
  const stacked = { "side-by-side": "tables" };

  it.each([
    "Boys,Friend,,Girls,Friend|$B,$D,,$A,$C|$D,$B,,$C,$A",
    "Boys name,Boys friend,Girls name,Girls friend|$B,$D,$A,$C|$D,$B,$C,$A",
  ])("joins tables whose headings name them: %s", async (text) => {
    expect(asked(await people(text))).toEqual(["side-by-side"]);
    expect(brief(await people(text, given({ ...stacked, "pool:section": "pool" })))).toBe(
      "Owen@Boys>Raf Raf@Boys>Owen Nora@Girls>Tess Tess@Girls>Nora",
    );
  });

  it("joins such tables of rooms", async () => {
    const text = "Girls cabin,Beds,,Boys cabin,Beds|Maple,4,,Oak,3|Birch,2,,,";
    expect(brief(await units(text, given({ ...stacked, "inventory:section": "pool" })))).toBe(
      "Maple:4@Girls Birch:2@Girls Oak:3@Boys",
    );
  });

  it("takes a student and their roommate for one table", async () => {
    const read = await people("Student,Year,Roommate,Year|$A,1,$C,2|$B,1,$D,2");
    expect(asked(read)).not.toContain("side-by-side");
  });

  it("asks about a count among the names", async () => {
    const text = "Name,Friend|$A,$C|$C,$A|$E,|Insgesamt 3 Kinder,";
    expect(asked(await people(text))).toEqual(["row:insgesamt-3-kinder"]);
    expect(brief(await people(text, given({ "row:insgesamt-3-kinder": "skip" })))).toBe(
      "Nora>Tess Tess>Nora Una",
    );
  });

  it.each(["Total", "Yhteensä"])("reads ticks above their counts, headed %s", async (word) => {
    const text = `Name,Boy,Girl|$A,,x|$B,x,|$C,,x|$D,x,|${word},2,2`;
    expect(brief(await people(text, given({ "pool:boy": "pool" })))).toBe(
      "Nora@Girl Owen@Boy Tess@Girl Raf@Boy",
    );
  });

  it("finds people by the first of two surnames", async () => {
    const text = "Nombre y apellidos,Con quién,Evitar|$A Gil,$C,|$C Paz,$A,|$E Rey,$F,$A|$F Sanz,$E,";
    expect(brief(await people(text, given({ "people:con-quien": "choice" })))).toBe(
      "Nora>Tess Tess>Nora Una>Wes!Nora Wes>Una",
    );
  });

  it("tells First beside Last from 1st", async () => {
    const text = "First,Last,1st,2nd|Nora,Vale,$C,$E|Tess,Imber,$A,|Una,Frey,$C,$A";
    expect(brief(await people(text))).toBe("Nora>Tess,Una Tess>Nora Una>Tess,Nora");
  });

  it("picks one of two columns of beds with the same heading", async () => {
    expect(brief(await units("Room,Beds,Beds|Loft,4,3|Barn,2,1", given({ beds: "column:c" })))).toBe(
      "Loft:3 Barn:1",
    );
  });

  it("takes no list of beds for a single room", async () => {
    expect(asked(await units("Room,Beds|Loft,2 x single|Barn,1 bunk + 1 single|Attic,3"))).toEqual([
      "unit-beds:2-x-single",
      "unit-beds:1-bunk-plus-1-single",
    ]);
  });
});

it("asks about a column of people that few filled in, under a heading that it does not know", async () => {
  const text = "Name,Choice 1,Choice 2,À séparer de|$A,$B,$C,|$B,$A,$D,|$C,$D,$A,|$D,$C,$B,$A";
  const { readings } = await people(text);
  expect(readings).toMatchObject([{ key: "people:a-separer-de", certainty: "OPEN" }]);
});
