/**
 * The bodies of a WebAssembly module's functions, as bytes. The engine is sent in two parts, each
 * with some of them: see build/engine-parts.ts.
 */

export type Bytes = Uint8Array<ArrayBuffer>;

const HEADER_LENGTH = 8;
const CODE_SECTION = 10;

export function bodiesOf(module: Bytes): Bytes[] {
  const reader = new Reader(codeSection(module).contents);
  return Array.from({ length: reader.number() }, () => reader.sized());
}

export function withBodies(module: Bytes, bodies: Bytes[]): Bytes {
  const { start, end } = codeSection(module);
  const sized = bodies.flatMap((body) => [number(body.length), body]);
  const contents = concatenate([number(bodies.length), ...sized]);
  return concatenate([
    module.subarray(0, start),
    [CODE_SECTION, ...number(contents.length)],
    contents,
    module.subarray(end),
  ]);
}

/** A module with nothing but these bodies. It only carries them, and cannot be compiled. */
export function carrierOf(module: Bytes, bodies: Bytes[]): Bytes {
  const empty = concatenate([module.subarray(0, HEADER_LENGTH), [CODE_SECTION, 0]]);
  return withBodies(empty, bodies);
}

/** The first part, with every body that the rest carries put back. */
export function join(first: Bytes, rest: Bytes): Bytes {
  const late = bodiesOf(rest);
  const bodies = bodiesOf(first).map((body, index) => (late[index]?.length ? late[index] : body));
  return withBodies(first, bodies);
}

/** The body with these instructions before its own. */
export function startingWith(instructions: number[], body: Bytes): Bytes {
  const reader = new Reader(body);
  // Each group of locals is a count and a type.
  for (let numbers = 2 * reader.number(); numbers > 0; numbers--) reader.number();
  return concatenate([body.subarray(0, reader.place), instructions, body.subarray(reader.place)]);
}

/** In the format's coding, unsigned LEB128. */
export function number(value: number): number[] {
  return value < 128 ? [value] : [128 | (value & 127), ...number(value >>> 7)];
}

function codeSection(module: Bytes): { start: number; contents: Bytes; end: number } {
  const reader = new Reader(module, HEADER_LENGTH);
  while (reader.place < module.length) {
    const start = reader.place;
    const kind = reader.number();
    const contents = reader.sized();
    if (kind === CODE_SECTION) return { start, contents, end: reader.place };
  }
  throw new Error("This is not a WebAssembly module with code.");
}

function concatenate(pieces: ArrayLike<number>[]): Bytes {
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let place = 0;
  for (const piece of pieces) {
    whole.set(piece, place);
    place += piece.length;
  }
  return whole;
}

class Reader {
  constructor(
    private readonly bytes: Bytes,
    public place = 0,
  ) {}

  number(): number {
    const byte = this.bytes[this.place++];
    if (byte === undefined) throw new Error("The WebAssembly module is cut short.");
    return byte < 128 ? byte : byte - 128 + 128 * this.number();
  }

  /** A length, and then that many bytes. */
  sized(): Bytes {
    const length = this.number();
    this.place += length;
    return this.bytes.subarray(this.place - length, this.place);
  }
}
