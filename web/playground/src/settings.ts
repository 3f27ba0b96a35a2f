// The controls of what the map shows. Each is there only where it applies.

import { isMask } from "./guesses";
import { element, setNumber } from "./page";
import type { Studio } from "./studio";
import { isSlice, type Look, lookOf, type Plane, type View, zoomed } from "./view";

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
  const changed = (change: object): Partial<View> => ({
    points: studio.state.view.points && { ...studio.state.view.points, ...change },
  });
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
