// What is being looked at, and where its pixels lie.

export const PLANES = ["map", "xy", "side", "xz", "globe"] as const;
const LOOKS = ["relief", "grey", "colour", "solid"] as const;
export type Look = (typeof LOOKS)[number];
export type Plane = (typeof PLANES)[number];
export type Levels = [low: number, high: number];

/** The size of a layer in the graph. */
export const BOX = { width: 74, height: 58 };

/** Each file's key on the shelf, by its name in the recipe. */
export type Files = Record<string, string>;

export interface Source {
  recipe: string;
  files?: Files;
}

/** One kind of scattered points. */
export interface Kind {
  /** It gives their density. */
  layer: string;
  spacing: number;
}

/** Those that are scattered over the map: the kind that the controls show, and any that win over it. */
export interface Points extends Kind {
  earlier?: Kind[];
}

export const MOST_KINDS = 6;

export function kindsOf({ earlier = [], layer, spacing }: Points): Kind[] {
  return [...earlier, { layer, spacing }];
}

/** The reverse. A layer that comes twice keeps its last place. */
export function pointsOf(kinds: Kind[]): Points | null {
  const earlier = kinds.filter(({ layer }, i) => i === kinds.findLastIndex((kind) => kind.layer === layer));
  const last = earlier.pop();
  return last ? { ...last, ...(earlier.length > 0 && { earlier }) } : null;
}

/** How a layer is shown. */
export interface Scale {
  /** Without one, the recipe's output is meant. */
  layer: string | null;
  /** The user's own. Without any, the field's bounds are used. */
  levels: Levels | null;
  /** Those that were fitted to the first picture of a field with no bounds. */
  fitted: Levels | null;
  look: Look;
}

export interface View extends Scale {
  /** The position at the centre, across and down the screen. */
  across: number;
  down: number;
  /** Units per pixel. */
  step: number;
  plane: Plane;
  /** Where a slice lies along its third axis. */
  depth: number;
  /** A globe's. Its map has the equator across, with the same units. */
  radius: number;
  points: Points | null;
  heightScale: number;
  /** Those of the layers that were shown before. */
  others: Scale[];
}

export interface State extends Source {
  view: View;
}

/** A rectangle of samples. As in the command, pixel `i` lies at `i × step`. */
export interface Patch {
  left: number;
  top: number;
  width: number;
  height: number;
  step: number;
  /** If given, they are pixels of the command's map of a globe, which has so many columns. */
  columns?: number;
}

/** All that decides the colour at a position. */
export type Scene = Source &
  Pick<View, "plane" | "depth" | "radius" | "look" | "levels" | "heightScale"> & { layer: string };

/** Beyond this many pixels from the origin, their numbers would no longer be exact. */
const FARTHEST = 2 ** 50;

const MOST_OTHERS = 100;

function number(value: unknown, missing: number, most: number, least = -most): number {
  return typeof value === "number" && !Number.isNaN(value) ? Math.min(most, Math.max(least, value)) : missing;
}

function checkedScale(data: unknown): Scale {
  const given = Object(data) as Record<string, unknown>;
  const [levels, fitted] = [given.levels, given.fitted].map((pair): Levels | null => {
    const [low, high] = [0, 1].map((end) => number(Object(pair)[end], NaN, 1e38));
    return Math.fround(low) < Math.fround(high) ? [low, high] : null;
  });
  const look = LOOKS.find((look) => look === given.look) ?? "relief";
  return { layer: typeof given.layer === "string" ? given.layer : null, levels, fitted, look };
}

function checkedPoints(data: unknown): Points | null {
  const { earlier } = Object(data) as Record<string, unknown>;
  const kinds = [...(Array.isArray(earlier) ? earlier.slice(0, MOST_KINDS - 1) : []), data].flatMap(
    (kind) => {
      const { layer, spacing } = Object(kind) as Record<string, unknown>;
      return typeof layer === "string" ? [{ layer, spacing: number(spacing, 1, 1e15, 1e-15) }] : [];
    },
  );
  return pointsOf(kinds);
}

