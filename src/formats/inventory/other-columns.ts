import { fold, looksLikeName } from "../people/keys.js";
import { listed, quote, StoppedToAsk } from "../problems.js";
import { possible } from "../readings.js";
import type { FileContext } from "../source.js";
import { type Column, share } from "../table/column.js";
import type { Row } from "../table/find-header.js";
import { headingKey, isNegative, words } from "../table/headings.js";
import { GENDER, sexOf } from "../table/pools.js";
import { columnKey, examples } from "../table/roles.js";
import { wholeNumber } from "../table/whole-number.js";
import { columnsOf, QUANTITY, type Role, type Roles } from "./roles.js";
import { NO, YES } from "./tags.js";

/** What a room can have or cost and still be filled. Any other heading may be about its beds, and is asked about. */
const FEATURE = words(
  "en ?suite|bath\\w*|showers?|toilets?|wc|sinks?|basin|kitchen\\w*|fridge|balcon\\w+|terrace|garden|views?|windows?|facing|aspect|desks?|wardrobes?|lockers?|keys?|tv|wi ?fi|internet|air ?con\\w*|a/?c|heat\\w*|fan|carpet\\w*|furnish\\w*|linen|quiet|smok\\w+|pets?|catered|alcohol|substance|access\\w*|ada|step ?free|wheelchair|lift|elevator|ground|hearing|rent|price|cost|rate|fee|deposit|area|sq\\w*|m2|phone|ext(?:ension)?|address|street|post ?code|zip|colou?r|bad|dusche|kuche|balkon|barrierefrei|miete|preis|flache|prix|loyer|douche|precio|bano|prijs|huur",
);
const FREE_TEXT = words(
  "notes?|comments?|remarks?|descriptions?|details?|info\\w*|bemerkung\\w*|notiz\\w*|remarques?|observaciones|notas?|opmerking\\w*",
);
const OFF = words(
  "closed?|blocked|offline|unavailable|out of|repair\\w*|renovat\\w+|refurb\\w+|maintenance|broken|leak\\w*|damage\\w*|flood\\w*|mou?ld|reserved|occupied|taken|booked|held|hold|staff|teachers?|leaders?|counsell?ors?|chaperones?|drivers?|warden|ra|storage|painted|painting|mrs?|ms|gesperrt|belegt|reserviert|defekt|ferme\\w*|occupe\\w*|travaux|cerrad[oa]|ocupad[oa]|bezet|gesloten",
);
const SORT_OF_BED = words("lower|upper|top|bottom|bunks?|singles?|doubles?|twins?|queen|king|sofa|cots?");
const FEW_VALUES = 4;
const MOST_QUOTED = 10;

export const isFeature = (key: string): boolean => FEATURE.test(key) && !OFF.test(key);

export const mayBeOff = (text: string): boolean => /\p{L}{2}/u.test(text) && OFF.test(headingKey(text));

const isTicked = (column: Column): boolean =>
  column.header !== "" && share(column, (text) => YES.test(fold(text)) || NO.test(fold(text))) === 1;

interface Reading {
  answers: Partial<Record<Role | "free", string>>;
  assume?: Role | undefined;
  /** What else speaks of it. */
  why?: string | undefined;
}

const POOL = { pool: "The pool that each unit takes" };

