import { expect, test } from "vitest";
import { RenderView, Show } from "../../core/index.ts";
import { placeCamera, subjectOf } from "../../core/rendering/scene/framing.ts";
import { convert, exportedBy } from "./scripts.ts";

/** `lines` start on line 4. */
const scene = (lines, options = {}) =>
  convert(
    `view = CreateView('RenderView'); shown = Show(grid, view)\n${lines}\nshot = CreateExtractor('PNG', view)`,
    options,
  );
const COLORED = "ColorBy(shown, ('POINTS', 'p')); lut = GetColorTransferFunction('p')\n";

test("what changes nothing is passed over in silence", () => {
  const { nodes, warnings } = scene(
    `view.Set(ViewSize=[30, 20], AxesGrid='GridAxes3DActor', StereoType='Crystal Eyes', CenterOfRotation=[1, 2, 3])
view.Set(CameraPosition=[1, 2, 9], CameraParallelScale=4, Background=[1, 0, 0], OSPRayMaterialLibrary=GetMaterialLibrary())
view.AxesGrid.XTitle = 'unseen'
shown.Set(ColorArrayName=[None, ''], OSPRayScaleArray='p', GaussianRadius=3, ScaleTransferFunction='PiecewiseFunction')
shown.ScaleTransferFunction.Points = [0, 0, 0.5, 0, 1, 1, 0.5, 0]
CreateLayout(name='Layout #1').AssignView(0, view)`,
    { head: exportedBy("5.11") },
  );
  expect(nodes).toEqual({
    gridDisplay: { type: "Show", input: "grid", color: [1, 1, 1] },
    RenderView1: {
      type: "RenderView",
      input: ["gridDisplay"],
      viewSize: [30, 20],
      background: [0.32, 0.34, 0.43],
      cameraPosition: [1, 2, 9],
      cameraFocalPoint: [0, 0, 0],
      cameraViewUp: [0, 1, 0],
    },
    PNG1: { type: "Screenshot", input: "RenderView1", fileName: "RenderView1_{timestep:06d}{camera}.png" },
  });
  expect(warnings).toEqual([]);
});

test("what changes only the look is named once, with its line", () => {
  const { warnings } = scene(`view.AxesGrid.Visibility = 1
shown.Metallic = 1
Show(Outline(), view).Metallic = 1
shown.Representation = 'Surface LIC'`);
  expect(warnings).toEqual([
    "4: The view is drawn without its AxesGrid.",
    '5: The display is drawn without its Metallic, Representation "Surface LIC" (line 7).',
  ]);
});

test.each([
  [
    "lut.RGBPoints = [2, 0.231373, 0.298039, 0.752941, 3, 0.865003, 0.865003, 0.865003, 4, 0.705882, 0.0156863, 0.14902]",
    { colorRange: [2, 4] },
  ],
  [
    "lut.ApplyPreset('Viridis (matplotlib)'); lut.RescaleTransferFunction(1, 5)",
    { colorMap: "Viridis", colorRange: [1, 5] },
  ],
  [
    "lut.Set(RGBPoints=GenerateRGBPoints(preset_name='Magma', range_min=0, range_max=2))",
    { colorMap: "Magma", colorRange: [0, 2] },
  ],
  [
    "lut.Set(RGBPoints=[0, 0, 0, 0, 1, 1, 0, 0], ColorSpace='Lab'); lut.RescaleTransferFunction(4, 6)",
    { rgbPoints: [4, 0, 0, 0, 6, 1, 0, 0], colorSpace: "Lab" },
  ],
  [
    "lut.ApplyPreset('X Ray'); lut.AutomaticRescaleRangeMode = 'Clamp and update every timestep'",
    { rgbPoints: [0, 1, 1, 1, 1, 0, 0, 0], stretchRgbPoints: true, colorRangeMode: "Each Step" },
  ],
  [
    "lut.ApplyPreset('X Ray'); lut.RescaleTransferFunction(1, 100); lut.UseLogScale = 1",
    { rgbPoints: [1, 1, 1, 1, 100, 0, 0, 0], useLogScale: true },
  ],
  [
    "ColorBy(shown, ('POINTS', 'p', 'Y')); lut.InvertTransferFunction()",
    { component: 1, invertColorMap: true },
  ],
  ["GetScalarBar(lut, view).Title = 'Pressure'", { colorLegend: undefined, legendTitle: "Pressure" }],
])("%s colours a Show", (line, expected) => {
  const { nodes, warnings } = scene(COLORED + line);
  const usual = { type: "Show", input: "grid", colorBy: ["POINTS", "p"], colorLegend: false, lighting: true };
  expect(nodes.gridDisplay).toEqual({ ...usual, ...expected });
  expect(warnings).toEqual([]);
});

