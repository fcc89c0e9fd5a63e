// What is true of a run, worked out from the office's books and from who is in which bed. It uses no code of the product's.

export const takesPart = (run, name) =>
  run.books.people[name] !== undefined && !run.books.people[name].withdrawn;
export const namesIn = (run) => Object.keys(run.books.people).filter((name) => takesPart(run, name));
export const unitById = (run, id) => run.books.units.find((unit) => unit.id === id);
export const unitOf = (run, name) => unitById(run, run.places[name]?.unitId);
export const share = (run, a, b) => !!run.places[a] && run.places[a].unitId === run.places[b]?.unitId;
export const matesOf = (run, name) =>
  namesIn(run).filter((other) => other !== name && share(run, name, other));
export const listOf = (run, name) => run.books.people[name].list.filter((other) => takesPart(run, other));
/** 0 if they did not name them. */
export const rankOf = (run, name, other) => listOf(run, name).indexOf(other) + 1;
export const groupOf = (run, name) =>
  (run.books.people[name].group ?? []).filter((other) => takesPart(run, other));
export const wishesOf = ({ groupWishes, wishes }) => (groupWishes?.length ? groupWishes : wishes);
export const meets = (unit, { needs }) => needs.every((need) => unit.tags.includes(need));
export const labelOf = (run, name) => unitOf(run, name)?.bedLabels[run.places[name].bed - 1];
export const solveOf = (run) => (run.base ? solveOf(run.base) : run);

export function hasRule(run, kinds, a, b) {
  return run.books.rules.some(
    ({ kind, pair }) => kinds.includes(kind) && pair.includes(a) && pair.includes(b),
  );
}
export const keptApart = (run, a, b) => hasRule(run, ["NEVER_TOGETHER", "AVOIDED"], a, b);

/** The units in use with a free bed, that hold nobody of another pool. */
export function freeUnits(run, name) {
  const { people, units } = run.books;
  return units.filter(({ id, beds, offline }) => {
    const inside = namesIn(run).filter((other) => run.places[other]?.unitId === id);
    return (
      !offline && inside.length < beds && inside.every((other) => people[other].pool === people[name].pool)
    );
  });
}

/** The last run on the way to this one that gave them another unit, or took them in. */
export function lastStep(run, name, differs = (a, b) => a?.unitId !== b?.unitId) {
  if (!run.base || !takesPart(run, name)) return undefined;
  const stepped = !takesPart(run.base, name) || differs(run.base.places[name], run.places[name]);
  return stepped ? run : lastStep(run.base, name, differs);
}

/** Undefined if nothing differs for them. Otherwise what they are to be told, or null for nothing. */
export function newsFor(since, run, name) {
  if (!takesPart(run, name)) return since && takesPart(since, name) ? null : undefined;
  if (!since || !takesPart(since, name)) return "RESULT";
  const [was, is] = [unitOf(since, name), unitOf(run, name)];
  if (!was || !is) return was ? "BED_LOST" : is && "BED_GIVEN";
  if (was.id !== is.id) return "MOVED";
  const [before, after] = [matesOf(since, name), matesOf(run, name)];
  const left = before.some((mate) => !after.includes(mate));
  const joined = after.some((mate) => !before.includes(mate));
  if (left || joined)
    return left && joined ? "ROOMMATE_REPLACED" : left ? "ROOMMATE_LEFT" : "ROOMMATE_JOINED";
  const sameBed = since.places[name].bed === run.places[name].bed;
  if (was.name !== is.name || labelOf(since, name) !== labelOf(run, name))
    return sameBed ? "RENAMED" : "OTHER_BED";
  return sameBed ? undefined : null;
}