/** Settles the columns that no heading explains. `offered` are those that the user has turned down as counts of beds. */
export function askAboutOthers(
  columns: readonly Column[],
  offered: readonly Column[],
  rows: readonly Row[],
  roles: Roles,
  context: FileContext,
): void {
  const { readings, options } = context;
  const pools = new Set(options.pools?.map(fold));
  const isPool = (text: string): boolean => sexOf(text) !== undefined || pools.has(fold(text));
  const poolTicks = columns.filter((column) => isTicked(column) && isPool(column.header));
  const repeats = repeatTest(rows, roles);
  const harmless = [...offered, ...breakdownOfBeds(columns, rows, roles)];
  const readingOf = (column: Column, tellsApart: boolean): Reading => {
    if (poolTicks.includes(column)) {
      const why = ` Ticks stand under ${listed(poolTicks.map(({ header }) => quote(header)))}.`;
      return { answers: { pool: "A tick gives the unit to that pool", tags: "Tags" }, why };
    }
    if (tellsApart) {
      const assume = column.added && !column.cells.some(({ text }) => isPool(text)) ? "building" : undefined;
      return { ...asWords(column, isPool), assume, why: " It tells apart rows that name the same room." };
    }
    const isNumeric = share(column, (text) => (wholeNumber(text) ?? 65) <= 64) >= 0.8;
    const numbers = isNumeric ? asNumbers(column, harmless.includes(column), roles) : undefined;
    if (!isTicked(column) || (numbers && harmless.includes(column)))
      return numbers ?? asWords(column, isPool);
    // Ones and zeros can be ticks or counts.
    const ticks = asTicks(column);
    return { ...ticks, answers: { ...ticks.answers, ...numbers?.answers } };
  };
  let isStopped = false;
  for (const column of columns) {
    if (roles.has(column)) continue;
    const own = poolTicks.includes(column) ? poolTicks : [column];
    const tellsApart = repeats(column);
    const { answers, assume, why = "" } = readingOf(column, tellsApart);
    const key = columnKey("inventory", column);
    const answer = readings.settle({
      key,
      code: assume === "ignore" ? "IGNORED_COLUMN" : assume ? "ASSUMPTION" : "BAD_MAPPING",
      place: { column: column.index + 1 },
      evidence: `it holds ${examples(column)}.${why}`,
      question: "What is it?",
      answers: possible({ ...answers, ignore: "Not used" }),
      accepts: (value) => ["building", "kind", "pool", "tags", "in-use", "out-of-use"].includes(value),
      assume,
    });
    isStopped ||= tellsApart && answer === undefined;
    if (answer === "free") for (const other of columnsOf(roles, "beds")) roles.set(other, "ignore");
    if (answer === "quantity") for (const other of columnsOf(roles, "unit")) roles.set(other, "kind");
    const certainty = !answer ? "OPEN" : readings.answerTo(key) ? "SURE" : "ASSUMED";
    for (const one of own) {
      roles.set(one, answer === "free" ? "beds" : ((answer ?? "ignore") as Role));
      one.ground = {
        certainty,
        evidence: certainty === "SURE" ? "You said so." : `It holds ${examples(one)}.${why}`,
      };
    }
  }
  // Each repeated name would be an error that the answer clears.
  if (isStopped) throw new StoppedToAsk();
}

/** Columns such as "Lower" and "Upper", if they add up to each row's beds. */
function breakdownOfBeds(columns: readonly Column[], rows: readonly Row[], roles: Roles): Column[] {
  const [beds] = columnsOf(roles, "beds");
  const parts = columns.filter(({ key }) => SORT_OF_BED.test(key));
  const count = ({ cells }: Row, { index }: Column): number => wholeNumber(cells[index] ?? "") ?? 0;
  const sleeps = (row: Row, most: number): number =>
    parts.reduce(
      (sum, part) => sum + count(row, part) * (/double|queen|king|bunk/.test(part.key) ? most : 1),
      0,
    );
  return beds && rows.every((row) => sleeps(row, 1) <= count(row, beds) && count(row, beds) <= sleeps(row, 2))
    ? parts
    : [];
}

function asTicks({ key }: Column): Reading {
  const closes = { "out-of-use": "Yes means out of use" };
  return {
    answers: {
      ...(OFF.test(key) && closes),
      tags: "A tag of the units that say yes",
      ...closes,
      "in-use": "Yes means in use",
      pool: "Yes gives the unit to the pool in the heading",
    },
    assume: isFeature(key) ? "tags" : undefined,
  };
}

