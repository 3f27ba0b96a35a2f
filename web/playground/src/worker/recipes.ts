// Reads a recipe with its files, and keeps the last one and its fields.

import { type Field, Fields, type Image, Recipe } from "lanenoise";

import type { Source } from "../view";
import { imageOf } from "./png";

declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

interface Read {
  key: string;
  recipe: Recipe;
  files: Map<string, Image | Uint8Array>;
  field?: [layer: string, field: Field];
  densities?: [layers: string, fields: Fields];
  colours?: Fields | null;
  water?: [layer: string, field: Field | undefined];
}

let [last, blobs]: [Read | undefined, ReadonlyMap<string, Blob>] = [undefined, new Map()];

/** Each job comes with the files that the page has. */
export function setBlobs(all: ReadonlyMap<string, Blob>): void {
  blobs = all;
}

function opened(name: string, blob: Blob): Image | Uint8Array {
  const bytes = new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
  try {
    return /\.png$/i.test(name) ? imageOf(bytes) : bytes;
  } catch (cause) {
    throw new Error(`cannot read the image ${name}: ${(cause as Error).message}`, { cause });
  }
}

function read({ recipe, files = {} }: Source): Read {
  const key = JSON.stringify([recipe, files]);
  if (last?.key === key) return last;
  const [kept, byName]: [Read["files"], [string, Image | Uint8Array][]] = [new Map(), []];
  for (const [name, key] of Object.entries(files)) {
    const blob = blobs.get(key);
    if (!blob) continue;
    const contents = last?.files.get(key) ?? opened(name, blob);
    kept.set(key, contents);
    byName.push([name, contents]);
  }
  return (last = { key, recipe: new Recipe(recipe, { files: Object.fromEntries(byName) }), files: kept });
}

export function recipeOf(source: Source): Recipe {
  return read(source).recipe;
}

export function fieldOf(source: Source, layer: string): Field {
  const own = read(source);
  if (own.field?.[0] !== layer) own.field = [layer, own.recipe.layer(layer).build()];
  return own.field[1];
}

/** How deep the water of a layer's rivers stands, if it has any. */
export function waterOf(source: Source, layer: string): Field | undefined {
  const own = read(source);
  if (own.water?.[0] !== layer) own.water = [layer, own.recipe.waterCover(layer)?.build()];
  return own.water[1];
}

export function densitiesOf(source: Source, layers: string[]): Fields {
  const [own, key] = [read(source), JSON.stringify(layers)];
  if (own.densities?.[0] !== key)
    own.densities = [key, new Fields(layers.map((layer) => own.recipe.layer(layer)))];
  return own.densities[1];
}

export function coloursOf(source: Source): Fields | null {
  const own = read(source);
  if (own.colours === undefined) {
    const channels = own.recipe.colours();
    own.colours = channels ? new Fields(channels) : null;
  }
  return own.colours;
}
