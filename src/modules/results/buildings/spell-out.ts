import type { Context } from "../../ground/api/context.js";
import { isId } from "../../ground/api/input.js";
import { required } from "../../ground/api/loader.js";
import { whyApart } from "../../intake/pair-rules/why-apart.js";
import { loadParticipant } from "../../intake/participants/loaders.js";
import { unitTitle } from "../../intake/units/details.js";
import { MARK } from "./marks.js";
import { unitOfRoom } from "./places.js";

/** Puts the names of people and of a run's units, and what keeps two people apart, in place of their marks. */
export async function spellOut(context: Context, runId: string, sentence: string): Promise<string> {
  const pieces = sentence.split(MARK).map(async (piece, at) => {
    if (at % 2 === 0) return piece;
    const [a, b] = piece.split(" ");
    if (b) return whyApart(context, a!, b);
    if (isId(piece)) return (await required(loadParticipant(context, piece))).name;
    return unitTitle(await required(unitOfRoom(context, runId, Number(piece))));
  });
  return (await Promise.all(pieces)).join("");
}