/** A usable view from any data, such as a stranger's link. */
export function checked(data: unknown): View {
  const given = Object(data) as Record<string, unknown>;
  const step = number(given.step, 1, 2 ** 50, 2 ** -20);
  const plane = PLANES.find((plane) => plane === given.plane) ?? "map";
  const radius = number(given.radius, 1000, 1e15, 1e-6);
  return {
    across: number(given.across, 0, FARTHEST * step),
    // A globe's map ends at its poles.
    down: number(
      given.down,
      0,
      Math.min(FARTHEST * step, plane === "globe" ? (radius * Math.PI) / 2 : Infinity),
    ),
    step,
    plane,
    depth: number(given.depth, 0, FARTHEST * step),
    radius,
    points: checkedPoints(given.points),
    heightScale: number(given.heightScale, 100, 1e30),
    ...checkedScale(given),
    others: Array.isArray(given.others) ? given.others.slice(-MOST_OTHERS).map(checkedScale) : [],
  };
}

/** The view of another layer, as that was shown before. One that is not the output may be a mask, and so starts in grey. */
export function withLayer(view: View, layer: string | null): View {
  const all = [...view.others, checkedScale(view)];
  const own =
    all.findLast((scale) => scale.layer === layer) ?? checkedScale({ layer, look: layer && "grey" });
  return { ...view, ...own, others: all.filter((scale) => scale.layer !== layer) };
}

/** The view for another recipe, which keeps only the place. */
export function afresh({ across, down, step, plane, look, layer }: View): View {
  return checked({
    ...(plane === "globe" ? {} : { across, down, step }),
    look: !layer && look === "grey" ? look : "relief",
  });
}

export function isSlice({ plane }: Pick<View, "plane">): boolean {
  return plane !== "map" && plane !== "globe";
}

/** The command shades no slice across y. */
export function lookOf({ look, plane }: View, hasColours: boolean): Look {
  const own = look === "colour" && !hasColours ? "relief" : look;
  return own === "relief" && plane === "xz" ? "grey" : own;
}

/** The view once the values have changed, so that levels must be fitted anew. */
export function unfitted(view: View): View {
  return { ...view, fitted: null, others: view.others.map((scale) => ({ ...scale, fitted: null })) };
}

export function sceneOf({ recipe, files }: Source, layer: string, view: View, hasColours: boolean): Scene {
  const { plane, depth, step, radius, levels, heightScale } = view;
  // The command's slices lie a whole number of steps along.
  const along = isSlice(view) ? Math.round(depth / step) * step : 0;
  return {
    recipe,
    files,
    layer,
    plane,
    depth: along,
    radius,
    look: lookOf(view, hasColours),
    levels,
    heightScale,
  };
}

export function isSameSource(a: Source | undefined, b: Source | undefined): boolean {
  return a?.recipe === b?.recipe && JSON.stringify(a?.files ?? {}) === JSON.stringify(b?.files ?? {});
}

export function wholeGlobe(columns = 2048): Patch {
  return { left: 0, top: 0, width: columns, height: columns / 2, step: 1, columns };
}

export function frameOf({ across, down, step }: View, width: number, height: number): Patch {
  return {
    left: Math.round(across / step - width / 2),
    top: Math.round(down / step - height / 2),
    width,
    height,
    step,
  };
}

/** The patch with every `stride`th sample that covers another. */
export function coarsened({ left, top, width, height, step }: Patch, stride: number): Patch {
  const [x, y] = [Math.floor(left / stride), Math.floor(top / stride)];
  return {
    left: x,
    top: y,
    width: Math.ceil(width / stride) + 2,
    height: Math.ceil(height / stride) + 2,
    step: step * stride,
  };
}

/** The field's position for a position across and down the screen. */
export function positionOf({ plane, depth, radius }: Scene, across: number, down: number): number[] {
  if (plane === "globe") {
    const [east, north] = [across / radius, Math.max(-Math.PI / 2, Math.min(Math.PI / 2, -down / radius))];
    const way = [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
    return way.map((part) => Number((radius * part).toPrecision(7)));
  }
  return {
    map: [across, down],
    xy: [across, down, depth],
    side: [across, 0 - down, depth],
    xz: [across, depth, down],
  }[plane];
}

/** The step so many notches out. There are four to a doubling, and all are short in decimal. */
export function zoomed(step: number, notches: number): number {
  const doublings = Math.floor(Math.log2(step));
  const notch = 4 * doublings + Math.round((step / 2 ** doublings - 1) * 4) + notches;
  return 2 ** Math.floor(notch / 4) * (1 + (notch & 3) / 4);
}

/** The shortest decimal that gives the same 32-bit float. */
export function single(value: number): string {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === Math.fround(value)) return Object.is(value, -0) ? "-0" : String(short);
  }
  return String(Number(value.toPrecision(9)));
}
