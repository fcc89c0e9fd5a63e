import { expect, it } from "vitest";
import { expectTrueSentences } from "../../../library/true-sentences.js";
import { readRound } from "../../../support/rounds.js";
import { swap, verifyRun } from "../../../support/runs.js";
import { useServer } from "../../../support/server.js";
import { pairsOf, roundOfRings } from "./ring-pools.js";

const server = useServer();

it("says only what is true of each pool's rooms, with any number of rings and after a swap", async () => {
  const admin = await server.newAdmin();
  const sizes = Array.from({ length: 26 }, (_, pool) => 3 + (pool % 13));
  const { roundId, instances } = await roundOfRings(admin, 11, sizes);

  async function check() {
    const everyPair = await pairsOf(admin, roundId);
    const selection = "run { pools { name outcome explanation oddRings { explanation members { name } } } }";
    const { pools } = (await readRound(admin, roundId, selection)).run;
    for (const { name, explanation, oddRings } of pools) {
      const instance = instances[name];
      const pairs = everyPair.filter(([a]) => a in instance.preferences);
      const rings = oddRings.map(({ members }) => members.map((member) => member.name));
      expectTrueSentences(explanation, instance, {}, pairs, rings);
      if (oddRings[0])
        expectTrueSentences(oddRings[0].explanation, instance, {}, pairs, rings, { ofOneRing: true });
    }
    return pools;
  }

  const ringCounts = (await check()).map(({ oddRings }) => oddRings.length);
  expect(ringCounts).toEqual(expect.arrayContaining([0, 1, 2, 3, 4]));

  const { participants } = await readRound(admin, roundId, "participants(first: 500) { nodes { id name } }");
  const ids = Object.fromEntries(participants.nodes.map(({ id, name }) => [name, id]));
  const [a, b] = (await pairsOf(admin, roundId)).find(([name]) => name.endsWith("x0"));
  await swap(
    admin,
    { roundId, ids },
    a,
    ["p0x0", "p1x0", "p2x0"].find((name) => name !== a && name !== b),
  );
  expect((await check()).map(({ outcome }) => outcome)).toContain("ADJUSTED");
});

it("stores each core of a round that houses everyone, explains it truly, and bundles it", async () => {
  const admin = await server.newAdmin();
  const { roundId, instances } = await roundOfRings(admin, 12, [3, 4, 5, 6, 7, 8, 9, 6], "LAST");
  const everyPair = await pairsOf(admin, roundId);
  const selection = `run { id pools { name proof explanation failure { participant { name } }
    oddRings { members { name } } cores { explanation members { id name } ring { name } } } }`;
  const { run } = await readRound(admin, roundId, selection);
  const bundle = await verifyRun(admin, run.id);
  expect(JSON.parse(bundle.text).version).toBe(3);

  const namesOf = (people) => people.map(({ name }) => name);
  for (const [at, pool] of run.pools.entries()) {
    const instance = instances[pool.name];
    const pairs = everyPair.filter(([a]) => a in instance.preferences);
    const cores = pool.cores.map(({ members, ring }) => ({ members: namesOf(members), ring: namesOf(ring) }));
    const rings = pool.oddRings.map(({ members }) => namesOf(members));
    const expectTrue = (text, more) =>
      expectTrueSentences(text, instance, { unlisted: "last" }, pairs, rings, more);
    expectTrue(pool.explanation, { cores });
    for (const [place, { explanation }] of pool.cores.entries())
      expectTrue(explanation, { cores: [cores[place]], ofOneRing: true });
    expect(cores.length > 0).toBe(pool.proof === "SEARCH");
    if (cores[0]) expect(cores[0].members).toContain(pool.failure.participant.name);
    expect(bundle.pools[at].cores ?? []).toEqual(
      pool.cores.map(({ members }) => members.map(({ id }) => id)),
    );
    expect(bundle.pools[at].unchecked.join()).not.toContain("no stable matching");
  }
  expect(run.pools.map(({ cores }) => cores.length)).toEqual(expect.arrayContaining([1, 2]));
});