test("a camera that was reset keeps the direction that the script gave it", () => {
  const { nodes } = scene(`view.Set(CameraPosition=[1, 2, 2], CameraViewUp=[0.3, 0, 1])
GetActiveCamera().Azimuth(360)
ResetCamera()`);
  const { type: _, input: __, ...settings } = nodes.RenderView1;
  const box = { x: 0, y: 0, width: 10, height: 10 };
  const subject = subjectOf([{}], [[0, 1, 0, 1, 0, 1]]);
  const { forward, right } = placeCamera(RenderView([Show("a")], settings).properties, subject, {}, box, box);
  expect(settings.cameraPosition).toBeUndefined();
  expect(forward).toEqual([-1 / 3, -2 / 3, -2 / 3].map((x) => expect.closeTo(x, 5)));
  expect(0.3 * right[0] + right[2]).toBeCloseTo(0, 5);
});

test("a camera of two numbers is refused, and one that comes from the data gives way to a fitted one", () => {
  expect(() => scene("view.CameraPosition = [1, 2]; ResetCamera()")).toThrow(/:4 .*cannot be \[1, 2\]/);
  const { nodes, warnings } = scene("view.CameraPosition = [0, 0, grid.GetDataInformation().GetBounds()[5]]");
  expect(nodes.RenderView1.cameraPosition).toBeUndefined();
  expect(warnings).toEqual(["4: The view is drawn without its CameraPosition."]);
});

test("Phi-Theta starts from the z axis, and a multiple of the view's size magnifies it", () => {
  const { nodes } =
    convert(`view = CreateRenderView(ViewSize=[30, 20], CameraPosition=[3, 4, 0], CameraViewUp=[0, 0, 1])
Show(grid, view)
CreateExtractor('PNG', view).Writer.Set(CameraMode='Phi-Theta', PhiResolution=4, ThetaResolution=1, ImageResolution=[60, 40])`);
  expect(nodes.RenderView1).toMatchObject({
    viewSize: [30, 20],
    cameraPosition: [0, 0, 5],
    cameraViewUp: [0, 1, 0],
  });
  expect(nodes.PNG1).toMatchObject({ phi: [0, 90, 180, 270], theta: [0], magnification: 2 });
});

test("colours by block, which exports of composite data start with, give way to one colour", () => {
  const { nodes, warnings } = scene("shown.ColorArrayName = ['FIELD', 'vtkBlockColors']");
  expect(nodes.gridDisplay).toEqual({ type: "Show", input: "grid", color: [1, 1, 1] });
  expect(warnings).toEqual(["4: The display is drawn without its colours by vtkBlockColors."]);
});

test("a display that is moved shows a Transform, and one that is hidden shows nothing", () => {
  const { nodes } = scene("shown.Position = [0, 0, 4]\nShow(Outline(), view); Hide()");
  expect(nodes.gridPlaced).toMatchObject({ input: "grid", transform: { translate: [0, 0, 4] } });
  expect(nodes.gridDisplay.input).toBe("gridPlaced");
  expect(nodes.RenderView1.input).toEqual(["gridDisplay"]);
});

test("a chart keeps its series, with their labels and colours", () => {
  const { nodes, warnings } =
    convert(`chart = CreateView('XYChartView', LeftAxisUseCustomRange=1, LeftAxisRangeMaximum=2)
Show(grid, chart).Set(SeriesVisibility=['b'], SeriesLabel=['a', 'A', 'b', 'B'], SeriesColor=['b', '1', '0', '0.5'])
CreateExtractor('JPG', chart)`);
  expect(nodes.XYChartView1).toMatchObject({
    type: "LineChartView",
    seriesVisibility: ["b"],
    seriesLabel: ["B"],
    seriesColor: [[1, 0, 0.5]],
    leftAxisRange: [0, 2],
  });
  expect(warnings).toEqual([]);
});
