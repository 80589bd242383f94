export { BarChartView } from "./bar-chart-view.ts";
export { CinemaWriter } from "./cinema-writer.ts";
export { LineChartView } from "./line-chart-view.ts";
export { RenderView } from "./render-view.ts";
export { Screenshot } from "./screenshot.ts";
export { Show } from "./show.ts";
export { Text } from "./text.ts";
export { VolumeRendering } from "./volume-rendering.ts";
