import { useState } from "react";
import { useLocation } from "wouter";
import { request } from "../../api/client.js";
import { type UserError, useMutation } from "../../api/use-mutation.js";
import { ImportKindDocument, type ImportOptionsInput, UploadImportDocument } from "../../generated/office.js";
import { useRound } from "../rounds/round-context.js";
import { useKept } from "./use-kept.js";

export interface Upload {
  id: string;
  name: string;
}

/** How the office wants a file read. */
export interface Reading {
  options: ImportOptionsInput;
  setOptions(options: ImportOptionsInput): void;
}

/** The file whose turn it is, and the one that waits behind it. */
export interface WaitingFile extends Reading {
  upload: Upload;
  next: Upload | undefined;
  onDone(imported: boolean): void;
}

function toBase64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^.*,/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** 0 for a roster, and more for what looks like a form's export. */
async function lateness({ id }: Upload): Promise<number> {
  const preview = await request(ImportKindDocument, { input: { uploadId: id } }).catch(() => undefined);
  const { shape, columns = [], offers = [] } = preview?.importPreview ?? {};
  const signs = [
    shape !== "ROSTER",
    columns.some(({ role }) => role === "TIMESTAMP"),
    offers.some(({ suggested }) => suggested),
  ];
  return signs.filter(Boolean).length;
}

/** `send` uploads files and puts rosters first, since a survey's names are looked up in them. */
export function useUploads(): {
  send(roundId: string, files: File[]): Promise<Upload[] | undefined>;
  busy: boolean;
  errors: UserError[];
} {
  const upload = useMutation(UploadImportDocument, { reload: false });
  const [busy, setBusy] = useState(false);
  const [unread, setUnread] = useState<string>();

  async function sendAll(roundId: string, files: File[]): Promise<Upload[] | undefined> {
    const uploads: (Upload & { place: number })[] = [];
    for (const file of files) {
      const base64 = await toBase64(file).catch(() => setUnread(file.name));
      const id = base64 && (await upload.run({ input: { roundId, base64 } }))?.upload?.id;
      if (!id) return undefined;
      const sent = { id, name: file.name };
      uploads.push({ ...sent, place: files.length > 1 ? await lateness(sent) : 0 });
    }
    return uploads.sort((a, b) => a.place - b.place);
  }

  return {
    send(roundId, files) {
      setBusy(true);
      setUnread(undefined);
      return sendAll(roundId, files).finally(() => setBusy(false));
    },
    busy,
    errors: unread ? [{ code: "UNREADABLE_FILE", message: `${unread} could not be opened.` }] : upload.errors,
  };
}

/** The files of an import page, which a reload keeps with all that was said of them. After the last it goes to `doneHref`. */
export function useWaitingFiles(doneHref: string): {
  file: WaitingFile | undefined;
  dropZone: { busy: boolean; errors: UserError[]; onFiles(files: File[]): void };
} {
  const { id, query } = useRound();
  const [, navigate] = useLocation();
  const { send, busy, errors } = useUploads();
  // The rounds page hands over the files that were dropped there under this key.
  const [waiting, setWaiting] = useKept<Upload[]>("waiting", []);
  const [options, setOptions] = useKept<ImportOptionsInput>("options", {});
  const [upload, next] = waiting;

  function onDone(imported: boolean): void {
    setOptions({});
    setWaiting(waiting.slice(1));
    if (imported && !next) navigate(doneHref);
    if (imported) query.reload();
  }
  return {
    file: upload && { upload, next, options, setOptions, onDone },
    dropZone: { busy, errors, onFiles: async (files) => setWaiting((await send(id, files)) ?? []) },
  };
}
