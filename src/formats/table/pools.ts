import { NO, YES } from "../inventory/tags.js";
import { fold, looseKey, tidy } from "../people/keys.js";
import type { Column } from "./column.js";
import type { Row } from "./find-header.js";
import { words } from "./headings.js";

export const GENDER = words(
  "gender|sex|geschlecht|geslacht|genre|sexe|sexo|genero|sesso|kon|kjonn|sukupuoli|plec|cinsiyet|性别|性別|성별|пол",
);
const SEXES = {
  female:
    /^(f|w|females?|wom[ae]n('?s)?|girl'?s?'?|ladies|weiblich|madchen|frauen|damen|filles?|femmes?|chicas?|mujer(es)?|meisjes?|vrouw(en)?|donne|ragazze|女[性生子]?|여[자성]?)( only)?$/,
  male: /^(m|males?|m[ae]n('?s)?|boy'?s?'?|gents|mannlich|jungen|jungs|manner|herren|garcons?|hommes?|chicos?|hombres?|jongens?|mannen|uomini|ragazzi|男[性生子]?|남[자성]?)( only)?$/,
};

/** Only ever a reason to ask: no pool is made or joined by it. */
export function sexOf(text: string): keyof typeof SEXES | undefined {
  const key = text.length > 20 ? "" : looseKey(text).replace(/[:.]$/, "");
  return SEXES.female.test(key) ? "female" : SEXES.male.test(key) ? "male" : undefined;
}

/** Reads a row's pool. Several columns are joined, and a tick in one of them stands for its heading. */
export function poolReader(
  columns: readonly Column[],
  readsTicks = columns.length > 1,
): (row: Row) => string {
  const partOf = ({ cells }: Row, { index, header }: Column): string => {
    const text = tidy(cells[index] ?? "");
    if (!readsTicks || !ticked.has(index)) return text;
    return YES.test(fold(text)) ? header : NO.test(fold(text)) ? "" : text;
  };
  // A "1" among other numbers is a year or a class.
  const ticked = new Set(
    columns
      .filter(({ cells }) => cells.every(({ text }) => YES.test(fold(text)) || NO.test(fold(text))))
      .map(({ index }) => index),
  );
  if (columns.length < 2) return columns[0] ? (row) => partOf(row, columns[0]!) : () => "";
  return (row) => [...new Set(columns.map((column) => partOf(row, column)))].filter(Boolean).join(" / ");
}
