// The controls of what the map shows. Each is there only where it applies.

import { isMask } from "./guesses";
import { COLOURS_OF_KINDS } from "./map";
import { element, make, setNumber } from "./page";
import type { Studio } from "./studio";
import {
  isSlice,
  type Kind,
  kindsOf,
  type Look,
  lookOf,
  MOST_KINDS,
  type Plane,
  pointsOf,
  type View,
  zoomed,
} from "./view";

function onNumber(studio: Studio, id: string, change: (value: number) => Partial<View> | undefined): void {
  const input = element<HTMLInputElement>(id);
  input.oninput = (): void => {
    const changed = Number.isFinite(input.valueAsNumber) && change(input.valueAsNumber);
    if (changed) studio.look(changed);
  };
}

/** The view of a whole globe. */
function around(studio: Studio, radius: number): Partial<View> {
  const step = zoomed((Math.PI * radius) / Math.min(studio.frame.width / 2, studio.frame.height), 1);
  return { plane: "globe", radius, across: 0, down: 0, step };
}

function looks(studio: Studio): void {
  const [look, plane] = ["look", "plane"].map(element<HTMLSelectElement>);
  look.onchange = (): void => studio.look({ look: look.value as Look });
  plane.onchange = (): void =>
    studio.look(
      plane.value === "globe" ? around(studio, studio.state.view.radius) : { plane: plane.value as Plane },
    );
  onNumber(studio, "height-scale", (heightScale) => ({ heightScale }));
  onNumber(studio, "radius", (radius) => (radius > 0 ? around(studio, radius) : undefined));

  const offer = (): void => {
    const { state, reading, shown } = studio;
    // A relief would show its 0 as a beach and its 1 as snow.
    const showsMask = shown !== undefined && shown.scene.layer !== reading?.output && isMask(shown);
    for (const option of look.options) {
      const applies =
        lookOf({ ...state.view, look: option.value as Look }, reading?.hasColours ?? false) ===
          option.value && !(showsMask && option.value === "relief" && !option.selected);
      if (option.hidden === applies) option.hidden = option.disabled = !applies;
    }
  };
  studio.addEventListener("draw", offer);
  studio.addEventListener("change", () => {
    const { view } = studio.state;
    [look.value, plane.value] = [lookOf(view, studio.reading?.hasColours ?? false), view.plane];
    offer();
    element("rounding").hidden = view.plane !== "globe";
    element("scaling").hidden = element("terrain").hidden ? look.value !== "relief" : isSlice(view);
    setNumber("height-scale", view.heightScale);
    setNumber("radius", view.radius);
  });
}

function slices(studio: Studio): void {
  const slider = element<HTMLInputElement>("depth-slider");
  ["depth", "depth-slider"].forEach((id) => onNumber(studio, id, (depth) => ({ depth })));
  let [isHeld, own] = [false, NaN];
  const show = (): void => {
    const { view } = studio.state;
    const depth = Math.round(view.depth / view.step) * view.step;
    element("slicing").hidden = !isSlice(view);
    element("depth-axis").textContent = view.plane === "xz" ? "y" : "z";
    setNumber("depth", depth);
    // It reaches a few hundred pixels' worth to each side of the slice. Its ends must not move under a finger.
    if (isHeld && view.depth === own) return;
    Object.assign(slider, {
      min: depth - 256 * view.step,
      max: depth + 256 * view.step,
      step: view.step,
      value: depth,
    });
  };
  slider.addEventListener("input", () => ([isHeld, own] = [true, slider.valueAsNumber]), { capture: true });
  slider.onchange = (): void => {
    isHeld = false;
    show();
  };
  studio.addEventListener("change", show);
}

function points(studio: Studio): void {
  const [button, layer] = [element("scatter"), element<HTMLSelectElement>("density")];
  button.onclick = (): void => {
    const [{ points, step }, names] = [studio.state.view, studio.reading?.names ?? []];
    const likely = [/density|trees/, /forest|wood/]
      .map((word) => names.findLast((name) => word.test(name)))
      .find(Boolean);
    const first = {
      layer: likely ?? studio.shown?.scene.layer ?? "",
      spacing: Number((6 * step).toPrecision(2)),
    };
    studio.look({ points: points ? null : first });
  };
  const kinds = (): Kind[] => (studio.state.view.points ? kindsOf(studio.state.view.points) : []);
  const changed = (change: Partial<Kind>): Partial<View> => ({
    points: pointsOf(kinds().map((kind, i, all) => (i === all.length - 1 ? { ...kind, ...change } : kind))),
  });
  const unused = (): string | undefined =>
    studio.reading?.names.findLast((name) => kinds().every((kind) => kind.layer !== name));
  element("add-kind").onclick = (): void =>
    studio.look({
      points: pointsOf([...kinds(), { layer: unused() ?? "", spacing: kinds().pop()?.spacing ?? 1 }]),
    });
  const chip = ({ layer, spacing }: Kind, place: number): HTMLElement => {
    const onclick = (): void => studio.look({ points: pointsOf(kinds().filter((_, i) => i !== place)) });
    const made = make("button", {
      textContent: `${layer}, ${spacing} ×`,
      ariaLabel: `Remove ${layer}`,
      onclick,
    });
    made.style.borderLeft = `6px solid ${COLOURS_OF_KINDS[place]}`;
    return made;
  };
  let listed = "";
  layer.onchange = (): void => studio.look(changed({ layer: layer.value }));
  onNumber(studio, "spacing", (spacing) => (spacing > 0 ? changed({ spacing }) : undefined));

  studio.addEventListener("change", () => {
    const [{ points, plane }, names] = [studio.state.view, studio.reading?.names ?? []];
    Object.assign(button, { hidden: plane !== "map", ariaPressed: String(points !== null) });
    element("scattering").hidden = plane !== "map" || !points;
    if (!points) return;
    if (String([...layer.options].map(({ value }) => value)) !== String(names))
      layer.replaceChildren(...names.map((name) => new Option(name, name)));
    layer.value = points.layer;
    setNumber("spacing", points.spacing);
    element("add-kind").hidden = kinds().length === MOST_KINDS || unused() === undefined;
    if (listed !== JSON.stringify(points.earlier ?? []))
      element("kinds").replaceChildren(...(points.earlier ?? []).map(chip));
    listed = JSON.stringify(points.earlier ?? []);
  });
}

function levels(studio: Studio): void {
  const ends = ["low", "high"].map(element<HTMLInputElement>);
  for (const { id } of ends) {
    onNumber(studio, id, () => {
      const [low, high] = ends.map((end) => end.valueAsNumber);
      return low < high ? { levels: [low, high] } : undefined;
    });
  }
  element("fit").onclick = (): void => studio.look({ levels: studio.shown?.spread.fitted });
  element("unfit").onclick = (): void => studio.look({ levels: null });
}

export function settings(studio: Studio): void {
  [looks, slices, points, levels].forEach((connect) => connect(studio));
}
