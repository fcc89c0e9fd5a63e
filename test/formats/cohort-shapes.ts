import { stringify } from "csv-stringify/sync";

// One invented cohort, written in many shapes. Nothing here shares a word list with the reader.

const FIRST = "Mia Raj Zoë Li Omar Ines Tom Aiko Nils Sara Kofi Lena Yusuf Petra Hugo Dara Ravi Elsa".split(
  " ",
);
const LAST =
  "Holt Iyer Kim Wu Farah Costa Reed Mori Berg Levi Osei Novak Demir Kral Blanc Byrne Nair Lund".split(" ");
const TOWNS =
  "Leeds,Pune,Perth,Tulsa,New York,Cape Town,San Diego,Oslo,Hong Kong,Lyon,Las Vegas,Accra,Porto,Graz,Tel Aviv,Cork,Kyoto,Santa Fe".split(
    ",",
  );

const COHORT = FIRST.map((first, i) => ({
  first,
  last: LAST[i],
  name: `${first} ${LAST[i]}`,
  id: `${412_001 + 37 * i}`,
  // The last two have cancelled.
  gone: i >= 16,
  wishes: [i ^ 1, (i * 5 + 2) % 16, (i * 3 + 6) % 16]
    .filter((j, at, all) => j !== i && j < 16 && all.indexOf(j) === at)
    .slice(0, i % 5 === 4 ? 2 : 3),
}));
const avoidedBy = (i) =>
  i % 4 === 0 ? [[7, 11, 13, 2].find((j) => j !== i && !COHORT[i].wishes.includes(j))] : [];

const ENGLISH = {
  name: [
    "Name",
    "Full name",
    "Your name",
    "Student",
    "Student Name",
    "What is your name?",
    "Resident name",
    "Applicant",
  ],
  first: ["First name", "Given name", "Forename", "First"],
  last: ["Last name", "Surname", "Family name", "Last"],
  email: ["Email", "E-mail address", "University email", "Your email"],
  id: ["Student ID", "Student number", "ID", "Campus ID", "admission_number", "Roll no"],
  choice: [
    "Choice #",
    "Roommate #",
    "Roommate preference #",
    "Who would you like to live with? [Choice #]",
    "Preferred roommate #",
    "Friend #",
  ],
  list: ["Rank your roommates", "List who you want to share with, in order", "Roommate requests"],
  ticks: [
    "Tick everyone you would be happy to share with",
    "Select all you could room with",
    "Who could you live with? (check all that apply)",
  ],
  ranks: ["Rank your classmates", "Put them in order", "Who would you like to room with?"],
  ratings: [
    "Rate each (5 = best)",
    "How happy would you be? (1 = not at all; 5 = very)",
    "Score them from 1 (worst) to 5 (best)",
    "Rate your classmates",
  ],
  avoid: [
    "Avoid",
    "Who don't you want as a roommate?",
    "Anyone you would rather not live with?",
    "Do not pair with",
    "Keep apart from",
  ],
  status: ["Status", "Contract Status", "Application status", "Booking"],
  marks: [
    ["Active", "Cancelled"],
    ["Confirmed", "Withdrawn"],
    ["Enrolled", "No show"],
    ["Accepted", "Declined"],
  ],
  town: ["Home town", "City", "Where are you from?", "Place of birth"],
  count: ["How many roommates would you like?", "Number of siblings", "Year of study", "Bags"],
  flag: ["Do you smoke?", "Meal plan", "Stay with roommate if moved", "Parking"],
  time: ["Timestamp", "Submitted"],
  preamble: ["Hall report", "Beds", "Maximum", "Actual"],
};
const FIELDS =
  "name first last email id choice list ticks ranks ratings avoid status ok off town count flag time".split(
    " ",
  );
const language = (text) => {
  const words = text.split("|");
  const { ok, off, ...one } = Object.fromEntries(FIELDS.map((field, at) => [field, [words[at]]]));
  return { ...one, marks: [[...ok, ...off]], preamble: words.slice(FIELDS.length) };
};
const LANGUAGES = [
  "Vollständiger Name|Vorname|Nachname|E-Mail|Matrikelnummer|Wunsch #|Mit wem? Reihenfolge|Wer passt?|Rangfolge|Sympathie|Auf keinen Fall mit|Vertrag|aktiv|gekündigt|Heimatort|Geschwister|Raucher|Zeitstempel|Bericht|Betten|Soll|Ist",
  "Opiskelija|Etu|Suku|Sähköposti|Tunnus|Toive #|Kenen kanssa|Kaikki sopivat|Järjestys|Arvio|Vältä|Tila|voimassa|peruttu|Kotikaupunki|Sisarukset|Tupakoi|Aikaleima|Raportti|Vuoteet|Enintään|Nyt",
  "Hallgató|Keresztnév|Vezetéknév|Levélcím|Azonosító|Szobatárs #|Sorrend|Jelöld be|Helyezés|Értékelés|Kerülendő|Állapot|aktív|lemondva|Szülőváros|Testvérek|Dohányzik|Időbélyeg|Jelentés|Ágyak|Keret|Tény",
  "Mwanafunzi|Jina la kwanza|Jina la ukoo|Barua pepe|Namba|Chaguo #|Orodha|Wote wanaofaa|Nafasi|Alama|Simtaki|Hali|hai|imefutwa|Mji|Ndugu|Sigara|Muda|Ripoti|Vitanda|Jumla|Sasa",
  "Студент|Личное|Фамилия|Почта|Билет|Сосед #|Список|Отметьте всех|Место|Оценка|Избегать|Состояние|учится|отчислен|Город|Братья|Курит|Время|Отчёт|Места|Всего|Занято",
].map(language);

