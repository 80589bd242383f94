import type { JSX } from "preact";

const EYE = "M1.5 8C3 5 5.3 3.5 8 3.5S13 5 14.5 8C13 11 10.7 12.5 8 12.5S3 11 1.5 8Z";

/** Outlines on a square of 16. */
const PATHS = {
  add: "M8 3v10M3 8h10",
  advance: "M4 3.5v9L10 8ZM12.5 3.5v9",
  camera: "M2 5h2.5l1.2-2h4.6l1.2 2H14v8H2ZM8 6.7a2.2 2.2 0 1 0 0 4.4 2.2 2.2 0 0 0 0-4.4",
  close: "M4 4l8 8M12 4l-8 8",
  error: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M8 5v3.5M8 11v.01",
  hidden: "M2 6.5C3.5 9 5.5 10.3 8 10.3S12.5 9 14 6.5M4 9l-1.3 2M8 10.3v2.2M12 9l1.3 2",
  keys: "M1.5 4h13v8.5h-13ZM4 6.7h.01M6.7 6.7h.01M9.3 6.7h.01M12 6.7h.01M5 10h6",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  pipeline: "M2.5 2.5h4v4h-4ZM9.5 9.5h4v4h-4ZM4.5 6.5v5h5",
  redo: "M10.5 3l3 3-3 3M13.5 6h-7a3.5 3.5 0 0 0 0 7H9",
  remove: "M3 4.5h10M6.3 4.5v-2h3.4v2M4.3 4.5l.6 9h6.2l.6-9",
  reset: "M3 3v3.2h3.2M3.3 6.2A5 5 0 1 1 3.2 9.5",
  resume: "M5 3v10l8-5Z",
  shown: `${EYE}M8 6.2a1.8 1.8 0 1 0 0 3.6 1.8 1.8 0 0 0 0-3.6`,
  undo: "M5.5 3l-3 3 3 3M2.5 6h7a3.5 3.5 0 0 1 0 7H7",
  warning: "M8 2.2l6.3 11.3H1.7ZM8 6.5v3M8 11.6v.01",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { readonly name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
