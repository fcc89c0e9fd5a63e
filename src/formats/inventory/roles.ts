import type { ColumnRole } from "../import-types.js";
import type { Column } from "../table/column.js";
import { wholeNumber } from "../table/whole-number.js";
import { bedsIn } from "./unit-list.js";

/**
 * What a column of an inventory holds, and the role by which users know it. A `part`, such as a floor, joins the names
 * of units only where they need it. `spaces` names a unit and a bed at once. `quantity` counts a row's units, and
 * `all-beds` all their beds. A `flat` is a unit or holds some.
 */
export const PUBLIC_ROLES = {
  building: "BUILDING",
  part: "FLOOR",
  unit: "UNIT",
  flat: "UNIT",
  spaces: "BED_SPACE",
  quantity: "QUANTITY",
  "all-beds": "ALL_BEDS",
  beds: "BEDS",
  "beds-taken": "BEDS_TAKEN",
  bed: "BED",
  kind: "KIND",
  pool: "POOL",
  tags: "TAGS",
  "in-use": "IN_USE",
  "out-of-use": "OUT_OF_USE",
  ignore: "IGNORE",
} as const satisfies Record<string, ColumnRole>;

export type Role = keyof typeof PUBLIC_ROLES;

export type Roles = Map<Column, Role>;

const named = (words: string): RegExp =>
  new RegExp(`^(${words}) ?(name|number|no|nr|num|nummer|id|code|label|letter|#)?$`);
const COUNT_OF_BEDS =
  /^((no|number|num|#|total|max|maximum)\.? ?(of )?)?(beds|betten|bedden|lits|camas|spaces|bed ?spaces|places|platze|plazas)$|^((room|unit|bed|max|maximum|design) )?(capacity|kapazitat|capacite|capacidad|capaciteit)$|^(bed count|sleeps|bettenzahl|anzahl (der )?betten|max(imum)? occupan(cy|ts))$/;

const HEADINGS: [Role, RegExp][] = [
  [
    "building",
    named(
      "building|bldg|hall|residence( hall)?|house|dorm(itory)?|gebaude|haus|wohnheim|batiment|edificio|gebouw",
    ),
  ],
  ["part", named("floor|level|wing|block|corridor|staircase|etage|stock(werk)?|piso")],
  ["flat", named("flat|suite|apartment|apt|wohnung|wg|appartement")],
  ["unit", named("room|bedroom|unit|cabin|tent|zimmer|raum|chambre|habitacion|kamer")],
  ["beds", COUNT_OF_BEDS],
  ["bed", named("bed|bed ?space|space|bett|platz|lit|cama")],
  ["kind", /^((room|unit|flat|zimmer) ?)?(kind|type|typ|category|kategorie|art)$/],
  ["pool", /^(matching |housing )?pool( name)?$/],
  ["tags", /^(tags?|features?|attributes?|amenities|facilities|accessibility|ausstattung|merkmale)$/],
  [
    "out-of-use",
    /^(offline|closed|blocked|unavailable|occupied|reserved|out of (use|service|order)|gesperrt)\??$/,
  ],
  ["in-use", /^((room|bed|unit) )?(status|available|availability|active|assignable|verfugbar)\??$/],
];
/** Not "Number" or "Rooms" alone, which can stand over the rooms' own numbers. */
export const QUANTITY =
  /^(quantity|qty\.?|how many|anzahl|menge|aantal|cantidad|quantite|((room|unit) )?count|((no|number|num|#)\.? ?(of )?|total |anzahl (der )?)(rooms|units|flats|suites|apartments|zimmer))$/;

export function roleByHeading(key: string): Role | undefined {
  return HEADINGS.find(([, heading]) => heading.test(key))?.[0];
}

export function columnsOf(roles: Roles, ...wanted: Role[]): Column[] {
  return [...roles.keys()]
    .filter((column) => wanted.includes(roles.get(column)!))
    .sort((a, b) => a.index - b.index);
}

/** The beds that a cell such as "3", "3.0" or "Triple" stands for. */
export function bedsInCell(cell: string): number | undefined {
  return wholeNumber(cell) ?? bedsIn(cell);
}

/** The beds that a kind such as "Double", "Standard twin" or "4-person flat" speaks of, if it speaks of one size. */
export function bedsInKind(kind: string): number | undefined {
  // A double bed may sleep one student.
  if (/\b(single|double|twin)[ -]beds?\b/i.test(kind)) return undefined;
  const words = kind.slice(0, 200).match(/\d+[ -]?(?:persons?|people)\b|\p{L}+/giu) ?? [];
  const sizes = new Set((/\p{L}/u.test(kind) ? [kind, ...words] : []).flatMap((word) => bedsIn(word) ?? []));
  return sizes.size === 1 ? [...sizes][0] : undefined;
}
