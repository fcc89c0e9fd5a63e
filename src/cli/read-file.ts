import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import { InputError } from "../solver/input-error.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};
const PIECE_BYTES = 2 ** 18;

export function cannotRead(path: string, reason: string): InputError {
  return new InputError(`Cannot read ${path === "-" ? "standard input" : path}: ${reason}.`);
}

export function requireOneStdin(...paths: (string | undefined)[]): void {
  if (paths.filter((path) => path === "-").length > 1)
    throw new InputError("Only one file can come from standard input.");
}

export function tooLarge(maxBytes: number): string {
  return `it is larger than the limit of ${maxBytes / 2 ** 20} MB`;
}

/** Whether two paths lead to one file, also by a link. */
export function isSameFile(one: string, other: string): boolean {
  try {
    const [a, b] = [statSync(one, { bigint: true }), statSync(other, { bigint: true })];
    return a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
}

function* piecesOfFile(path: string): Generator<Buffer> {
  const file = openSync(path, "r");
  try {
    const piece = Buffer.allocUnsafe(PIECE_BYTES);
    for (let size = readSync(file, piece); size > 0; size = readSync(file, piece))
      yield piece.subarray(0, size);
  } finally {
    closeSync(file);
  }
}

/** A file, or standard input for "-". It can be read in pieces of any total, and then whole if it is within `maxBytes`. */
export class Input {
  /** 0 if it is not known. */
  readonly size: number = 0;
  bytesRead = 0;
  /** A pipe can be read only once, so what came from it is kept. */
  private readonly pipe: AsyncIterator<Buffer> | undefined;
  private kept: Buffer[] = [];

  constructor(
    private readonly path: string,
    private readonly maxBytes: number,
  ) {
    try {
      const stats = path === "-" ? undefined : statSync(path);
      if (stats?.isFile()) this.size = stats.size;
      else this.pipe = (stats ? createReadStream(path) : process.stdin)[Symbol.asyncIterator]();
    } catch (error) {
      throw this.failure(error);
    }
  }

  get isTooLarge(): boolean {
    return Math.max(this.size, this.bytesRead) > this.maxBytes;
  }

  /** Each piece is good only until the next. */
  async *pieces(): AsyncGenerator<Buffer> {
    try {
      if (this.pipe) {
        for (let next = await this.pipe.next(); !next.done; next = await this.pipe.next()) {
          this.bytesRead += next.value.length;
          if (this.isTooLarge) this.kept = [];
          else this.kept.push(next.value);
          yield next.value;
        }
        return;
      }
      this.bytesRead = 0;
      for (const piece of piecesOfFile(this.path)) {
        this.bytesRead += piece.length;
        yield piece;
      }
    } catch (error) {
      throw this.failure(error);
    }
  }

  /** Reads on until a pipe ends or is past the limit. */
  async drainPipe(): Promise<void> {
    if (!this.pipe || this.isTooLarge) return;
    for await (const _ of this.pieces()) if (this.isTooLarge) return;
  }

  async whole(): Promise<Uint8Array> {
    for await (const piece of this.pieces()) {
      if (this.isTooLarge) break;
      if (!this.pipe) this.kept.push(Buffer.from(piece));
    }
    if (this.isTooLarge) throw cannotRead(this.path, tooLarge(this.maxBytes));
    return Buffer.concat(this.kept.splice(0));
  }

  private failure(error: unknown): InputError {
    const { code = "", message } = error as NodeJS.ErrnoException;
    return cannotRead(this.path, REASONS[code] ?? message);
  }
}

/** Reads a file, or standard input for "-", and stops as soon as it is past the limit. */
export async function readFileOrStdin(path: string, maxBytes: number): Promise<Uint8Array> {
  return new Input(path, maxBytes).whole();
}