function random(seed) {
  let state = seed * 2_654_435_761;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** A file, what each of its columns really holds, and what it should read as. */
export function shapeOf(seed) {
  const next = random(seed);
  const pick = (list) => list[Math.floor(next() * list.length)];
  const chance = (p) => next() < p;
  const nonsense = () =>
    Array.from({ length: 3 }, () => pick([..."bdgklmprvz"]) + pick([..."aeiou"])).join("");
  const wording = pick(["english", "english", "foreign", "nonsense"]);
  const words =
    wording === "english"
      ? ENGLISH
      : wording === "foreign"
        ? pick(LANGUAGES)
        : language(Array.from({ length: 22 }, (_, i) => nonsense() + (i === 5 ? " #" : "")).join("|"));

  const hasStatus = chance(0.4);
  const people = COHORT.filter(({ gone }) => hasStatus || !gone);
  const layout = pick(["choice", "choice", "list", "ticks", "ranks", "ratings", "roster"]);
  const identity = pick([
    ["name"],
    ["name", "email"],
    ["name", "id"],
    ["name", "email", "id"],
    ["first", "last", "email"],
    ["first", "last", "id"],
    ["email"],
    ["id"],
  ]);
  const opaque = chance(0.5);
  const emailOf = ({ last, first, id }) =>
    `${opaque ? `s${id}` : (first[0] + last).toLowerCase()}@example.edu`;
  const label = (person) =>
    identity.length > 1 || identity[0] === "name"
      ? person.name
      : identity[0] === "id"
        ? person.id
        : emailOf(person);
  const labels = (indexes) => indexes.map((i) => label(COHORT[i]));
  const column = (holds, heading, cell) => ({ holds, heading, cell });

  const blocks = identity.map((field) => [
    column("identity", pick(words[field]), (person) => (field === "email" ? emailOf(person) : person[field])),
  ]);
  const heading = layout === "roster" ? "" : pick(words[layout]);
  if (layout === "choice") {
    blocks.push(
      [0, 1, 2].map((at) =>
        column("wishes", heading.replace("#", at + 1), ({ wishes }) => labels(wishes)[at] ?? ""),
      ),
    );
  } else if (layout === "list" || layout === "ticks") {
    const separator = pick([";", ", "]);
    const inOrder = (wishes) => (layout === "ticks" ? wishes.toSorted((a, b) => a - b) : wishes);
    blocks.push([column("wishes", heading, ({ wishes }) => labels(inOrder(wishes)).join(separator))]);
  } else if (layout !== "roster") {
    const mark = (place) => (place < 0 ? "" : layout === "ranks" ? place + 1 : [5, 3, 1][place]);
    blocks.push(
      COHORT.slice(0, 16).map((other, j) =>
        column("wishes", `${heading} [${label(other)}]`, ({ wishes }) => mark(wishes.indexOf(j))),
      ),
    );
  }
  const hasAvoid = layout !== "roster" && chance(0.4);
  if (hasAvoid) blocks.push([column("avoids", pick(words.avoid), (_, i) => labels(avoidedBy(i)).join(""))]);
  const [ok, off] = pick(words.marks);
  if (hasStatus) blocks.push([column("status", pick(words.status), ({ gone }) => (gone ? off : ok))]);
  if (chance(0.5)) blocks.push([column("decoy", pick(words.town), (_, i) => TOWNS[i])]);
  if (chance(0.5)) blocks.push([column("decoy", pick(words.count), () => pick([1, 2, 3]))]);
  if (chance(0.5)) blocks.push([column("decoy", pick(words.flag), () => pick(["Yes", "No"]))]);
  if (layout !== "roster" && chance(0.5))
    blocks.unshift([column("decoy", pick(words.time), (_, i) => `2027/05/01 9:${10 + i}:00`)]);
  const shuffled = blocks.map((block) => ({ block, place: next() })).sort((a, b) => a.place - b.place);
  const columns = (chance(0.5) ? shuffled.map(({ block }) => block) : blocks).flat();

  const [title, beds, most, actual] = words.preamble;
  const preamble = pick([[], [], [[title], []], [[title], [], ["", most, actual], [beds, 30, 16], []]]);
  const rows = [
    ...preamble,
    columns.map((one) => one.heading),
    ...people.map((person, i) => columns.map(({ cell }) => cell(person, i))),
  ];
  const expected = COHORT.slice(0, 16).map((person, i) => ({
    name: label(person),
    tiers:
      layout === "roster"
        ? null
        : layout === "ticks"
          ? [labels(person.wishes).sort()]
          : labels(person.wishes).map((one) => [one]),
    avoids: hasAvoid ? labels(avoidedBy(i)) : [],
  }));
  const text = stringify(rows, { delimiter: pick([",", ",", ";", "\t"]) });
  return { text, wording, expected, holds: columns.map((one) => one.holds) };
}
