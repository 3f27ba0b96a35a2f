// Meshes of chunks.

import * as check from "./arguments.js";
import { Field } from "./field.js";
import { checkedGrid, GRID, type Grid, gridWords } from "./grid.js";
import { bytesAt, request, type Word } from "./module.js";

/**
 * A box of a world. `size` counts its cells, so the next chunk starts where this one ends. With three axes it is a chunk
 * of a density, which is solid above 0. With two it is a tile of a height map, whose x, y and value become x, z and y.
 */
export interface Chunk extends Grid {
  /** Its level of detail, which is 0 unless given. Each level has twice the step of the one before. */
  level?: number;
  /** The level of what touches the chunk in a direction, such as `[1, 0, -1]`. Unless given, all are the chunk's own. */
  neighbours?: (direction: number[]) => number;
  /** Where the normals come from. The `gradient` is smoother, and takes longer than the default. */
  normals?: "samples" | "gradient";
  /** For a height map: simplifies the mesh, but keeps it within this height of every sample. */
  maxError?: number;
  /** A mesh that is no longer needed. It is written again and returned, and keeps its memory if that is large enough. */
  out?: Mesh;
}

/** Indexed triangles with y up, as three.js and WebGL take them. */
export class Mesh {
  /** Where the chunk's first sample lies in the world. For a height map, its y is 0. */
  corner: number[] = [0, 0, 0];
  /** Three numbers for each vertex: its offset from the corner. */
  positions: Float32Array = new Float32Array();
  /** Three for each vertex. They point into the air, and have a length of 1. */
  normals: Float32Array = new Float32Array();
  /** Three vertices for each triangle, counter-clockwise as seen from the air. */
  triangles: Uint32Array = new Uint32Array();
  /** 3 for the mesh of a density, and 2 for that of a height map. */
  dimensions = 3;

  /**
   * Where to sample another layer at the vertices, as in `rock.points(mesh.coordinates())`. These are the vertices' x, y and
   * z in the world, or for a height map their x and z.
   */
  coordinates(): Float64Array[] {
    return (this.dimensions === 3 ? [0, 1, 2] : [0, 2]).map((axis) =>
      new Float64Array(this.positions.length / 3).map(
        (_, vertex) => this.corner[axis] + this.positions[3 * vertex + axis],
      ),
    );
  }
}

const CHUNK = [...GRID, "level", "neighbours", "out"];

function chunkWords(chunk: Chunk, least: number): [dimensions: number, words: Word[]] {
  const [grid, level] = [checkedGrid(chunk, least, 3), check.count(chunk.level ?? 0, "level")];
  const { neighbours, normals = "samples", out } = chunk;
  if (neighbours !== undefined && typeof neighbours !== "function")
    check.refuse(neighbours, "neighbours", "a function of a direction");
  if (out !== undefined && !(out instanceof Mesh)) check.refuse(out, "out", "a Mesh");
  const around = Array.from({ length: neighbours ? 3 ** grid.size.length : 0 }, (_, place) => {
    const way = grid.size.map((_, axis) => (Math.floor(place / 3 ** axis) % 3) - 1);
    return way.some(Boolean) ? check.count(neighbours?.(way), `the level towards ${way.join(", ")}`) : level;
  });
  const words = [
    ...gridWords(grid),
    level,
    around.length,
    ...around,
    check.oneOf(normals, "normals", ["samples", "gradient"]),
  ];
  return [grid.size.length, words];
}

/** A copy of some of the module's memory, at the start of an earlier list's buffer if it fits there. */
function copied(earlier: ArrayBufferView, address: number, bytes: number): ArrayBufferLike {
  const buffer =
    earlier.byteOffset === 0 && earlier.buffer.byteLength >= Math.max(bytes, 1)
      ? earlier.buffer
      : new ArrayBuffer(bytes);
  new Uint8Array(buffer).set(bytesAt(address, bytes));
  return buffer;
}

function meshed(words: Word[], dimensions: number, out = new Mesh()): Mesh {
  const [vertices, triangles, ...rest] = request(["geometry", ...words]).map(Number);
  return Object.assign(out, {
    positions: new Float32Array(copied(out.positions, rest[0], 12 * vertices), 0, 3 * vertices),
    normals: new Float32Array(copied(out.normals, rest[1], 12 * vertices), 0, 3 * vertices),
    triangles: new Uint32Array(copied(out.triangles, rest[2], 12 * triangles), 0, 3 * triangles),
    corner: rest.slice(3),
    dimensions,
  });
}

/**
 * The mesh of a chunk, which meets those of its neighbours exactly. `fields` is one field, which serves every level, or a
 * list with one for each level from 0 up.
 */
export function mesh(fields: Field | readonly Field[], chunk: Chunk): Mesh {
  const { maxError, out } = check.options(chunk, [...CHUNK, "normals", "maxError"]);
  const field = (value: unknown, name: string): Field =>
    value instanceof Field ? value : check.refuse(value, name, "a Field");
  const levels = Array.isArray(fields)
    ? check.list(fields, "fields", field, 1, 64)
    : [field(fields, "fields")];
  const [dimensions, words] = chunkWords(chunk, 2);
  words.push(levels.length, ...levels.map((level) => level.sampler.slot()));
  if (dimensions === 2)
    words.push(...(maxError === undefined ? [0] : [1, check.number(maxError, "maxError")]));
  else if (maxError !== undefined)
    check.refuse(maxError, "maxError", "left out, unless the size has two axes");
  return meshed([dimensions === 2 ? "tile" : "chunk", ...words], dimensions, out);
}

/**
 * As `mesh`, from your own samples of a density, such as a field's after a player has dug in it. They are a grid that starts
 * one sample before the chunk and has two more than its size, along each axis. No neighbour may be coarser.
 */
export function meshSamples(samples: Float32Array, chunk: Omit<Chunk, "normals" | "maxError">): Mesh {
  if (check.kind(samples) !== "Float32Array") check.refuse(samples, "samples", "a Float32Array");
  const [dimensions, words] = chunkWords(check.options(chunk, CHUNK), 3);
  const bytes = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
  return meshed(["samples", ...words, bytes], dimensions, chunk.out);
}
