// Draws a scene on a canvas with vtk.js.

import type { vtkActor as VtkActor } from "@kitware/vtk.js/Rendering/Core/Actor";
import type { vtkTexture as Texture } from "@kitware/vtk.js/Rendering/Core/Texture";
import vtk from "slim-vtk";
import type { Vector3 } from "../../../../core/data/dataset.ts";
import type { Page } from "../../../../core/rendering/drawing/view.ts";
import { LIGHT_KIT } from "../../../../core/rendering/raster/lights.ts";
import type { Actor } from "../../../../core/rendering/scene/actors.ts";
import type { Subject } from "../../../../core/rendering/scene/framing.ts";
import { difference, scaled } from "../../../../core/rendering/scene/space.ts";
import { depthRange, reachOf } from "../camera/camera.ts";
import type { CameraSettings } from "../content/props.ts";
import { textureOf, vtkActorOf } from "./actors.ts";
import { batchesOf, type Frame, frameAround } from "./batches.ts";

const { vtkLight, vtkRenderer, vtkRenderWindow } = vtk.Rendering.Core;

export interface Scene {
  readonly actors: readonly Actor[];
  readonly page: Page;
  /** Absent if there is nothing to see. */
  readonly subject?: Subject;
  readonly camera?: CameraSettings;
}

/** What the GPU holds of one layer. */
interface Uploaded {
  readonly meshes: Actor["meshes"];
  readonly look: string;
  readonly frame: Frame;
  readonly texture?: Texture;
  readonly parts: readonly VtkActor[];
}

/** All that may change for a layer, when others do or the theme does, while its meshes stay. */
function lookOf({ table, faceColor, lineColor, material }: Actor): string {
  return JSON.stringify([table?.scale.range, faceColor, lineColor, material, devicePixelRatio]);
}

function upload(actor: Actor): Uploaded {
  const { meshes, bounds, table } = actor;
  const frame = frameAround(bounds);
  const texture = table && textureOf(table);
  const batches = batchesOf(meshes, frame, table?.scale);
  const parts = batches.map((batch) => vtkActorOf(batch, actor, texture, devicePixelRatio));
  return { meshes, look: lookOf(actor), frame, texture, parts };
}

const within = ({ origin, unit }: Frame, point: Vector3): Vector3 =>
  scaled(difference(point, origin), 1 / unit);

export class Painter {
  readonly #renderer = vtkRenderer.newInstance();
  readonly #window = vtkRenderWindow.newInstance();
  readonly #view;
  #uploaded: readonly Uploaded[] = [];

  /** The canvas must have a WebGL 2 context. */
  constructor(canvas: HTMLCanvasElement) {
    this.#view = vtk.Rendering.OpenGL.vtkRenderWindow.newInstance({ canvas });
    this.#window.addRenderer(this.#renderer);
    this.#window.addView(this.#view);
    for (const { intensity, elevation, azimuth, tint } of LIGHT_KIT) {
      const light = vtkLight.newInstance({ intensity, color: [tint[0], tint[1], tint[2]] });
      light.setLightTypeToCameraLight();
      light.setDirectionAngle(elevation, azimuth);
      this.#renderer.addLight(light);
    }
  }

  paint({ actors, page, subject, camera }: Scene): void {
    this.#hold(actors);
    if (subject && camera) this.#aim(camera, subject);
    this.#renderer.setBackground(...page.paper);
    this.#view.setSize(Math.round(page.width * devicePixelRatio), Math.round(page.height * devicePixelRatio));
    this.#window.render();
  }

  #hold(actors: readonly Actor[]): void {
    const before = this.#uploaded;
    this.#uploaded = actors.map(
      (actor) =>
        before.find(({ meshes, look }) => meshes === actor.meshes && look === lookOf(actor)) ?? upload(actor),
    );
    for (const { parts, texture } of before.filter((one) => !this.#uploaded.includes(one))) {
      // vtk.js frees the buffers of an actor that is gone, but not its texture.
      for (const part of texture ? parts : [])
        this.#view.getViewNodeFor(part)?.getViewNodeFor(texture)?.releaseGraphicsResources(this.#view);
      for (const part of parts) this.#renderer.removeActor(part);
    }
    for (const { parts } of this.#uploaded.filter((one) => !before.includes(one)))
      for (const part of parts) this.#renderer.addActor(part);
  }

  /** Brings the camera and every layer into one frame around the subject. */
  #aim(settings: CameraSettings, subject: Subject): void {
    const scene = frameAround(subject.bounds);
    for (const { frame, parts } of this.#uploaded) {
      const scale = frame.unit / scene.unit;
      for (const part of parts) {
        part.setPosition(...within(scene, frame.origin));
        part.setScale(scale, scale, scale);
      }
    }
    const camera = this.#renderer.getActiveCamera();
    const [near, far] = depthRange(settings, subject);
    camera.setPosition(...within(scene, settings.cameraPosition));
    camera.setFocalPoint(...within(scene, settings.cameraFocalPoint));
    camera.setViewUp(...settings.cameraViewUp);
    camera.setViewAngle(settings.cameraViewAngle);
    camera.setParallelProjection(settings.cameraParallelProjection);
    camera.setParallelScale(reachOf(settings) / scene.unit);
    camera.setClippingRange(near / scene.unit, far / scene.unit);
  }

  dispose(): void {
    this.#window.delete();
    this.#view.delete();
  }
}
