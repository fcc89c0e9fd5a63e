import { createHash } from "node:crypto";
import { z } from "zod";
import type { RunSettings } from "../../preferences/types.js";
import { InputError } from "../../solver/input-error.js";
import type { Answer, IndexPair } from "../../solver/types.js";
import type { PackedHousing } from "./frozen-housing.js";
import type { PackedPool } from "./frozen-pool.js";
import type { Trail, TrailChunk } from "./trail.js";

const FORMAT = "stablemate-audit-bundle";
const VERSION = 3;
/** A bundle is parsed as one string, and V8's longest is just over this. */
export const MAX_BUNDLE_BYTES = 500_000_000;

/** Rooms that a swap or a late change made, so that no trail leads to them. No pair need block. */
export interface AdjustedResult {
  outcome: "ADJUSTED";
  partner: Int32Array;
  blockingPairs: IndexPair[];
}

/** Rooms that the allocator made. `partner` and `blockingPairs` say nothing unless they are doubles. */
export interface SwapStableResult extends Omit<AdjustedResult, "outcome"> {
  outcome: "SWAP_STABLE";
}

/** The round as a whole, where it has an inventory. The bundle's pools are then its parts, in order. */
export interface BundleHousing extends PackedHousing {
  kinds: string[];
  units: string[];
}

export interface BundlePool extends PackedPool {
  name: string;
  kind?: string | undefined;
  /** In the order of the frozen input. */
  participants: { id: string; name?: string }[];
  settings: RunSettings;
  result: Answer | AdjustedResult | SwapStableResult;
  /** Null only with an ADJUSTED or SWAP_STABLE result. */
  trail: { chunks: Pick<TrailChunk, "section" | "data">[]; failure: Trail["failure"] } | null;
}

/** All that is needed to check one run with no server. */
export interface AuditBundle {
  runId: string;
  pools: BundlePool[];
  housing?: BundleHousing | undefined;
}

const index = z.int32().min(0);
const bytes = z.codec(
  z.string(),
  z.custom<Uint8Array>((value) => value instanceof Uint8Array),
  {
    decode: (text) => Buffer.from(text, "base64"),
    encode: (data) => Buffer.from(data.buffer, data.byteOffset, data.length).toString("base64"),
  },
);
const rooms = {
  partner: z.codec(
    z.array(z.int32().min(-1)),
    z.custom<Int32Array>((value) => value instanceof Int32Array),
    { decode: (list) => Int32Array.from(list), encode: (partner) => [...partner] },
  ),
  blockingPairs: z.array(
    z.custom<IndexPair>((pair) => Array.isArray(pair) && pair.length === 2 && pair.every(Number.isInteger)),
  ),
};
const poolSchema = z.object({
  name: z.string(),
  kind: z.string().optional(),
  participants: z.array(z.object({ id: z.string(), name: z.string().optional() })),
  settings: z.object({
    unlisted: z.enum(["unacceptable", "last"]),
    objective: z.enum(["any", "egalitarian", "min-regret", "rank-maximal"]),
    seed: z.int(),
  }),
  input: bytes,
  profiles: bytes.nullable(),
  result: z.discriminatedUnion("outcome", [
    z.object({ outcome: z.literal("ADJUSTED"), ...rooms }),
    z.object({ outcome: z.literal("SWAP_STABLE"), ...rooms }),
    z.object({
      outcome: z.enum(["STABLE", "NO_STABLE_MATCHING", "UNDECIDED"]),
      ...rooms,
      provenOptimal: z.boolean(),
      proof: z.enum(["PARTITION", "REPLAY", "SEARCH"]).nullable(),
      partition: z.array(z.array(index)).nullable(),
      oddRings: z.array(z.array(index)),
      cores: z.array(z.object({ members: z.array(index), ring: z.array(index) })).optional(),
    }),
  ]),
  trail: z
    .object({
      chunks: z.array(z.object({ section: z.enum(["PHASE1", "TABLE", "PHASE2"]), data: bytes })),
      failure: z.object({ phase: z.literal([1, 2]), person: index }).nullable(),
    })
    .nullable(),
});
const housingSchema = z.object({
  kinds: z.array(z.string()),
  units: z.array(z.string()),
  input: bytes,
  details: bytes,
  beds: bytes,
  lottery: bytes.nullable(),
});
const runSchema = z.object({
  runId: z.string(),
  pools: z.array(poolSchema),
  housing: housingSchema.optional(),
});
const headSchema = z.object({ format: z.literal(FORMAT), version: z.int().min(1) });
const fileSchema = z.object({ sha256: z.string(), run: runSchema });

