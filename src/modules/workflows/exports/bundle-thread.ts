import { type BundleHousing, type BundlePool, writeBundle } from "../../../formats/run/bundle.js";
import { packBeds } from "../../../formats/run/frozen-housing.js";
import { packPool } from "../../../formats/run/frozen-pool.js";
import type { TrailChunk } from "../../../formats/run/trail.js";
import { blockingPairsIn } from "../../../housing/check-round.js";
import { isDoubles, partnersIn } from "../../../housing/parts.js";
import { defineThread } from "../../../platform/thread.js";
import { type UnitView, unitTitle } from "../../intake/units/details.js";
import { type Evidence, type OpenRun, openRun, type StoredRun } from "../../results/runs/stored-run.js";
import { parsePeople } from "./people.js";

export type Chunks = Pick<TrailChunk, "section" | "data">[];

interface BundleRequest {
  runId: string;
  stored: StoredRun;
  trails: Map<string, Chunks>;
  /** A JSON list of `UnitView`. */
  units: string;
  /** Null for a pseudonymous bundle. */
  people: string[] | null;
}

export const bundleThread = defineThread(
  import.meta.url,
  ({ runId, stored, trails, units, people }: BundleRequest) => {
    const open = openRun(stored);
    const { settings, round, names } = open;
    const known = parsePeople(people ?? []);
    const pools = stored.results.map(({ name, kind, summary, evidence }, at): BundlePool => {
      const { failure, trailId, outcome, ...claims } = JSON.parse(evidence!) as Evidence;
      const filled = open.filled(at);
      const { part, unitOf } = filled;
      const partner = partnersIn(unitOf, part.people);
      if (!isDoubles(round.housing, part)) partner.fill(-1);
      const isWhole = claims.blockingPairs.length === summary.blockingPairs;
      const blockingPairs = isWhole ? claims.blockingPairs : blockingPairsIn(round.housing, filled, settings);
      return {
        ...packPool(filled.pool),
        name,
        kind: kind ?? undefined,
        settings,
        participants: part.people
          .map((person) => names.ids[person]!)
          .map((id) => ({ id, name: known.get(id)?.name })),
        result:
          outcome === "SWAP_STABLE" || outcome === "ADJUSTED" || !trailId
            ? { outcome: outcome === "SWAP_STABLE" ? outcome : "ADJUSTED", partner, blockingPairs }
            : { ...claims, outcome, partner, cores: claims.cores?.length ? claims.cores : undefined },
        trail: trailId ? { chunks: trails.get(trailId)!, failure } : null,
      };
    });
    const housing = stored.housing ? bundleHousing(open, stored.housing, units) : undefined;
    return Buffer.from(
      writeBundle({ runId, pools, housing }, { pseudonymous: people === null }).bytes,
    ).toString("base64");
  },
);

function bundleHousing(
  { round, beds }: OpenRun,
  { kindNames, details, lottery }: NonNullable<StoredRun["housing"]>,
  units: string,
): BundleHousing {
  const titles = new Map((JSON.parse(units) as UnitView[]).map((unit) => [unit.number, unitTitle(unit)]));
  return {
    input: packPool({ ...round.people, questionnaire: undefined }).input,
    details,
    beds: packBeds(beds),
    lottery,
    kinds: kindNames,
    units: round.housing.units.map(({ number }) => titles.get(number)!),
  };
}
