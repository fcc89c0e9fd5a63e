import { readRound } from "../../../support/rounds.js";

const CHANGES = `participantsAdded participantsUpdated participantsUnchanged poolsAdded rankingsAdded
  rankingsReplaced answersChanged avoidedAdded rulesAdded`;

/** The counts that are not zero. */
const notable = (changes) =>
  Object.fromEntries(Object.entries(changes).filter(([, value]) => (value.length ?? value) > 0));

export async function newRound(admin, settings) {
  return (await admin.mutate("createRound", { name: "Autumn", ...settings }, "round { id }")).round.id;
}

export async function upload(admin, roundId, file) {
  const input = { roundId, base64: Buffer.from(file).toString("base64") };
  return (await admin.mutate("uploadImport", input, "upload { id }")).upload.id;
}

export const PREVIEW = `query ($input: ImportPreviewInput!) { importPreview(input: $input) {
  format shape headerRow errorCount changes { ${CHANGES} } columns { column header role samples }
  sample { name pool isNew tiers } problems { code severity row column message suggestions option } } }`;

export async function preview(admin, uploadId, options) {
  const { importPreview } = await admin.query(PREVIEW, { input: { uploadId, options } });
  return { ...importPreview, changes: notable(importPreview.changes) };
}

/** Uploads and applies a file, and returns what changed. */
export async function importFile(admin, roundId, file, options) {
  const input = { uploadId: await upload(admin, roundId, file), options };
  return notable((await admin.mutate("applyImport", input, `changes { ${CHANGES} }`)).changes);
}

/** The errors of applying a file. */
export async function refusalOf(admin, roundId, file, options) {
  return (await admin.attempt("applyImport", { uploadId: await upload(admin, roundId, file), options }))
    .errors;
}

export async function participantsOf(admin, roundId, fields = "name") {
  return (await readRound(admin, roundId, `participants { nodes { ${fields} } }`)).participants.nodes;
}

/** Everyone's ranking by name, as in an instance. */
export async function rankingsOf(admin, roundId) {
  const everyone = await participantsOf(admin, roundId, "name ranking { tiers { name } }");
  const entry = (tier) => (tier.length === 1 ? tier[0].name : tier.map(({ name }) => name));
  return Object.fromEntries(everyone.map(({ name, ranking }) => [name, ranking?.tiers.map(entry) ?? null]));
}

/** Uploads a file, to look at its questions and then apply it with answers by key. */
export async function offer(admin, roundId, file, options = {}) {
  const uploadId = await upload(admin, roundId, file);
  const inputWith = (answers = {}) => ({
    uploadId,
    options: { ...options, answers: Object.entries(answers).map(([key, value]) => ({ key, value })) },
  });
  const query = `query ($input: ImportPreviewInput!) { importPreview(input: $input) {
    readings { key certainty row evidence answer answers { value label } } } }`;
  const changes = `changes { ${CHANGES} participantsWithdrawn avoidedDropped housingChanged groupsAdded }`;
  const readings = async (answers) =>
    (await admin.query(query, { input: inputWith(answers) })).importPreview.readings;
  return {
    readings,
    open: async (answers) => (await readings(answers)).filter(({ certainty }) => certainty === "OPEN"),
    attempt: (answers) => admin.attempt("applyImport", inputWith(answers)),
    apply: async (answers) =>
      notable((await admin.mutate("applyImport", inputWith(answers), changes)).changes),
  };
}

/** A client that is signed in as a participant. */
export async function signInAs(admin, roundId, participantId) {
  const input = { roundId, participantIds: [participantId] };
  const [{ code }] = (await admin.mutate("createSignInLinks", input, "links { code }")).links;
  return admin.as((await admin.as().mutate("signIn", { code }, "token")).token);
}
