import { Unzlib } from "fflate";
import { fromBase64 } from "../browser/base64.ts";

/** The engine reads no more than this, so no honest link holds more. */
export const MOST_BYTES = 256 * 1024;
/** Input is inflated in pieces this small, so that little is made before the size is checked. */
const PIECE = 128;

/** A link that cannot be opened. The message is for its reader. */
export class BadLink extends Error {}

export function damaged(part: string): BadLink {
  return new BadLink(`This link is damaged: its ${part} cannot be read. Ask for it again.`);
}

/** The text that the engine compressed: UTF-8, in zlib, in base64url. */
export function unpack(packed: string): string {
  try {
    const bytes = fromBase64(packed.replaceAll("-", "+").replaceAll("_", "/"));
    const plain = inflate(bytes);
    const expected = new DataView(bytes.buffer).getUint32(bytes.length - 4);
    if (adler32(plain) !== expected) throw damaged("program");
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(plain);
  } catch (error) {
    throw error instanceof BadLink ? error : damaged("program");
  }
}

function inflate(bytes: Uint8Array): Uint8Array {
  const plain = new Uint8Array(MOST_BYTES);
  let length = 0;
  const stream = new Unzlib((piece) => {
    if (length + piece.length > MOST_BYTES) {
      throw new BadLink("This link expands to more than 256 KiB, the limit for a program.");
    }
    plain.set(piece, length);
    length += piece.length;
  });
  for (let start = 0; start < bytes.length; start += PIECE) {
    stream.push(bytes.subarray(start, start + PIECE), start + PIECE >= bytes.length);
  }
  return plain.subarray(0, length);
}

/** The checksum that ends a zlib stream. fflate skips it. */
function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (const byte of bytes) {
    low = (low + byte) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}