function sha256Of(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function withPseudonyms({ runId, pools, housing }: AuditBundle): AuditBundle {
  let count = 0;
  const poolNames = [...new Set(pools.map(({ name }) => name))];
  const kindName = (kind: string): string => kind && `Kind ${housing!.kinds.indexOf(kind) + 1}`;
  return {
    runId,
    housing: housing && {
      ...housing,
      kinds: housing.kinds.map(kindName),
      units: housing.units.map((_, at) => `Unit ${at + 1}`),
    },
    pools: pools.map((pool, at) => ({
      ...pool,
      kind: pool.kind && kindName(pool.kind),
      // A pool's name, such as a gender or a hall, can single out the few people in it.
      name: `Pool ${(housing ? poolNames.indexOf(pool.name) : at) + 1}`,
      participants: pool.participants.map(() => ({ id: `P${++count}` })),
    })),
  };
}

/** The lowest that can hold it, so that older releases read all they can. */
function versionOf({ pools, housing }: AuditBundle): number {
  if (pools.some(({ result }) => "cores" in result && result.cores)) return 3;
  return housing || pools.some(({ result }) => result.outcome === "SWAP_STABLE") ? 2 : 1;
}

/** The file, and the checksum by which a copy can be told from any other bundle. */
export function writeBundle(
  bundle: AuditBundle,
  { pseudonymous = false }: { pseudonymous?: boolean } = {},
): { bytes: Uint8Array; sha256: string } {
  const run = JSON.stringify(z.encode(runSchema, pseudonymous ? withPseudonyms(bundle) : bundle));
  const sha256 = sha256Of(run);
  const version = versionOf(bundle);
  return {
    bytes: Buffer.from(`{"format":"${FORMAT}","version":${version},"sha256":"${sha256}","run":${run}}\n`),
    sha256,
  };
}

function parseJson(file: Uint8Array): unknown {
  if (file.length > MAX_BUNDLE_BYTES) {
    throw new InputError(`An audit bundle can be ${MAX_BUNDLE_BYTES / 1e6} MB, and this file is larger.`);
  }
  // Windows PowerShell saves a download as UTF-16.
  const encoding =
    file[0] === 0xff && file[1] === 0xfe ? "utf-16le" : file[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return JSON.parse(new TextDecoder(encoding).decode(file));
  } catch {
    throw new InputError("This is not an audit bundle, or it was cut short: it is not complete JSON.");
  }
}

/** Throws an `InputError` on anything but a bundle. `intact` says whether it matches its own checksum. */
export function readBundle(file: Uint8Array): { bundle: AuditBundle; sha256: string; intact: boolean } {
  const json = parseJson(file);
  const head = headSchema.safeParse(json);
  if (!head.success)
    throw new InputError(`This is not an audit bundle: it lacks the format "${FORMAT}" or a version.`);
  if (head.data.version > VERSION) {
    throw new InputError(
      `The audit bundle has format version ${head.data.version}, and this Stablemate reads up to ${VERSION}. Upgrade Stablemate to read it.`,
    );
  }
  const parsed = fileSchema.safeParse(json);
  if (!parsed.success) {
    const { path, message } = parsed.error.issues[0]!;
    throw new InputError(`The audit bundle is damaged at ${path.join(".")}: ${message}.`);
  }
  // Written out afresh, so that spacing and the order of keys do not count.
  const sha256 = sha256Of(JSON.stringify(z.encode(runSchema, parsed.data.run)));
  return { bundle: parsed.data.run, sha256, intact: sha256 === parsed.data.sha256 };
}
