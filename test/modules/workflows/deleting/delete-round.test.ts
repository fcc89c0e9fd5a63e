import { describe, expect, it } from "vitest";
import { dumpTenant } from "../../../support/database.js";
import { fullRound, rosterOf } from "../../../support/full-round.js";
import { openRound } from "../../../support/rounds.js";
import { useServer } from "../../../support/server.js";

describe("with a worker", () => {
  const server = useServer();

  it("deletes a round whose name is typed, and only those of its students who are in no other", async () => {
    const admin = await server.newAdmin();
    const { roundId } = await fullRound(admin, "trial", "PUBLISHED", { beds: true });
    await openRound(admin, rosterOf("trial").slice(0, 1));
    const refused = await admin.attempt("deleteRound", { roundId, confirmName: "Autumn" });
    expect(refused.errors).toMatchObject([{ code: "NOT_CONFIRMED", path: ["input", "confirmName"] }]);

    const input = { roundId, confirmName: "PUBLISHED trial" };
    expect((await admin.mutate("deleteRound", input, "deletedId")).deletedId).toBe(roundId);
    const left = await dumpTenant(server, admin.tenantId);
    expect(left).toMatchObject({ run: [], ranking: [], answer_sheet: [], pair_rule: [], trail_chunk: [] });
    for (const table of [
      "unit",
      "bed_request",
      "pin",
      "student_group",
      "group_member",
      "run_housing",
      "run_input",
      "run_unit",
    ]) {
      expect(left[table], table).toEqual([]);
    }
    expect(left.round).toEqual([expect.stringContaining("Autumn")]);
    expect(left.person.join().match(/[\w.]+@example\.edu/g)).toEqual(
      expect.arrayContaining(["ann.trial@example.edu", "office@example.edu"]),
    );
    expect(left.person).toHaveLength(2);
    expect(left.activity.join()).toContain("deleteRound");
  });
});

describe("with no worker", () => {
  const server = useServer({}, { worker: false });

  it("keeps a round whose run has not ended", async () => {
    const admin = await server.newAdmin();
    const { roundId } = await openRound(admin, ["Ann"]);
    await admin.mutate("closeRound", { roundId });
    const { errors } = await admin.attempt("deleteRound", { roundId, confirmName: "Autumn" });
    expect(errors).toMatchObject([{ code: "WRONG_STATUS" }]);
  });
});
