// An office that plays a year through the API, and keeps its own books of what it and the students entered.
import { housingRound } from "../../support/housing.js";
import { closeAndSettle } from "../../support/rounds.js";
import { ended, latestRunId, readRun } from "../../support/runs.js";

const SIZES = { Single: 1, Double: 2, Triple: 3 };
const NEED = "step-free";
const QUESTION = { key: "sleep", text: "When?", kind: "SCALE", options: ["1", "2", "3", "4", "5", "6"] };

export const addressOf = (name) => `${name.toLowerCase()}@example.edu`;

/** `below(n)` is a seeded number under n. Students are S1, S2, … and units U1, U2, … */
export async function openOffice(admin, below) {
  const pick = (list) => list[below(list.length)];
  const some = (list, most) => [...new Set(Array.from({ length: below(most + 1) }, () => pick(list)))];
  const pools = below(3) === 0 ? ["East", "West"] : ["All"];
  const units = ["Single", "Double", "Double", "Double", "Triple", pick(Object.keys(SIZES))].map(
    (kind, at) => ({
      name: `U${at + 1}`,
      kind,
      beds: SIZES[kind],
      bedLabels: below(2) === 0 ? ["A", "B", "C"].slice(0, SIZES[kind]) : [],
      tags: below(3) === 0 ? [NEED] : [],
      offline: false,
    }),
  );
  const people = {};
  function newStudent() {
    const name = `S${Object.keys(people).length + 1}`;
    const email = below(6) === 0 ? null : addressOf(name);
    people[name] = { name, email, pool: pick(pools), list: [], needs: [], wishes: [], priority: null };
    return { name, email, pool: people[name].pool };
  }
  const count = units.reduce((sum, { beds }) => sum + beds, below(4) - 1);
  const round = await housingRound(admin, Array.from({ length: count }, newStudent), units, {
    publishing: "AFTER_REVIEW",
  });
  const { roundId, ids, students } = round;
  for (const unit of units) unit.id = round.unitIds[unit.name];
  const books = { people, units, rules: [] };
  const present = () => Object.values(people).filter(({ withdrawn }) => !withdrawn);
  const peersOf = ({ name, pool }) =>
    present().flatMap((other) => (other.pool === pool && other.name !== name ? other.name : []));
  const tried = async (mutation, input, selection?) => {
    const payload = await admin.attempt(mutation, { roundId, ...input }, selection);
    return payload.errors.length === 0 && payload;
  };

  await admin.mutate("setQuestionnaire", { roundId, questions: [QUESTION] });
  for (const person of present()) {
    const [{ name }, peers] = [person, peersOf(person)];
    if (peers.length === 0) continue;
    const admirers = peers.filter((other) => people[other].list[0] === name).slice(0, below(2));
    person.list = [...new Set([...admirers, ...some(peers, 2)])];
    if (person.list.length > 0) await round.rank(name, person.list);
    if (below(4) > 0)
      await students[name].mutate("submitAnswers", {
        roundId,
        answers: [{ key: "sleep", choices: [below(6)] }],
      });
    person.wishes = some(Object.keys(SIZES), 2);
    person.needs = below(8) === 0 ? [NEED] : [];
    person.priority = below(4) === 0 ? below(3) : null;
    await round.note({ [name]: { wishes: person.wishes, needs: person.needs, priority: person.priority } });
    const members = [name, ...some(peers, 2)].filter((member) => !people[member].group);
    if (below(4) === 0 && members.length > 1) {
      await round.group(...members);
      // A group starts with its founder's wishes.
      for (const member of members)
        Object.assign(people[member], { group: members, groupWishes: person.wishes });
    }
    const avoided = pick(person.group ?? peers);
    if (below(6) === 0 && avoided !== name && !person.list.includes(avoided)) {
      await students[name].mutate("setAvoided", { roundId, participantIds: [ids[avoided]] });
      books.rules.push({ kind: "AVOIDED", pair: [name, avoided] });
    }
  }

  /** Each run has the books as it froze them, the run that it changed, and who is where in it. */
  const runs = [];
  async function record(id, run) {
    const found = await readRun(
      admin,
      await ended(admin, id),
      "number units { nodes { unit { id } beds { number occupant { name } } } }",
    );
    const places = found.units.nodes.flatMap(({ unit, beds }) =>
      beds.flatMap(({ number, occupant }) =>
        occupant ? [[occupant.name, { unitId: unit.id, bed: number }]] : [],
      ),
    );
    runs.push({ ...run, id, number: found.number, places: Object.fromEntries(places) });
  }
  async function change(mutation, input, run) {
    const payload = await tried(mutation, { runId: runs.at(-1).id, ...input }, "run { id }");
    const base = run.base ?? runs.at(-1);
    if (payload) await record(payload.run.id, { base, books: base.books, ...run });
    return payload;
  }
  const rematch = (input, more?) =>
    change("rematchRound", input, { kind: "REMATCH", books: structuredClone(books), ...more });
  const thenRematch = async (done) => done && rematch({});
  async function editUnit(edit) {
    const unit = pick(units);
    const details = edit(unit);
    const done = await tried("updateUnits", { unitIds: [unit.id], ...details });
    if (done) Object.assign(unit, details);
    return thenRematch(done);
  }
  async function note(changes, entry) {
    const person = pick(present());
    const done = await tried("updateHousing", { changes: [{ participantId: ids[person.name], ...changes }] });
    if (done) Object.assign(person, entry);
    return thenRematch(done);
  }
  async function addRule(kind) {
    const person = pick(present());
    const { places } = runs.at(-1);
    const mates = peersOf(person).filter((other) => places[other]?.unitId === places[person.name]?.unitId);
    const other = pick(kind === "NEVER_TOGETHER" && mates.length > 0 ? mates : peersOf(person));
    const done =
      other &&
      (await tried("addPairRules", { rules: [{ kind, firstId: ids[person.name], secondId: ids[other] }] }));
    if (done) books.rules.push({ kind, pair: [person.name, other] });
    return thenRematch(done);
  }

  const office = {
    roundId,
    ids,
    runs,
    published: undefined,
    async publish() {
      await admin.mutate("publishRound", { roundId });
      office.published = runs.at(-1);
    },
    /** Each makes one run, or is refused and returns something false. */
    actions: {
      async withdraw() {
        const person = pick(present());
        if (present().length < 6) return false;
        person.withdrawn = true;
        return thenRematch(await tried("withdrawParticipants", { participantIds: [ids[person.name]] }));
      },
      async arrive() {
        const student = newStudent();
        const { participants } = await admin.mutate(
          "addParticipants",
          { roundId, participants: [student] },
          "participants { id }",
        );
        ids[student.name] = participants[0].id;
        return rematch({});
      },
      need: () => note({ needs: [NEED] }, { needs: [NEED] }),
      pin() {
        const { id } = pick(units);
        return note({ pinnedUnitId: id }, { pin: id });
      },
      keepApart: () => addRule("NEVER_TOGETHER"),
      lock: () => addRule("LOCKED"),
      closeOrOpen: () => editUnit(({ offline }) => ({ offline: !offline })),
      resize: () =>
        editUnit(({ beds, kind }) => ({
          beds: beds > 1 && beds === SIZES[kind] ? beds - 1 : SIZES[kind],
          bedLabels: [],
        })),
      rename: () => editUnit(() => ({ name: `U${100 + runs.length}` })),
      swap() {
        const person = pick(present());
        const pair = [person.name, pick(peersOf(person))];
        return (
          pair[1] && change("swapParticipants", { a: ids[pair[0]], b: ids[pair[1]] }, { kind: "SWAP", pair })
        );
      },
      move() {
        const { name } = pick(present());
        return change(
          "moveParticipant",
          { participantId: ids[name], unitId: pick(units).id },
          { kind: "MOVE", pair: [name] },
        );
      },
      merge: () => rematch({ merge: true }, { merges: true }),
      drop: () =>
        office.published !== runs.at(-1) && rematch({ fromPublished: true }, { base: office.published }),
    },
  };
  await closeAndSettle(admin, roundId);
  // Closing draws a seed of its own, and a year must repeat.
  await admin.mutate("solveRound", { roundId, seed: below(1000) });
  await record(await latestRunId(admin, roundId), { kind: "SOLVE", books: structuredClone(books) });
  return office;
}
