// The calls into the WebAssembly module, whose side of them is `module/src/lib.rs`.
//
// The module holds nothing that JavaScript cannot make again. So nothing in it needs freeing, and if it
// ever runs out of memory or stack, a new instance takes over.

import { HOST } from "./host.js";
import { compiled, instance } from "./load.js";
import { fromUtf8, toUtf8 } from "./text.js";

/** A mistake in a description, a recipe or a call, in the library's words. */
export class NoiseError extends Error {
  override name = "NoiseError";
  /** For a mistake in a recipe: its line, counted from 1. */
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

export type Word = string | number | bigint | Uint8Array;

export enum Task {
  Bounds,
  Range,
  Check,
  Grid,
  Singles,
  Doubles,
  At,
  BrickSize,
}

/** The module's memory for samples. It is valid until the next call of `reserve` or `request`. */
export interface Shared {
  /** Four numbers for each axis. */
  header: Float64Array;
  /** The same, for whole numbers. */
  wholes: BigInt64Array;
  floats: Float32Array;
  doubles: Float64Array;
}

interface Exports {
  memory: WebAssembly.Memory;
  words(length: number): number;
  samples(floats: number): number;
  request(): number;
  sample(slot: number, task: Task, dimensions: number, samples: number, slopes: number): number;
  classic(dimensions: number, x: number, y: number, z: number, seed: bigint, period: number): number;
}

const HEADER = 16;
let wasm = instance.exports as unknown as Exports;
let [shared, address, room]: [Shared | undefined, number, number] = [undefined, 0, 0];

let instances = 0;
/** It stays set if a call into the module never returns, which leaves that instance unfit for use. */
let isInside = false;

/** Replaces an unfit instance, and gives the number of the current one. A new one has no fields. */
export function generation(): number {
  if (isInside) {
    wasm = new WebAssembly.Instance(compiled, HOST).exports as unknown as Exports;
    shared = undefined;
    room = 0;
    instances++;
    isInside = false;
  }
  return instances;
}

function inside<T>(call: () => T): T {
  generation();
  isInside = true;
  try {
    const result = call();
    isInside = false;
    return result;
  } catch (cause) {
    throw Object.assign(new NoiseError("the call needs more memory or stack than WebAssembly has"), {
      cause,
    });
  }
}

function encode(word: Word): Uint8Array {
  // Not `instanceof`, which fails in a test runner's sandbox.
  if (typeof word === "object") return word;
  return toUtf8(Object.is(word, -0) ? "-0" : String(word));
}

function answer(status: number): string[] {
  const start = inside(() => wasm.words(Math.abs(status)) >>> 0);
  const view = new DataView(wasm.memory.buffer, start, Math.abs(status));
  const words: string[] = [];
  for (let at = 0; at < view.byteLength; at += 4 + view.getUint32(at, true)) {
    words.push(fromUtf8(new Uint8Array(view.buffer, start + at + 4, view.getUint32(at, true))));
  }
  if (status < 0) throw new NoiseError(words[0], words.length > 1 ? Number(words[1]) : undefined);
  return words;
}

/** Each word after its length. `room` gives so many bytes to write them in. */
export function pack(
  words: Word[],
  room = (length: number) => new Uint8Array(length) as Uint8Array,
): Uint8Array {
  const parts = words.map(encode);
  const bytes = room(parts.reduce((sum, part) => sum + 4 + part.length, 0));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  for (const part of parts) {
    view.setUint32(at, part.length, true);
    bytes.set(part, at + 4);
    at += 4 + part.length;
  }
  return bytes;
}

export function request(words: Word[]): string[] {
  pack(words, (length) => {
    const start = inside(() => wasm.words(length) >>> 0);
    return new Uint8Array(wasm.memory.buffer, start, length);
  });
  return answer(inside(() => wasm.request()));
}

/** A copy of so many bytes of the module's memory. */
export function copyOf(address: number, bytes: number): ArrayBuffer {
  return wasm.memory.buffer.slice(address, address + bytes);
}

/** So many bytes of the module's memory, until its next call. */
export function bytesAt(address: number, bytes: number): Uint8Array {
  return new Uint8Array(wasm.memory.buffer, address, bytes);
}

/** The memory for samples, with room for at least so many floats. */
export function reserve(floats: number): Shared {
  if (floats > room) {
    shared = undefined;
    address = inside(() => wasm.samples(floats) >>> 0);
    room = 2 * Math.ceil(floats / 2);
  }
  // Memory that grows leaves its old views empty.
  if (shared?.header.length) return shared;
  const { buffer } = wasm.memory;
  return (shared = {
    header: new Float64Array(buffer, address, HEADER),
    wholes: new BigInt64Array(buffer, address, HEADER),
    floats: new Float32Array(buffer, address + 8 * HEADER, room),
    doubles: new Float64Array(buffer, address + 8 * HEADER, room / 2),
  });
}

/** Does a task on the reserved memory, and returns its floats. */
export function sample(
  slot: number,
  task: Task,
  dimensions: number,
  samples = 0,
  slopes = false,
): Float32Array {
  const status = inside(() => wasm.sample(slot, task, dimensions, samples, Number(slopes)));
  if (status < 0) answer(status);
  return reserve(0).floats;
}

export function classic(
  dimensions: number,
  x: number,
  y: number,
  z: number,
  seed: bigint,
  period: number,
): number {
  return inside(() => wasm.classic(dimensions, x, y, z, seed, period));
}