function asNumbers(column: Column, isHarmless: boolean, roles: Roles): Reading {
  const { key, cells } = column;
  const isNamed = columnsOf(roles, "unit").length > 0;
  const hasCounts = isNamed && columnsOf(roles, "beds").length > 0;
  const countsRows =
    cells.length > 2 && cells.every(({ text }, i) => Number(text) === i + 1) && column.index === 0;
  const isIdle = QUANTITY.test(key) && cells.every(({ text }) => Number(text) === 1);
  return {
    answers: {
      ...(hasCounts && {
        free: "The beds that are free, and the only ones to fill",
        beds: "More beds, which are added",
      }),
      ...(isNamed && {
        "beds-taken": "Beds that are taken already",
        quantity: "How many such units there are",
      }),
      building: "The building",
      part: "The floor or wing",
      ...POOL,
    },
    assume:
      isHarmless ||
      countsRows ||
      isIdle ||
      !isNamed ||
      isFeature(key) ||
      /\b(id|no|nr|number|year|age|grade)$/.test(key)
        ? "ignore"
        : undefined,
  };
}

function asWords(column: Column, isPool: (text: string) => boolean): Reading {
  const { key, cells, fill, added } = column;
  const values = [...new Set(cells.map(({ text }) => text))];
  const isGender = GENDER.test(key) || share(column, isPool) > 0.5;
  // Capitals among ordinary notes are a warning in any language.
  const isShouted = (text: string): boolean =>
    fill < 1 && /^\P{Ll}*\p{Lu}{5}\P{Ll}*$/u.test(text) && values.some((other) => /\p{Ll}/u.test(other));
  const off = values.find(
    (text) =>
      mayBeOff(text) ||
      isShouted(text) ||
      text.split(" ").some((word) => word.length > 2 && isPool(word)) ||
      (/\b(use|beds?|avail\w+)\b/i.test(text) && (isNegative(headingKey(text)) || /\d/.test(text))),
  );
  const holdsPeople = fill < 1 && share(column, (text) => looksLikeName(text.split(/[,;]/)[0]!)) > 0.5;
  // A few words that come up again and again are a status, a pool or a building in some language.
  const isMark = values.length <= FEW_VALUES && (values.length > 1 ? values.length < cells.length : fill < 1);
  const isKnown = isFeature(key) || FREE_TEXT.test(key);
  const isDoubtful =
    isGender ||
    (off !== undefined && !isFeature(key)) ||
    (!isKnown && !added && (isMark || holdsPeople || OFF.test(key)));
  return {
    answers: {
      ...(isGender && POOL),
      building: "The building",
      part: "The floor or wing",
      bed: "A bed, or a part of the unit",
      kind: "The kind of unit",
      ...POOL,
      tags: "Tags",
      "in-use": "Whether it is in use",
      "beds-taken": "Who has a bed there already",
    },
    assume: isDoubtful ? undefined : added && columnsAreBuildings(values) ? "building" : "ignore",
    why:
      off && !isGender
        ? ` ${quote(off)} may limit who can have its beds.`
        : fill < 1 && values.length > 2
          ? ` It also holds ${listed(values.slice(2).map(quote), MOST_QUOTED)}.`
          : undefined,
  };
}

/** Sheets that nobody named are no buildings. */
function columnsAreBuildings(names: readonly string[]): boolean {
  return !names.some((name) => /^(sheet|tabelle|feuil|hoja|blad) ?\d+$/i.test(name));
}

/** Whether a column tells apart the rows that would otherwise be one unit twice. */
function repeatTest(rows: readonly Row[], roles: Roles): (column: Column) => boolean {
  const places = columnsOf(roles, "building", "part", "unit", "spaces", "bed");
  const [unit] = columnsOf(roles, "unit", "spaces");
  const named =
    unit && columnsOf(roles, "beds", "bed", "spaces").length > 0
      ? rows.filter(({ cells }) => cells[unit.index])
      : [];
  const distinct = (columns: readonly Column[]): number =>
    new Set(named.map(({ cells }) => columns.map(({ index }) => cells[index]).join("\n"))).size;
  // Blanks under a merged building hide that the rooms differ.
  const isMerged = places.some(({ index }) => named.some(({ cells }) => !cells[index]));
  const hasRepeats = !isMerged && distinct(places) < named.length;
  return (column) =>
    hasRepeats &&
    !isFeature(column.key) &&
    (distinct([...places, column]) === named.length || (column.fill < 1 && column.index < unit!.index));
}
