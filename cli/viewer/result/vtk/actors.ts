// Turns one layer into actors of vtk.js.

import type { vtkPolyData as PolyData } from "@kitware/vtk.js/Common/DataModel/PolyData";
import type { vtkActor as VtkActor } from "@kitware/vtk.js/Rendering/Core/Actor";
import type { vtkTexture as Texture } from "@kitware/vtk.js/Rendering/Core/Texture";
import vtk from "slim-vtk";
import type { ColorTable } from "../../../../core/rendering/color/scale.ts";
import type { Actor } from "../../../../core/rendering/scene/actors.ts";
import type { Batch } from "./batches.ts";

const { vtkDataArray } = vtk.Common.Core;
const { vtkPolyData } = vtk.Common.DataModel;
const { vtkActor, vtkMapper, vtkTexture } = vtk.Rendering.Core;

const UNLIT = { ambient: 1, diffuse: 0, specular: 0, specularPower: 1 };

function polyDataOf({ part, xyz, normals, mapPlaces, cells }: Batch): PolyData {
  const data = vtkPolyData.newInstance();
  data.getPoints().setData(xyz, 3);
  const holder =
    part === "triangles" ? data.getPolys() : part === "points" ? data.getVerts() : data.getLines();
  holder.setData(cells);
  const pointData = data.getPointData();
  if (normals)
    pointData.setNormals(
      vtkDataArray.newInstance({ name: "normals", values: normals, numberOfComponents: 3 }),
    );
  if (mapPlaces)
    pointData.setTCoords(
      vtkDataArray.newInstance({ name: "places", values: mapPlaces, numberOfComponents: 2 }),
    );
  return data;
}

/**
 * The map is the middle of three rows, and the others have the colour of `NaN`. Looking it up for each pixel gives
 * only colours of the legend, as a Screenshot has, where blending those of a cell's corners would give others.
 */
export function textureOf({ packed }: ColorTable): Texture {
  const width = packed.length - 1;
  const pixels = new Int32Array(3 * width).fill(packed[width]);
  pixels.set(packed.subarray(0, width), width);
  const texture = vtkTexture.newInstance();
  texture.setJsImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), width));
  return texture;
}

/** `pixelRatio` is the number of the screen's pixels along one of the page's. */
export function vtkActorOf(
  batch: Batch,
  actor: Actor,
  texture: Texture | undefined,
  pixelRatio: number,
): VtkActor {
  const { style, faceColor, lineColor } = actor;
  const mapper = vtkMapper.newInstance({ scalarVisibility: false });
  mapper.setInputData(polyDataOf(batch));
  // Lines and points win against the faces that they lie on.
  mapper.setResolveCoincidentTopologyToPolygonOffset();
  const made = vtkActor.newInstance();
  made.setMapper(mapper);
  if (batch.mapPlaces && texture) made.addTexture(texture);

  const plain = { triangles: faceColor, points: faceColor, lines: lineColor, edges: style.edgeColor }[
    batch.part
  ];
  const material = batch.part === "triangles" ? actor.material : undefined;
  const property = made.getProperty();
  property.setColor(...(batch.mapPlaces ? ([1, 1, 1] as const) : plain));
  property.setSpecularColor(1, 1, 1);
  property.set({
    ...(material ?? UNLIT),
    lighting: material !== undefined,
    opacity: style.opacity,
    lineWidth: style.lineWidth * pixelRatio,
    pointSize: style.pointSize * pixelRatio,
  });
  return made;
}
