import { deflateRawSync, inflateRawSync } from "node:zlib";
import { InputError } from "../../solver/input-error.js";

/** The first byte of everything packed, unless its own format has moved on. */
const FORMAT_VERSION = 1;
const MAX_UNPACKED_BYTES = 2 ** 30;

/** Keeps numbers near zero short: 0, -1, 1, -2 become 0, 1, 2, 3. */
export function zigzag(value: number): number {
  return (value << 1) ^ (value >> 31);
}

export function unzigzag(value: number): number {
  return (value >>> 1) ^ -(value & 1);
}

/** Writes whole numbers below 2^31, seven bits a byte (LEB128). */
export class ByteWriter {
  private buffer = new Uint8Array(1024);
  private length = 0;

  number(value: number): void {
    if (this.length + 5 > this.buffer.length) this.grow(5);
    let rest = value;
    while (rest > 0x7f) {
      this.buffer[this.length++] = rest | 0x80;
      rest >>>= 7;
    }
    this.buffer[this.length++] = rest;
  }

  bytes(values: Uint8Array): void {
    if (this.length + values.length > this.buffer.length) this.grow(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
  }

  /** The format version and all that was written, compressed. The writer is then empty again. */
  pack(level = 1, version = FORMAT_VERSION): Uint8Array<ArrayBuffer> {
    const deflated = deflateRawSync(this.buffer.subarray(0, this.length), { level });
    const packed = new Uint8Array(1 + deflated.length);
    packed[0] = version;
    packed.set(deflated, 1);
    this.length = 0;
    return packed;
  }

  private grow(needed: number): void {
    const larger = new Uint8Array(2 * this.buffer.length + needed);
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

/** Reads what a `ByteWriter` packed. The bytes may come from a user's file, so every read is checked. */
export class ByteReader {
  readonly version: number;
  private readonly buffer: Uint8Array;
  private readonly subject: string;
  private at = 0;

  constructor(packed: Uint8Array, subject: string, newest = FORMAT_VERSION) {
    this.subject = subject;
    const version = packed[0] ?? 0;
    this.version = version;
    if (version > newest) {
      throw new InputError(
        `The ${subject} has format version ${version}, and this Stablemate reads up to ${newest}. Upgrade Stablemate to read it.`,
      );
    }
    if (version === 0) throw this.damaged("it has no format version");
    try {
      this.buffer = inflateRawSync(packed.subarray(1), { maxOutputLength: MAX_UNPACKED_BYTES });
    } catch {
      throw this.damaged("it cannot be decompressed to 1 GiB or less");
    }
  }

  get remaining(): number {
    return this.buffer.length - this.at;
  }

  number(): number {
    let value = 0;
    for (let shift = 0; shift <= 28; shift += 7) {
      if (this.at >= this.buffer.length) throw this.damaged("it ends early");
      const byte = this.buffer[this.at++]!;
      if (shift === 28 && byte > 7) break;
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw this.damaged("a number is too large");
  }

  below(limit: number): number {
    const value = this.number();
    if (value >= limit) throw this.damaged("a number is out of range");
    return value;
  }

  /** The length of a list whose items take at least a byte each. */
  count(): number {
    return this.below(this.remaining);
  }

  bytes(length: number): Uint8Array {
    if (length > this.remaining) throw this.damaged("it ends early");
    this.at += length;
    return new Uint8Array(this.buffer.subarray(this.at - length, this.at));
  }

  end(): void {
    if (this.remaining > 0) throw this.damaged("it goes on past its end");
  }

  damaged(cause: string): InputError {
    return new InputError(`The ${this.subject} is damaged: ${cause}.`);
  }
}
