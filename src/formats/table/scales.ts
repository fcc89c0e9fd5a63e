import { looseKey } from "../people/keys.js";

// A question's options in their order, worked out from the values that occur.

const steps = (...patterns: string[]): RegExp[] => patterns.map((pattern) => new RegExp(`^(?:${pattern})$`));

export const YES = /^(y|yes|true|ja|oui|si|sim|tak|kylla|evet)$/;
export const NO = /^(n|no|false|nein|non|nee|nej|nei|nao|nie|ei|hayir)$/;

const degrees = (low: string, high: string): RegExp[] =>
  steps(
    `(?:very|extremely|really) (?:${low})`,
    low,
    `(?:a bit|a little|somewhat|fairly|quite|slightly) (?:${low})`,
    "average|medium|moderate|neutral|normal|in between|in the middle|neither.*|mittel",
    `(?:a bit|a little|somewhat|fairly|quite|slightly) (?:${high})`,
    high,
    `(?:very|extremely|really) (?:${high})|spotless`,
  );

const LADDERS = [
  steps(
    "never|no|nie|niemals|jamais|nunca|nooit|mai",
    "almost never|very rarely|hardly ever",
    "rarely|seldom|selten|rarement|rara vez|raramente|zelden",
    "occasionally|now and then|socially|(?:once a month|monthly)|gelegentlich",
    "sometimes|maybe|a few times a month|manchmal|parfois|a veces|soms|a volte",
    "once a week|weekly|(?:at |on )?weekends",
    "often|frequently|regularly|a few times a week|oft|haufig|souvent|a menudo|vaak|spesso",
    "usually|very often|most (?:days|nights|of the time)|meistens",
    "almost always",
    "always|yes|daily|every (?:day|night)|immer|taglich|toujours|siempre|altijd|sempre",
  ),
  steps(
    "strongly disagree",
    "disagree",
    "(?:somewhat|slightly) disagree",
    "neutral|neither.*|undecided",
    "(?:somewhat|slightly) agree",
    "agree",
    "strongly agree",
  ),
  steps(
    "not at all.*|not \\w+ at all",
    "not(?: very| so)? \\w+|unimportant",
    "(?:slightly|a little|a bit).*",
    "somewhat.*",
    "(?:moderately|fairly).*",
    "quite.*|important",
    "very.*|a lot",
    "extremely.*|essential",
  ),
  steps(
    "early morning",
    "(?:in the )?mornings?",
    "midday|noon",
    "(?:in the )?afternoons?",
    "(?:in the )?evenings?",
    "(?:at )?nights?",
    "late (?:at )?night",
  ),
  degrees("messy|untidy|relaxed", "tidy|neat|clean"),
  degrees("early|early bird|fruh|tot|temprano|vroeg", "late|night owl|spat|tard|tarde|laat"),
  degrees("quiet|silent", "loud|noisy|lively"),
  degrees("cold|cool", "warm|hot"),
  degrees("low|light", "high|heavy"),
  degrees("introvert(?:ed)?|private", "extrovert(?:ed)?|social|outgoing"),
];

/** "Before 10pm" comes just ahead of "10pm", and "more than 3" just after "3". */
function lean(key: string): number {
  if (/^(before|earlier|less|fewer|under|up to|by|vor|avant|antes|<)|or (earlier|less|fewer)$/.test(key))
    return -0.01;
  return /^(after|later|more|over|past|nach|apres|despues|>)|(\+|or (later|more))$/.test(key)
    ? 0.01
    : 0.001 * Number(/[-–]| to | and /.test(key));
}

function hourOf(text: string): number | undefined {
  const key = text
    .replace("midnight", "12am")
    .replace(/\b(noon|midday)/, "12pm")
    .replace(/^\d{4}-\d\d-\d\dt/, "");
  const [, hours, minutes = 0] = /(\d{1,2})(?:[:.h](\d\d))?/.exec(key) ?? [];
  const [, lastHours, half] = /(\d{1,2})(?:[:.]\d\d)*\s?([ap])\.?m\b/.exec(key) ?? [];
  if (!hours || (!half && !/\d[:h]\d\d|\d ?(uhr|h)\b/.test(key))) return undefined;
  // In "11-1am", the first hour lies before midnight.
  const turns = half && Number(hours) % 12 > Number(lastHours) % 12;
  const hour = half ? (Number(hours) % 12) + ((half === "p") !== Boolean(turns) ? 12 : 0) : Number(hours);
  return (hour + Number(minutes) / 60 + lean(key) + 24) % 24;
}

/** The day starts after the longest stretch in which no answer lies, so that 1am follows 11pm. */
function aroundTheClock(hours: number[]): number[] {
  const sorted = hours.toSorted((a, b) => a - b);
  const gaps = sorted.map((hour, i) => (hour - sorted.at(i - 1)! + 24) % 24);
  const start = sorted[gaps.indexOf(Math.max(...gaps))]!;
  return hours.map((hour) => (hour - start + 24) % 24);
}

/** The options of the scale that these values lie on, from one end to the other; or nothing if they lie on none. */
export function asScale(values: readonly string[]): string[] | undefined {
  const keys = values.map((value) => looseKey(value).replace(/\.$/, ""));
  if (keys.every((key) => /^\d{1,2}(\.0)?$/.test(key))) {
    const [least, most] = [Math.min(...keys.map(Number)), Math.max(...keys.map(Number))];
    const [from, to] =
      most > 10 ? [least, most] : [Math.min(least, 1), [5, 7, 10].find((end) => end >= most)!];
    return to > from && to - from < 15
      ? Array.from({ length: to - from + 1 }, (_, i) => String(from + i))
      : undefined;
  }
  const hours = keys.map(hourOf);
  const places = [
    hours.includes(undefined) ? [] : aroundTheClock(hours as number[]),
    keys.map((key) =>
      /^(none|never|zero)$/.test(key)
        ? -0.5
        : Number(/^[\p{L}<>$€£ ]{0,12}(\d+)(?![\d/.-]{6})/u.exec(key)?.[1]) + lean(key),
    ),
    ...LADDERS.map((ladder) =>
      keys.map((key) => {
        const step = ladder.findIndex((pattern) => pattern.test(key.replace(/ ?[(,].*| [-–] .*/, "")));
        return step < 0 ? Number.NaN : step;
      }),
    ),
  ].find((own) => own.length > 1 && !own.some(Number.isNaN) && new Set(own).size === own.length);
  return (
    places &&
    values
      .map((value, i) => ({ value, place: places[i]! }))
      .sort((a, b) => a.place - b.place)
      .map(({ value }) => value)
  );
}

/** The points of the scale in a heading such as "Tidy? (1 to 10)", "1 = messy, 5 = spotless" or "out of 10". */
export function statedScale(heading: string): string[] | undefined {
  const key = looseKey(heading.slice(0, 1000));
  const range =
    /(?<![\d.])([01]) ?(?:\([^()]{1,40}\) ?)?(?:-|to|through|bis|a|tot|\.{2,3}) ?(\d\d?)(?![\d:])/.exec(key);
  const legend = [...key.matchAll(/(?<![\d.])(\d\d?) ?(?:=|is |being |means )/g)].map(([, point]) =>
    Number(point),
  );
  const [from, to] = range
    ? [Number(range[1]), Number(range[2])]
    : legend.length > 1
      ? [Math.min(...legend), Math.max(...legend)]
      : [1, Number(/out of (\d\d?)\b/.exec(key)?.[1])];
  return from <= 1 && to > from && to - from < 15
    ? Array.from({ length: to - from + 1 }, (_, i) => String(from + i))
    : undefined;
}
