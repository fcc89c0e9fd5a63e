import { randomInstance, seeded } from "../../../solver/brute-force.js";
import { closeAndSettle } from "../../../support/rounds.js";
import { importFile } from "../../workflows/imports/importing.js";

/** A round in review whose pools are seeded instances, rich in odd rings. Returns them by pool. */
export async function roundOfRings(admin, seed, sizes, unlisted = "UNACCEPTABLE") {
  const random = seeded(seed);
  const instances = Object.fromEntries(
    sizes.map((size, pool) => {
      const { preferences } = randomInstance(random, { size, listed: 0.2, rings: true });
      const renamed = JSON.stringify(preferences).replace(/p\d+/g, `$&x${pool}`);
      return [`Hall ${pool}`, { preferences: JSON.parse(renamed) }];
    }),
  );
  const rows = Object.entries(instances).flatMap(([pool, { preferences }]) =>
    Object.entries(preferences).map(([name, list]) => [name, pool, ...list.flat()]),
  );
  const choices = Array.from(
    { length: Math.max(...rows.map((row) => row.length)) - 2 },
    (_, at) => `Choice ${at + 1}`,
  );
  const settings = { name: "Rings", unlisted, publishing: "AFTER_REVIEW" };
  const roundId = (await admin.mutate("createRound", settings, "round { id }")).round.id;
  await importFile(admin, roundId, [["Name", "Pool", ...choices], ...rows].join("\n"));
  await admin.mutate("openRound", { roundId });
  await closeAndSettle(admin, roundId);
  return { roundId, instances };
}

export async function pairsOf(admin, roundId) {
  const text =
    "query ($id: ID!) { round(id: $id) { run { rooms(first: 500) { nodes { members { name } } } } } }";
  const { round } = await admin.query(text, { id: roundId });
  return round.run.rooms.nodes.map(({ members }) => members.map(({ name }) => name));
}
