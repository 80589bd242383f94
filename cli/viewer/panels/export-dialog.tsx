import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { entryOf, memberOf } from "../../protocol/definition.ts";
import type { Questions } from "../../protocol/messages.ts";
import { formatBytes } from "../../wording/units.ts";
import type { PanelProps } from "../page/page.ts";
import { download } from "../page/saving.ts";
import { Button } from "../parts/button.tsx";
import { Dialog } from "../parts/dialog.tsx";
import { ProblemNote } from "../parts/prose.tsx";
import { DRAFTS_LEFT_OUT } from "../session/editor.ts";
import type { Reply } from "../session/session.ts";
import { catalogOf, currentPipeline, nodesIn, type State } from "../session/state.ts";

type Exported = Questions["export"]["answer"];

function cautionsOf(state: State): string[] {
  const id = currentPipeline(state)?.id;
  const nodes = Object.values(nodesIn(state, id));
  const roles = nodes.map((node) => entryOf(catalogOf(state), memberOf(node, "type"))?.role ?? "writer");
  return [
    ...(roles.includes("writer")
      ? []
      : ["This pipeline has no writer or Screenshot, so it will write nothing."]),
    ...(state.drafts.some(({ pipeline }) => pipeline === id) ? [DRAFTS_LEFT_OUT] : []),
  ];
}

interface FileProps {
  readonly name: string;
  readonly about: string;
  readonly text: string;
}

function ExportedFile({ name, about, text }: FileProps): JSX.Element {
  return (
    <section class="file" aria-label={name}>
      <h3>{about}</h3>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls. */}
      <pre tabIndex={0}>{text}</pre>
      <Button onPress={() => download(name, text)}>Download {name}</Button>
    </section>
  );
}

export function ExportDialog({ page }: PanelProps): JSX.Element {
  const { state, editor } = page;
  const [reply, setReply] = useState<Reply<Exported> | undefined>(undefined);
  useEffect(() => {
    void editor.export().then(setReply);
  }, [editor]);
  const { answer, problem } = reply ?? {};
  return (
    <Dialog title={`Export ${currentPipeline(state)?.label ?? ""}`} onClose={() => page.open(undefined)}>
      <div class="export">
        <div role="status">
          {!reply && <p class="busy">Building the smallest runtime for this pipeline, to measure it</p>}
          {answer && (
            <p>
              The runtime for this pipeline takes <b>{formatBytes(answer.minified)}</b>, or{" "}
              {formatBytes(answer.gzip)} with gzip.
            </p>
          )}
        </div>
        {problem && <ProblemNote problem={problem} />}
        {cautionsOf(state).map((reason) => (
          <ProblemNote key={reason} problem={{ reason }} severity="warning" isQuiet />
        ))}
        {answer && (
          <>
            <div class="files">
              <ExportedFile name="pipeline.json" about="The pipeline" text={answer.pipeline} />
              <ExportedFile name="manifest.json" about="Its edition" text={answer.manifest} />
            </div>
            <p>
              Put the manifest in a folder <code>{answer.folder}</code>, and build the runtime with:
            </p>
            <pre class="command">{answer.command}</pre>
          </>
        )}
      </div>
    </Dialog>
  );
}
