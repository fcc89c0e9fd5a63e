import type { ColumnRole } from "../import-types.js";
import { isEmail, meansNothing, nameKey, tidy } from "../people/keys.js";
import type { Identity } from "../source.js";
import { type Column, share, withRole } from "./column.js";
import type { Row } from "./find-header.js";

/** Words that stand before a surname, and that some systems keep in a column of their own. */
export const PARTICLE =
  /^(?:(?:van|von|vom|de[nrl]?|della|d[aiou]s?|te[nr]?|het|'t|l[aeo]s?|zu[mr]?|op|in|aan|af|al|el|bin|ibn)(?: |$))+$/i;

const KEY_AFTER = /^(.*\p{L}.*?)\s*(?:[(<[]([^()<>[\]]+)[)>\]]|\s[-–]\s(\S+))$/u;
const KEY_BEFORE = /^(\S*\d{3}\S*)\s+(?:[-–]\s+)?(\p{L}.*)$/u;
/** Amelia "Mia" Holt, and Amelia (Mia) Holt. */
const NICKNAME = /^(\S.*?) ["“(]([^"”()]+)["”)]( .+)?$/;

export function cellReader(columns: readonly Column[], role: ColumnRole): (row: Row) => string {
  const own = withRole(columns, role);
  if (own.length === 0) return () => "";
  if (own.length === 1) {
    const { index } = own[0]!;
    return ({ cells }) => tidy(cells[index] ?? "");
  }
  return ({ cells }) => tidy(cells[own.find(({ index }) => cells[index])?.index ?? -1] ?? "");
}

/** "Mia Holt (412001)" as its name and its key. */
function splitKey(text: string): [name: string, key: string] | undefined {
  if (text.length > 300) return undefined;
  const [after, before] = [KEY_AFTER.exec(text), KEY_BEFORE.exec(text)];
  const [name, key] = after
    ? [after[1]!, (after[2] ?? after[3]!).replace(/^(id:? |#)/i, "")]
    : [before?.[2], before?.[1]];
  return name && key && (isEmail(key) || /^\S*\d{3}\S*$/.test(key)) ? [name, key] : undefined;
}

/** Whether a column writes each name with an id or address of its own, and not, say, with a class's year. */
export function holdsKeys(column: Column): boolean {
  if (share(column, (text) => splitKey(text) !== undefined) < 0.6) return false;
  const owners = new Map<string, string>();
  const pairs = column.cells.flatMap(({ text }) => [splitKey(text)].filter((pair) => pair !== undefined));
  for (const [name, key] of pairs) owners.set(key, name);
  return (
    pairs.every(([name, key]) => owners.get(key) === name) &&
    !pairs.every(([, key]) => /^(19|20)\d\d$/.test(key))
  );
}

/** Reads who a row is from the columns that have those roles. Of two with one role, the first value counts. */
export function identityReader(columns: readonly Column[]): (row: Row) => Identity {
  const read = (role: ColumnRole): ((row: Row) => string) => cellReader(columns, role);
  const [whole, email, id] = [read("NAME"), read("EMAIL"), read("EXTERNAL_ID")];
  const [first, last, part] = [read("FIRST_NAME"), read("LAST_NAME"), read("LAST_NAME_PART")];
  const [preferred, middle] = [read("PREFERRED_NAME"), read("MIDDLE_NAME")];
  const hasKeys = withRole(columns, "NAME").some(holdsKeys);
  const hasMore = withRole(columns, "PREFERRED_NAME", "MIDDLE_NAME", "LAST_NAME_PART").length > 0;
  const join = (...parts: string[]): string => parts.filter(Boolean).join(" ");

  return (row) => {
    const extra = part(row);
    const surname = !extra
      ? last(row)
      : PARTICLE.test(extra)
        ? join(extra, last(row))
        : join(last(row), extra);
    const written = whole(row) || join(first(row) || preferred(row), surname);
    const [name, key = ""] = (hasKeys && splitKey(written)) || [written];
    const identity: Identity = {
      name,
      email: email(row) || (key.includes("@") ? key : ""),
      externalId: id(row) || (key.includes("@") ? "" : key),
    };
    const [, legal, nickname, rest] = (/["“(]/.test(name) && name.length < 200 && NICKNAME.exec(name)) || [];
    if (!hasMore && !legal && !key) return identity;

    const family = surname || (name.includes(",") ? name.split(",")[0]! : name.split(" ").slice(1).join(" "));
    const called = meansNothing(preferred(row)) ? "" : preferred(row);
    const others = [
      key && written,
      legal && legal + (rest ?? ""),
      rest && nickname + rest,
      called && (nameKey(called).endsWith(nameKey(family)) ? called : join(called, family)),
      called.includes(" ") && called,
      middle(row) && first(row) && join(first(row), middle(row), surname),
      extra && join(first(row), last(row)),
    ].filter((other): other is string => Boolean(other) && nameKey(other as string) !== nameKey(name));
    if (others.length > 0) identity.aliases = [...new Set(others)];
    return identity;
  };
}
