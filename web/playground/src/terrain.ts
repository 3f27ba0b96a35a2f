// The 3D view: the map's own picture, draped over its heights or wrapped around a globe, or else a 3D field's mesh.

import * as three from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

import { onKeys } from "./gestures";
import type { Shown } from "./map";
import { geometryOf } from "./model";
import type { Patch } from "./view";
import type { Model } from "./worker/meshing";

/** The globe's radius. The ground's longer side is 1. */
const RADIUS = 0.33;
/** The distance from the middle of a 3D field's box to its corners. */
const REACH = 0.42;

/** A function from a value to its height, where a value of 1 should be `rise` tall. However tall that is, it stays in sight. */
function heights(
  { scene, levels: [low, high], spread }: Shown,
  rise: number,
  tallest: number,
): (value: number) => number {
  const floor = scene.look === "relief" ? Math.max(low, 0) : low;
  const level = (value: number): number => Math.min(high, Math.max(floor, value));
  const most = tallest / (level(spread.most) - level(spread.least));
  return (value) => (level(value) - level(spread.mean)) * Math.max(-most, Math.min(most, rise)) || 0;
}

export class Terrain {
  readonly #renderer: three.WebGLRenderer;
  readonly #camera = new three.PerspectiveCamera(35, 1, 0.01, 50);
  readonly #controls: OrbitControls;
  readonly #world = new three.Scene();
  readonly #ground = new three.Mesh(
    new three.BufferGeometry(),
    new three.MeshLambertMaterial({ side: three.DoubleSide }),
  );
  readonly #solid = new three.Mesh(
    new three.BufferGeometry(),
    new three.MeshLambertMaterial({ vertexColors: true }),
  );
  readonly #ambient = new three.AmbientLight();
  readonly #sun = new three.DirectionalLight();
  /** The zoom at which the world is as tall as the view. */
  #closest = 1;
  #isDue = false;

  /** Throws where there is no WebGL. */
  constructor(canvas: HTMLCanvasElement) {
    this.#renderer = new three.WebGLRenderer({ canvas, antialias: true });
    this.#renderer.setPixelRatio(Math.min(2, devicePixelRatio));
    this.#world.add(this.#ground, this.#solid, this.#ambient, this.#sun).background = new three.Color(
      "#14171c",
    );
    // It only turns about its middle, so it cannot be lost.
    this.#controls = Object.assign(new OrbitControls(this.#camera, canvas), {
      enablePan: false,
      maxDistance: 4,
    });
    this.#controls.addEventListener("change", () => this.#render());
    onKeys(canvas, { pan: (x, y) => this.#move(x / 400, y / 600, 0), zoom: (notches) => this.zoom(notches) });
  }

  home(): void {
    this.#camera.position.set(0.3, 0.6, 1.05);
    this.#controls.update();
  }

  zoom(notches: number): void {
    this.#move(0, 0, notches);
  }

  resize({ width, height }: Patch): void {
    this.#renderer.setSize(width, height, false);
    this.#camera.aspect = width / height;
    this.#fill();
    this.#render();
  }

  drape(picture: HTMLCanvasElement | ImageData): void {
    this.#ground.material.map?.dispose();
    const settings = { colorSpace: three.SRGBColorSpace, anisotropy: 4, needsUpdate: true };
    this.#ground.material.map = Object.assign(new three.Texture(picture), settings);
    this.#render();
  }

  clear(): void {
    this.#ground.visible = this.#solid.visible = false;
    this.#render();
  }

  showGround(shown: Shown, frame: Patch): void {
    const { patch, values } = shown;
    const geometry = new three.PlaneGeometry(1, 1, patch.width - 1, patch.height - 1);
    const [side, stride] = [Math.max(frame.width, frame.height), patch.step / frame.step];
    const height = heights(shown, shown.scene.heightScale / frame.step / side, 0.5);
    values.forEach((value, i) => {
      const x = (patch.left + (i % patch.width)) * stride - frame.left;
      const y = (patch.top + Math.floor(i / patch.width)) * stride - frame.top;
      geometry.attributes.position.setXYZ(
        i,
        (x - frame.width / 2) / side,
        height(value),
        (y - frame.height / 2) / side,
      );
      geometry.attributes.uv.setXY(i, x / frame.width, 1 - y / frame.height);
    });
    Object.assign(this.#controls, { minDistance: 0.25, maxPolarAngle: 1.45 });
    this.#show(shown, geometry);
  }

  showGlobe(shown: Shown, picture: ImageData): void {
    const [{ width, height }, { scene, values }] = [shown.patch, shown];
    const geometry = new three.SphereGeometry(1, width, height);
    const [{ position }, rise] = [
      geometry.attributes,
      heights(shown, (RADIUS * scene.heightScale) / scene.radius, 0.02),
    ];
    for (let i = 0; i < position.count; i++) {
      const row = Math.floor(i / (width + 1));
      // All of a pole's corners have one height, and so have the two sides of the seam.
      const column = row % height === 0 ? 0 : (i % (width + 1)) % width;
      const radius = RADIUS + rise(values[Math.min(row, height - 1) * width + column]);
      position.setXYZ(i, position.getX(i) * radius, position.getY(i) * radius, position.getZ(i) * radius);
    }
    Object.assign(this.#controls, { minDistance: 0.5, maxPolarAngle: Math.PI });
    this.drape(picture);
    this.#show(shown, geometry);
  }

  showModel(model: Model): void {
    const geometry = geometryOf(model).center();
    const scale = REACH / (geometry.boundingBox?.max.length() || 1);
    Object.assign(this.#controls, { minDistance: 0.1, maxPolarAngle: Math.PI });
    [this.#ambient.intensity, this.#sun.intensity] = [0.6, 3.2];
    this.#sun.position.set(-0.6, 1, 0.25);
    this.#replace(this.#solid, geometry.scale(scale, scale, scale), 1.3);
  }

  #show({ scene }: Shown, geometry: three.BufferGeometry): void {
    // A globe's own normals have no seam.
    if (scene.plane !== "globe") geometry.computeVertexNormals();
    // A relief has its shading already.
    [this.#ambient.intensity, this.#sun.intensity] = scene.look === "relief" ? [2.5, 1.1] : [1.3, 4];
    this.#sun.position.set(-1, 1, scene.plane === "globe" ? 1 : -1);
    this.#replace(this.#ground, geometry, scene.plane === "globe" ? 1 : 1.6);
  }

  /** Gives one of the two meshes another shape, and hides the other. */
  #replace(mesh: three.Mesh, geometry: three.BufferGeometry, closest: number): void {
    this.clear();
    mesh.geometry.dispose();
    Object.assign(mesh, { geometry, visible: true });
    this.#closest = closest;
    this.#fill();
    this.#controls.update();
  }

  /** Makes the world about as wide as the view. */
  #fill(): void {
    this.#camera.zoom = Math.min(this.#closest, this.#camera.aspect / 1.6);
    this.#camera.updateProjectionMatrix();
  }

  /** By angles around and down, and by notches outwards. */
  #move(around: number, down: number, notches: number): void {
    const { radius, phi, theta } = new three.Spherical().setFromVector3(this.#camera.position);
    this.#camera.position.setFromSpherical(
      new three.Spherical(radius * 2 ** (notches / 6), phi + down, theta + around).makeSafe(),
    );
    this.#controls.update();
  }

  #render(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      this.#renderer.render(this.#world, this.#camera);
    });
  }
}
