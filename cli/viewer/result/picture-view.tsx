import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Content } from "../../../core/live/protocol.ts";
import { Notice } from "./parts/notice.tsx";

interface PictureViewProps {
  readonly name: string;
  readonly picture: Extract<Content, { type: "picture" }>;
}

const FORMATS = new Map([
  ["image/png", "PNG"],
  ["image/jpeg", "JPEG"],
  ["image/svg+xml", "SVG"],
]);

/** Through an `img`, an SVG can run no script and load nothing. */
export function PictureView({ name, picture: { bytes, mediaType } }: PictureViewProps): VNode {
  const format = FORMATS.get(mediaType);
  const [address, setAddress] = useState<string>();
  const [size, setSize] = useState("");
  const [unreadable, setUnreadable] = useState<Uint8Array>();
  useEffect(() => {
    if (!format) return;
    const made = URL.createObjectURL(new Blob([bytes.slice()], { type: mediaType }));
    setAddress(made);
    return () => URL.revokeObjectURL(made);
  }, [bytes, mediaType, format]);

  if (!format || unreadable === bytes)
    return <Notice reason="The picture cannot be shown." remedy="It is not a valid PNG, JPEG or SVG file." />;
  return (
    <figure class="result-picture">
      <figcaption class="result-toolbar">
        <strong>{name}</strong>
        <span>{`${format}, ${size}${Math.ceil(bytes.length / 1000).toLocaleString("en")} kB`}</span>
      </figcaption>
      <div>
        {address && (
          <img
            src={address}
            alt={`What ${name} draws`}
            onLoad={({ currentTarget: image }) => setSize(`${image.naturalWidth} × ${image.naturalHeight}, `)}
            onError={() => setUnreadable(bytes)}
          />
        )}
      </div>
    </figure>
  );
}
