import fc from "fast-check";
import { expect, it } from "vitest";
import { NotPlain } from "../../../src/formats/plain/entries.js";
import { readPlainLists } from "../../../src/formats/plain/read-plain-lists.js";
import { wordDropped } from "../../../src/formats/plain/word-dropped.js";
import { readInstance } from "../../../src/formats/read-instance.js";
import { indexInstance } from "../../../src/library/index-instance.js";
import { prepare } from "../../../src/solver/prepare.js";

function flat({ names, problem }, notices) {
  const { offsets, choices } = problem;
  const ranks = prepare(problem, {}).problem.ranks ?? [];
  return { names, offsets: [...offsets], choices: [...choices], ranks: [...ranks], notices };
}

async function plain(text, pieceBytes = 7) {
  const bytes = Buffer.from(text);
  const pieces = [];
  for (let at = 0; at < bytes.length; at += pieceBytes) pieces.push(bytes.subarray(at, at + pieceBytes));
  const lists = await readPlainLists(pieces);
  return flat(lists, wordDropped(lists));
}

async function general(text) {
  const { instance, notices } = await readInstance(Buffer.from(text));
  return flat(indexInstance(instance), notices);
}

it.each([
  "1 : 2 3\n2 : 3 1\n3 : 1 2",
  "\uFEFF// A ring\r\n0: 1, 2\r\n\r\n1: 2, 0 // close\r\n2:\r\n",
  "Ann:// nobody\nBo: Ann",
  "# three\nCy: Ann Bo\nAnn: Bo; Cy\nBo: Ann\tCy",
  "Zoë Müller: Bo Chen , Bartholomew O'Neill\nBo Chen : Zoë Müller\nBartholomew O'Neill: {Bo Chen, Zoë Müller}",
  "700103: 700101\n700101: 700103 700102\n700102: 700101",
  "4\n2 (3 4)\n\n{1,2} 4\n1\n",
  "3\n1 2 3\n2 3 1\n3 1 2\n",
  "3\n1 2\n2 0\n0 1",
  "2 3 1\n3 1 NA",
  '"","V1","V2","V3"\n"1",2,3,1\n"2",3,NA,2\n',
  "2,3\n3,1\n1,2",
  "1 2 3\n2 1 3\n3 1 2",
])("reads %j itself, as the general reader does", async (text) => {
  expect(await plain(text)).toEqual(await general(text));
});

it("drops the owner and repeats with a notice, and ranks what is left", async () => {
  expect(await plain("A: (A B C) B D\nB: A\nC:\nD: A")).toEqual({
    names: ["A", "B", "C", "D"],
    offsets: [0, 3, 4, 4, 5],
    choices: [1, 2, 3, 0, 0],
    ranks: [0, 0, 2, 0, 0],
    notices: [
      'Line 1: "A" is in their own list. The entry is dropped.',
      'Line 1: "A" lists "B" more than once. The first counts.',
    ],
  });
});

it.each([
  ["0: 1 2\n1: 0", 'line 1: "2", in the list of "0", is not a participant'],
  ["Name,Choice 1\nAnn,Bo", "line 1: it holds"],
  ["Ann: Bo\nBo Ann", "line 2: it does not start with one name and a colon"],
  ["Ann: bo\nBo: Ann", '"bo", in the list of "Ann"'],
  ["A:(B,C)\nB:(C,A)\nC:(A,B)", "every list is in round brackets"],
  ["Mary: Ann\nAnn: Mary\nMaryAnn: Bo\nBo: Mary Ann", "could be one name"],
  ["2 3 4\n1 3 9\n1 2 4\n1 2 3", "line 2 holds 9, which is nobody's number"],
  ["2,1,1,1\n3,3,2,2\n4,4,3,3", "column 3 holds its own number, 3"],
  ["2,1,1,1\n3,3,2,2\n4,4,4", "line 3: the matrix's rows differ in length"],
  ["3\n2 3NA1\n1", 'line 2: it holds "N"'],
])("leaves %j to the general reader, and says why", async (text, reason) => {
  await expect(plain(text)).rejects.toThrow(reason);
});

it.each(["", "p"])("reads more people than 16 bits can number, named %j and a number", async (prefix) => {
  const size = 70_000;
  const text = Array.from({ length: size }, (_, i) => `${prefix}${i}: ${prefix}${(i + 1) % size}`).join("\n");
  const { choices } = await plain(text, 2 ** 16);
  expect(choices.filter((other, i) => other === (i + 1) % size)).toHaveLength(size);
});

const NAMES = [
  (i) => `${i}`,
  (i) => `${i + 1}`,
  (i) => "ABCDEFG"[i],
  (i) => `${"uvwxyzq"[i]}-same-long-ending`,
  (i) => `${["Ada", "Bo", "Cy", "Di", "Éd", "Flo", "Gus"][i]} Lee`,
];

const texts = fc.integer({ min: 2, max: 6 }).chain((size) => {
  const others = (i) => [...Array(size).keys()].filter((other) => other !== i);
  const messy = fc.array(
    fc.oneof(fc.nat(size - 1), fc.array(fc.nat(size - 1), { minLength: 1, maxLength: 3 })),
    {
      maxLength: 5,
    },
  );
  const lists = fc.oneof(
    fc.array(messy, { minLength: size, maxLength: size }),
    ...[0, size - 1].map((minLength) =>
      fc.tuple(...Array.from({ length: size }, (_, i) => fc.shuffledSubarray(others(i), { minLength }))),
    ),
  );
  return fc
    .record({
      lists,
      form: fc.constantFrom("colon", "colon", "count", "rows", "columns", "own"),
      naming: fc.nat(NAMES.length - 1),
      gap: fc.constantFrom(" ", ",", ", ", "\t", ";"),
      brackets: fc.constantFrom("()", "{}"),
      end: fc.constantFrom("\n", "\r\n"),
      last: fc.boolean(),
    })
    .map(({ lists, form, naming, gap, brackets, end, last }) => {
      const name = NAMES[form === "colon" ? naming : naming % 2];
      const word = (entry) =>
        Array.isArray(entry) ? brackets[0] + entry.map(name).join(gap) + brackets[1] : name(entry);
      const rows = lists.map((list) => list.map(word));
      const lines = {
        colon: rows.map((row, i) => `${name(i)}: ${row.join(gap)}`),
        count: [size, ...rows.map((row) => row.join(gap))],
        rows: rows.map((row) => row.join(gap)),
        columns: others(0).map((_, place) => rows.map((row) => row[place] ?? "NA").join(gap)),
        own: rows.map((row, i) => [name(i), ...row].join(gap)),
      }[form];
      return lines.join(end) + (last ? end : "");
    });
});

it("never differs from the general reader on text that it takes", async () => {
  let taken = 0;
  for (const text of fc.sample(texts, { seed: 1, numRuns: 3000 })) {
    const read = await plain(text).catch(
      (error) => expect(error, text).toBeInstanceOf(NotPlain) && undefined,
    );
    if (!read) continue;
    taken++;
    expect(read, text).toEqual(await general(text).catch((error) => error.message));
  }
  expect(taken).toBeGreaterThan(1500);
});
