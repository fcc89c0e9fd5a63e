import { z } from "zod";
import { MOST_BEDS } from "../../../allocator/check-problem.js";
import { tagOf } from "../../../formats/inventory/tags.js";
import type { Unit } from "../../../generated/prisma/client.js";
import { line, optional } from "../../ground/api/input.js";
import { poolKey } from "../participants/details.js";

const MOST_TAGS = 32;
const BEDS = `must be from 1 to ${MOST_BEDS}`;

export type UnitDetails = Omit<Unit, "id" | "tenantId" | "roundId" | "number">;
/** A unit of the inventory, or a run's copy of one. */
export type UnitView = UnitDetails & Pick<Unit, "id" | "number">;

export const tagList = z
  .array(line(50))
  .max(MOST_TAGS, `must have at most ${MOST_TAGS} tags`)
  .transform((tags) => [...new Set(tags.map(tagOf))].sort());

const optionalName = optional(line(200)).transform((name) => name ?? null);

export const unitDetails: z.ZodType<UnitDetails> = z
  .object({
    building: optionalName,
    name: line(200),
    beds: z.int().min(1, BEDS).max(MOST_BEDS, BEDS),
    bedLabels: optional(z.array(line(50))).transform((labels) => labels ?? []),
    kind: optionalName,
    pool: optionalName,
    tags: optional(tagList).transform((tags) => tags ?? []),
    offline: optional(z.boolean()).transform(Boolean),
  })
  .refine(
    ({ beds, bedLabels: labels }) =>
      labels.length === 0 || (labels.length === beds && new Set(labels.map(poolKey)).size === beds),
    { path: ["bedLabels"], message: "must hold a different label for each bed, or none" },
  );

type Named = Pick<Unit, "building" | "name">;

export function unitKey({ building, name }: Named): string {
  return `${poolKey(building ?? "")}\n${poolKey(name)}`;
}

/** As people say it: "North Hall 101", and not "Elm Elm 101". */
export function unitTitle({ building, name }: Named): string {
  return !building || `${poolKey(name)} `.startsWith(`${poolKey(building)} `) ? name : `${building} ${name}`;
}

/** `bed` counts from 1. */
export function bedLabel({ bedLabels }: Pick<Unit, "bedLabels">, bed: number): string {
  return bedLabels[bed - 1] ?? String(bed);
}

export function takesPool(unit: Pick<Unit, "pool">, poolName: string): boolean {
  return unit.pool === null || poolKey(unit.pool) === poolKey(poolName);
}

export function meetsNeeds(unit: Pick<Unit, "tags">, needs: readonly string[]): boolean {
  return needs.every((need) => unit.tags.includes(need));
}
