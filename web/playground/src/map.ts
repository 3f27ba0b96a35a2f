// Draws a scene: first one coarse picture of the whole frame, then tiles from the centre outwards.

import type { ScatteredKinds } from "lanenoise";

import type { Crew } from "./crew";
import { coarsened, type Levels, type Patch, type Scene } from "./view";
import type { Survey } from "./worker/jobs";

const TILE = 128;
/** About how many samples the coarse picture has. */
const COARSE = 24_000;
/** The tiles that are kept, beyond those in view. */
const SPARE_TILES = 400;

interface Picture {
  patch: Patch;
  canvas: OffscreenCanvas;
}

/** What is on the screen. */
export interface Shown extends Survey {
  scene: Scene;
  patch: Patch;
}

function pictureOf(patch: Patch, image: ImageData): Picture {
  const canvas = new OffscreenCanvas(patch.width, patch.height);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return { patch, canvas };
}

function tilesOf({ left, top, width, height, step }: Patch): Patch[] {
  const tiles: Patch[] = [];
  for (let y = Math.floor(top / TILE) * TILE; y < top + height; y += TILE) {
    for (let x = Math.floor(left / TILE) * TILE; x < left + width; x += TILE) {
      tiles.push({ left: x, top: y, width: TILE, height: TILE, step });
    }
  }
  const distance = (tile: Patch): number =>
    Math.hypot(tile.left - left + (TILE - width) / 2, tile.top - top + (TILE - height) / 2);
  return tiles.sort((a, b) => distance(a) - distance(b));
}

/** One for each of the most kinds of points that a view can have. */
export const COLOURS_OF_KINDS = ["#0c2a14", "#c2410c", "#1d4ed8", "#a21caf", "#a16207", "#0e7490"];

export class MapView {
  shown: Shown | undefined;
  readonly #canvas: HTMLCanvasElement;
  readonly #crew: Crew;
  readonly #onDraw: () => void;
  readonly #tiles = new Map<string, Picture>();
  #coarse: Picture | undefined;
  #frame: Patch | undefined;
  #points: ScatteredKinds | undefined;
  #sceneKey = "";
  /** Counts the calls of `show`, and marks the latest that has been answered. */
  #asked = 0;
  #answered = 0;
  #isDue = false;

  constructor(canvas: HTMLCanvasElement, crew: Crew, onDraw: () => void) {
    this.#canvas = canvas;
    this.#crew = crew;
    this.#onDraw = onDraw;
  }

  /** Moves what has been drawn so far. */
  move(frame: Patch): void {
    this.#frame = frame;
    this.#redraw();
  }

  showPoints(points: ScatteredKinds | undefined): void {
    this.#points = points;
    this.#redraw();
  }

  /** Forgets all that has been drawn, and all that is still to come. */
  clear(): void {
    [this.#answered, this.#sceneKey, this.shown, this.#coarse] = [++this.#asked, "", undefined, undefined];
    this.#tiles.clear();
    this.showPoints(undefined);
  }

  /**
   * Gives true once all is drawn, and false if it was cut short. Until the first answer, the old picture stays.
   * `fitted` are the levels that the scene got earlier, for want of its own and of bounds.
   */
  async show(scene: Scene, frame: Patch, fitted: Levels | null): Promise<boolean> {
    const [turn, key] = [++this.#asked, JSON.stringify(scene)];
    const patch = coarsened(frame, Math.ceil(Math.sqrt((frame.width * frame.height) / COARSE)));
    // Levels that were fitted to a scene hold still as it is panned.
    const kept =
      key === this.#sceneKey && this.shown?.areBounds === false
        ? this.shown.levels
        : (scene.levels ?? fitted);
    const survey = await this.#crew.run("survey", { ...scene, levels: kept }, patch, key !== this.#sceneKey);
    if (!survey || turn < this.#answered) return false;
    const isSame = key === this.#sceneKey && String(survey.levels) === String(this.shown?.levels);
    if (!isSame) this.#tiles.clear();
    [this.#answered, this.#sceneKey, this.shown] = [turn, key, { ...survey, scene, patch }];
    this.#coarse = pictureOf(patch, survey.image);
    this.#redraw();
    if (turn !== this.#asked) return false;

    const wanted = tilesOf(frame);
    const drawn = wanted.map(async (tile) => {
      const name = `${tile.step} ${tile.left} ${tile.top}`;
      let picture = this.#tiles.get(name);
      if (!picture) {
        const image = await this.#crew.run("tile", scene, tile, survey.levels);
        if (!image || key !== this.#sceneKey || String(survey.levels) !== String(this.shown?.levels))
          return false;
        picture = pictureOf(tile, image);
      }
      // The map keeps its order, so the first entry is the one that was wanted longest ago.
      this.#tiles.delete(name);
      this.#tiles.set(name, picture);
      for (const old of this.#tiles.keys())
        if (this.#tiles.size > wanted.length + SPARE_TILES) this.#tiles.delete(old);
      this.#redraw();
      return true;
    });
    return (await Promise.all(drawn)).every(Boolean) && turn === this.#asked;
  }

  #redraw(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      if (this.#frame) this.#draw(this.#frame);
      this.#onDraw();
    });
  }

  #draw({ left, top, width, height, step }: Patch): void {
    if (this.#canvas.width !== width || this.#canvas.height !== height)
      Object.assign(this.#canvas, { width, height });
    const context = this.#canvas.getContext("2d");
    context?.clearRect(0, 0, width, height);
    // Tiles of a nearby zoom stand in for those still to come.
    const remoteness = ({ patch }: Picture): number => Math.abs(Math.log2(patch.step / step));
    const tiles = [...this.#tiles.values()].filter((tile) => remoteness(tile) <= 1);
    tiles.sort((a, b) => remoteness(b) - remoteness(a));
    for (const { patch, canvas } of this.#coarse ? [this.#coarse, ...tiles] : []) {
      const scale = patch.step / step;
      const [x, y] = [patch.left * scale - left, patch.top * scale - top].map((at) => at + (1 - scale) / 2);
      context?.drawImage(canvas, x, y, patch.width * scale, patch.height * scale);
    }

    if (!context || !this.#points) return;
    const { x, y, kind } = this.#points;
    // A light rim shows them on any ground.
    for (const side of [4, 2]) {
      x.forEach((_, i) => {
        context.fillStyle = side === 4 ? "#ffffffb0" : COLOURS_OF_KINDS[kind[i]];
        context.fillRect(
          Math.round(x[i] / step - left) - side / 2,
          Math.round(y[i] / step - top) - side / 2,
          side,
          side,
        );
      });
    }
  }
}
