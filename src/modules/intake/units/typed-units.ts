import { parseUnitList, sizeName, type UnitCount } from "../../../formats/inventory/unit-list.js";
import type { AddTypedUnitsInput } from "../../../generated/graphql.js";
import type { Round } from "../../../generated/prisma/client.js";
import { InputError } from "../../../solver/input-error.js";
import type { Context } from "../../ground/api/context.js";
import { parseInput } from "../../ground/api/input.js";
import { refuse } from "../../ground/api/refusal.js";
import { changeRound } from "../rounds/lock-round.js";
import { type UnitDetails, unitDetails, unitKey } from "./details.js";
import { findUnits, requireWithinLimits, saveInventory } from "./save-inventory.js";

const MOST_CHARACTERS = 2000;

function parseText(text: string): UnitCount[] {
  const path = ["input", "text"];
  if (text.length > MOST_CHARACTERS)
    refuse("LIMIT_EXCEEDED", `The line can have ${MOST_CHARACTERS} characters.`, path);
  try {
    return parseUnitList(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refuse("INVALID_INPUT", error.message, path);
  }
}

export function addTypedUnits(
  context: Context,
  { roundId, text, kindsBySize, ...shared }: AddTypedUnitsInput,
): Promise<Round> {
  return changeRound(context, roundId, async (tx, round) => {
    const list = parseText(text);
    const template = parseInput(unitDetails, { ...shared, name: "Unit", beds: 1 });
    const { building } = template;
    const present = await findUnits(tx, round.id);
    requireWithinLimits({ units: list.reduce((sum, { count }) => sum + count, present.length) });
    const taken = new Set(present.map(unitKey));
    const added = list.flatMap(({ count, beds }) => {
      const size = sizeName(beds);
      const kind = !kindsBySize ? null : building ? `${building} ${size.toLowerCase()}` : size;
      let number = 0;
      return Array.from({ length: count }, (): UnitDetails => {
        do number++;
        while (taken.has(unitKey({ building, name: `${size} ${number}` })));
        const unit = { ...template, name: `${size} ${number}`, beds, kind };
        taken.add(unitKey(unit));
        return unit;
      });
    });
    return saveInventory(tx, round, present, [...present, ...added]);
  });
}
