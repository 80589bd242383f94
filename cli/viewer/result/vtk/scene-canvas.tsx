import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Notice } from "../parts/notice.tsx";
import { Painter, type Scene } from "./painter.ts";

interface SceneCanvasProps {
  /** Absent while nobody can see it. */
  readonly scene?: Scene;
}

/** After a context is lost, nothing that vtk.js holds is of use, so a new canvas takes over. */
export function SceneCanvas({ scene }: SceneCanvasProps): VNode {
  const [attempt, setAttempt] = useState(0);
  return <Attempt key={attempt} scene={scene} retry={() => setAttempt(attempt + 1)} />;
}

function Attempt({ scene, retry }: SceneCanvasProps & { retry(): void }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const painter = useRef<Painter | undefined>(undefined);
  const [failure, setFailure] = useState<"absent" | "lost">();

  useEffect(() => {
    const element = canvas.current;
    if (!element) return;
    const context = element.getContext("webgl2", { alpha: false });
    if (!context) return setFailure("absent");
    const listening = new AbortController();
    element.addEventListener("webglcontextlost", () => setFailure("lost"), listening);
    element.addEventListener("webglcontextrestored", retry, listening);
    painter.current = new Painter(element);
    return () => {
      listening.abort();
      painter.current?.dispose();
      // A browser allows only a few contexts, and is slow to collect them.
      context.getExtension("WEBGL_lose_context")?.loseContext();
    };
  }, []);

  useEffect(() => {
    if (!scene || failure) return;
    if (!canvas.current?.getContext("webgl2")?.isContextLost()) painter.current?.paint(scene);
  }, [scene, failure]);

  return (
    <>
      <canvas ref={canvas} />
      {failure === "absent" && (
        <Notice
          reason="This browser cannot draw in 3D, since it has no WebGL 2."
          remedy="Turn on its graphics acceleration, or add a RenderView, which is drawn without it. Tables and charts work as well."
        />
      )}
      {failure === "lost" && (
        <Notice
          reason="The browser has stopped drawing in 3D."
          remedy="Its graphics memory may be full. Hide the largest nodes, and try again."
        >
          <button type="button" onClick={retry}>
            Try again
          </button>
        </Notice>
      )}
    </>
  );
}
