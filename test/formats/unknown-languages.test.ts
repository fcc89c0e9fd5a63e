import { expect, it } from "vitest";
import { planInventory } from "../../src/formats/inventory/plan-inventory.js";
import { asked, bytes, lists, plan, read } from "./files.js";

// Readings that rest on the other rows, and on no known word. Everyone here is invented.
const said = (answers) => ({ answers: Object.entries(answers).map(([key, value]) => ({ key, value })) });
const keys = ({ readings }) => readings.map(({ key }) => key);
const rooms = async (file, answers = {}) =>
  (await planInventory(bytes(file), said(answers))).units.flatMap(({ name, beds, offline }) =>
    offline ? [] : `${name}=${beds}`,
  );

const CAMP = `Name,Rühm,Buss,Choice 1,Choice 2,Märkus
Anu Kask,T,1,Eha Mets,Liis Oja,
Eha Mets,T,2,Liis Oja,,ei söö liha
Liis Oja,T,1,Anu Kask,,
Mari Luik,T,2,,,LOOBUS
Ott Saar,P,2,Jaan Ilves,Rein Kuusk,
Jaan Ilves,P,1,Rein Kuusk,,
Rein Kuusk,P,2,Ott Saar,,`;

it("offers as pools a column that no wish crosses, and no other", async () => {
  expect(keys(await plan(CAMP)).filter((key) => key.startsWith("pool:"))).toEqual(["pool:ruhm"]);
  const { people } = await plan(CAMP, said({ "pool:ruhm": "pool" }));
  expect(people.map(({ pool }) => pool).join("")).toBe("TTTTPPP");
});

it("points at a mark that only rows without wishes have", async () => {
  expect(keys(await plan(CAMP)).filter((key) => key.startsWith("status:"))).toEqual(["status:markus:loobus"]);
  const names = Object.keys(await lists(CAMP, said({ "status:markus:loobus": "skip" })));
  expect(names).toEqual(["Anu Kask", "Eha Mets", "Liis Oja", "Ott Saar", "Jaan Ilves", "Rein Kuusk"]);
});

it("asks about a rule in a parent's note", async () => {
  const file =
    "Name,Choice 1,Parent comment\nAnu Kask,Eha Mets,Not with Liis Oja please\nEha Mets,Anu Kask,\nLiis Oja,Eha Mets,";
  expect(asked(await plan(file))).toEqual(["notes:parent-comment"]);
});

it("finds people by two initials", async () => {
  const file = "Name,Choice 1\nBondar Olha Ivanivna,Koval N.P.\nKoval Nina Petrivna,Bondar O. I.";
  expect(await lists(file)).toEqual({
    "Bondar Olha Ivanivna": ["Koval Nina Petrivna"],
    "Koval Nina Petrivna": ["Bondar Olha Ivanivna"],
  });
});

it("keeps first names where others go by surnames", async () => {
  const file = "Cognome,Nome,Insieme a\nRiva,Ugo,Di Leo\nDi Leo,Ada,Riva\nSala,Pia,Neri\nNeri,Ivo,Sala";
  expect(await lists(file, said({ "people:insieme-a": "choice" }))).toEqual({
    "Ugo Riva": ["Ada Di Leo"],
    "Ada Di Leo": ["Ugo Riva"],
    "Pia Sala": ["Ivo Neri"],
    "Ivo Neri": ["Pia Sala"],
  });
});

it("asks whether shirt numbers name people, and then reads each column of them", async () => {
  const file = "Särk,Name,Koos,Eraldi\n5,Anu Kask,12,\n12,Eha Mets,5,\n8,Liis Oja,30,12\n30,Mari Luik,8,";
  expect(asked(await plan(file))).toEqual(["ids:sark"]);
  const answers = { "ids:sark": "external-id", "people:koos": "choice", "people:eraldi": "avoid" };
  const { instance } = await read(file, said(answers));
  expect(instance.preferences["Liis Oja"]).toEqual(["Mari Luik"]);
  expect(instance.excluded.map((pair) => pair.toSorted())).toEqual([["Eha Mets", "Liis Oja"]]);
});

it("reads a grid of ticks with sums on two sides", async () => {
  const file = ",Anu,Eha,Ott,Rein,Kokku\nAnu,,x,,,1\nEha,x,,,,1\nOtt,x,,,x,2\nRein,,,x,,1\nValitud,2,1,1,1,5";
  expect(await lists(file)).toEqual({ Anu: ["Eha"], Eha: ["Anu"], Ott: [["Anu", "Rein"]], Rein: ["Ott"] });
});

it.each([
  "Trip - wishes\n1. Anu Kask - Eha Mets, Ott Saar\n2. Eha Mets - Anu Kask\n3. Ott Saar",
  "Anu Kask – Eha Mets, Ott Saar\nEha Mets – Anu Kask\nOtt Saar –",
])("reads lines with a dash after each name", async (file) => {
  expect(await lists(file)).toEqual({
    "Anu Kask": ["Eha Mets", "Ott Saar"],
    "Eha Mets": ["Anu Kask"],
    "Ott Saar": [],
  });
});

it("reads rooms from lines of text", async () => {
  expect(await rooms("Attic: 4 beds\nGarden room - 2 beds\nBarn: 9\nTotal: 15 beds")).toEqual([
    "Attic=4",
    "Garden room=2",
    "Barn=9",
  ]);
});

it("keeps the rooms above a line with a note", async () => {
  const file = "Our farm\n\nAttic: 4 beds\nBarn: 9 beds\nShed: 3 beds (closed)\nLoft: 2 beds";
  expect(await rooms(file, { "inventory:c": "in-use" })).toEqual(["Attic=4", "Barn=9", "Loft=2"]);
});

it("asks whether numbers that run across are a column a room", async () => {
  const file = "Suvelaager\nMaja,Karu,Ilves,Hunt\nVoodeid,6,4,5";
  expect(asked(await planInventory(bytes(file)))).toEqual(["units-across"]);
  const answers = { "units-across": "columns", unit: "column:maja", beds: "column:voodeid" };
  expect(await rooms(file, answers)).toEqual(["Karu=6", "Ilves=4", "Hunt=5"]);
});

it("asks about a room's note in capitals, and quotes the other notes", async () => {
  const file = (note) => `Room,Beds,Notes\nA1,2,rõdu\nA2,3,vaikne\nA3,4,${note}\nA4,2,`;
  expect(asked(await planInventory(bytes(file("SULETUD"))))).toEqual(["inventory:notes"]);
  const { readings } = await planInventory(bytes(file("suletud")));
  expect(readings[0].evidence).toContain('"suletud"');
});
