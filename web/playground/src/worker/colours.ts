// From values to pixels, by the rules of `cli/src/pixels.rs` and `relief.rs`. The tests hold the two together.

import type { Levels } from "../view";

/** Each stop is its place from 0 to 1, and then its red, green and blue. */
const WATER = [
  [0, 118, 186, 204],
  [0.06, 66, 142, 184],
  [0.3, 34, 88, 146],
  [1, 14, 40, 92],
];
const LAND = [
  [0, 218, 205, 158],
  [0.02, 126, 168, 92],
  [0.16, 74, 126, 70],
  [0.34, 146, 134, 94],
  [0.52, 138, 124, 116],
  [0.66, 236, 238, 242],
  [1, 255, 255, 255],
];

const ROCK = [112, 96, 82, 255];
const AIR = [186, 214, 236, 255];

export function sixteenBits(values: Float32Array, levels: Levels): Uint16Array {
  const [low, high] = levels.map(Math.fround);
  const [scale, out] = [65535 / (high - low), new Uint16Array(values.length)];
  for (let i = 0; i < values.length; i++) {
    // Adding 2^52 rounds ties to even.
    out[i] = ((values[i] > low ? Math.min(values[i], high) : low) - low) * scale + 2 ** 52 - 2 ** 52;
  }
  return out;
}

export function grey(values: Float32Array, [low, high]: Levels): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(4 * values.length).fill(255);
  for (let i = 0; i < values.length; i++) {
    pixels[4 * i] = pixels[4 * i + 1] = pixels[4 * i + 2] = (255 * (values[i] - low)) / (high - low);
  }
  return pixels;
}

/** Rock where the value is above 0, and air elsewhere. */
export function solid(values: Float32Array): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(4 * values.length);
  values.forEach((value, i) => pixels.set(value > 0 ? ROCK : AIR, 4 * i));
  return pixels;
}

/** From red, green and blue, each from 0 to 1. */
export function plain(colours: Float32Array[]): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(4 * colours[0].length).fill(255);
  colours.forEach((channel, c) => channel.forEach((value, i) => (pixels[4 * i + c] = 255 * value)));
  return pixels;
}

/** Sets a pixel to a share of a ramp's colour, plus a share of its own. */
function mix(
  pixels: Uint8ClampedArray,
  i: number,
  stops: number[][],
  at: number,
  share: number,
  kept: number,
): void {
  let stop = 1;
  while (stop < stops.length - 1 && stops[stop][0] < at) stop++;
  const from = stops[stop - 1];
  const to = stops[stop];
  const t = Math.min(1, Math.max(0, (at - from[0]) / (to[0] - from[0])));
  for (let c = 1; c < 4; c++)
    pixels[4 * i + c - 1] = (from[c] + (to[c] - from[c]) * t) * share + pixels[4 * i + c - 1] * kept;
}

/** By the water's depth, as a share of the rivers'. */
const RIVERS = [
  [0, 96, 160, 186],
  [0.06, 66, 132, 174],
  [0.5, 44, 104, 156],
  [4, 24, 62, 118],
];

/** Lays the water of any rivers over a relief. A damp fringe keeps a thin stream from breaking into dashes. */
export function underWater(
  pixels: Uint8ClampedArray<ArrayBuffer>,
  depths?: Float32Array,
): Uint8ClampedArray<ArrayBuffer> {
  depths?.forEach((depth, i) => {
    const opacity = Math.min(1, 0.8 + depth * (depth < 0 ? 160 : 5));
    if (opacity > 0) mix(pixels, i, RIVERS, depth, opacity, 1 - opacity);
  });
  return pixels;
}

/** `colours` take the place of those by height. `rises` turn the two slopes into those of the terrain, rightwards and down the screen. */
export function relief(
  values: Float32Array,
  [dx, dy]: Float32Array[],
  rises: number[],
  [low, high]: Levels,
  colours?: Float32Array[],
): Uint8ClampedArray<ArrayBuffer> {
  const [pixels, shore] = [new Uint8ClampedArray(4 * values.length).fill(255), Math.max(low, 0)];
  for (let i = 0; i < values.length; i++) {
    const x = dx[i] * rises[0];
    const y = dy[i] * rises[1];
    const length = Math.sqrt(x * x + y * y + 1);
    const lit = length < Infinity ? Math.max(0, 0.5 * x + 0.5 * y + 0.707) / 0.707 / length : 1;
    if (colours) {
      for (let c = 0; c < 3; c++)
        pixels[4 * i + c] = 255 * colours[c][i] * (0.2 + (0.3 / length || 0.3) + 0.5 * lit);
      continue;
    }
    const isWet = values[i] < 0 && low < 0;
    const stops = isWet ? WATER : LAND;
    const at = isWet ? values[i] / low : (values[i] - shore) / (high - shore);
    const light = isWet ? 0.88 + 0.12 * lit : 0.38 + 0.62 * lit;
    mix(pixels, i, stops, at, light, 0);
  }
  return pixels;
}
