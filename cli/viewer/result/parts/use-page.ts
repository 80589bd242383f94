import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { perAxis } from "../../../../core/data/counts.ts";
import type { Color } from "../../../../core/rendering/color/color.ts";
import { type Page, pageOf } from "../../../../core/rendering/drawing/view.ts";

const FONT_SIZE = 13;

/** The style sheet gives these backgrounds in sRGB, which browsers report as `rgb(r, g, b)`. */
function backgroundOf(element: Element): Color {
  const channels = getComputedStyle(element).backgroundColor.match(/[\d.]+/g) ?? [];
  return perAxis((at) => Number(channels[at]) / 255);
}

/** The size and the colours of an element, for labels to be laid out on. It follows the window and the theme. */
export function usePage(ref: RefObject<HTMLElement | null>): Page | undefined {
  const [page, setPage] = useState<Page>();
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    const measure = (): void => {
      const viewSize = [element.clientWidth, element.clientHeight];
      if (viewSize.includes(0)) return;
      setPage(pageOf({ viewSize, background: backgroundOf(element), fontSize: FONT_SIZE }));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    const theme = matchMedia("(prefers-color-scheme: dark)");
    theme.addEventListener("change", measure);
    return () => {
      observer.disconnect();
      theme.removeEventListener("change", measure);
    };
  }, [ref]);
  return page;
}
