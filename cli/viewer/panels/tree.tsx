import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { formatCost } from "../model/numbers.ts";
import { FORM, focusTree, NAME_FIELD, type Page, type PanelProps, TREE } from "../page/page.ts";
import { remove } from "../page/removing.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { type Row, rowsOf } from "../session/rows.ts";
import { isAmong, isAttached, isEditing, keyOf } from "../session/state.ts";
import { toggled } from "../session/viewing.ts";

/** Deeper rows are indented no further, so that their names stay in sight. */
const DEEPEST_INDENT = 7;

function toggle({ session }: Page, { address: { pipeline, node } }: Row): void {
  if (node !== undefined) session.update(toggled(session.state, { pipeline, node }));
}

interface RowProps extends PanelProps {
  readonly row: Row;
  readonly id: string;
  readonly isSelected: boolean;
}

function TreeRow({ page, row, id, isSelected }: RowProps): JSX.Element {
  const { address, level, name, detail, reads, milliseconds, trouble, isUnsaved } = row;
  const isNode = address.node !== undefined;
  const isShown = isAmong(address, page.state.shown);
  const verb = isShown ? "Hide" : "Show";
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the tree has the focus and the keys.
    <div
      id={id}
      role="treeitem"
      class={isNode ? "tree-row" : "tree-row heading"}
      aria-label={name}
      aria-describedby={`${id}-about`}
      aria-level={level}
      aria-selected={isSelected}
      aria-checked={isNode ? isShown : undefined}
      onClick={() => page.session.update({ selected: address })}
    >
      {isNode ? (
        <button
          type="button"
          class="eye"
          tabIndex={-1}
          aria-label={`${verb} ${name}`}
          title={`${verb} (Space)`}
          onMouseDown={(event) => {
            event.preventDefault();
            focusTree();
          }}
          onClick={(event) => {
            if (isShown) event.stopPropagation();
            toggle(page, row);
          }}
        >
          <Icon name={isShown ? "shown" : "hidden"} />
        </button>
      ) : (
        <span class="eye">
          <Icon name="pipeline" />
        </span>
      )}
      <span class="name" title={name} style={{ "--depth": Math.min(level - 1, DEEPEST_INDENT) }}>
        {name}
      </span>
      <span class="about-row" id={`${id}-about`}>
        <span class="detail">
          {detail}
          {reads?.length ? ` of ${reads.join(", ")}` : ""}
        </span>
        {isUnsaved && <span class="tag">unsaved</span>}
        {trouble && (
          <span class={trouble.severity} role="img" aria-label={trouble.reason} title={trouble.reason}>
            <Icon name={trouble.severity} />
          </span>
        )}
        {milliseconds !== undefined && (
          <span class="cost" title="The time of its last run, on the slowest rank">
            {formatCost(milliseconds)}
          </span>
        )}
      </span>
    </div>
  );
}

function rowAfterKey(key: string, rows: readonly Row[], at: number): Row | undefined {
  const level = rows[at]?.level ?? 1;
  if (key === "ArrowDown") return rows[Math.min(at + 1, rows.length - 1)];
  if (key === "ArrowUp") return rows[Math.max(at - 1, 0)];
  if (key === "Home") return rows[0];
  if (key === "End") return rows.at(-1);
  if (key === "ArrowLeft") return rows.slice(0, at).findLast((row) => row.level < level);
  return key === "ArrowRight" && rows[at + 1]?.level > level ? rows[at + 1] : undefined;
}

function takeKey(event: KeyboardEvent, page: Page): void {
  const { state } = page.session;
  const rows = rowsOf(state);
  const at = rows.findIndex((row) => row.key === keyOf(state.selected ?? {}));
  const next = rowAfterKey(event.key, rows, at);
  if (next) page.session.update({ selected: next.address });
  else if (at < 0) return;
  else if (event.key === " ") toggle(page, rows[at]);
  else if (event.key === "Enter")
    document.querySelector<HTMLElement>(`#${FORM} :is(input, select, button)`)?.focus();
  else if (event.key === "F2") document.querySelector<HTMLInputElement>(`#${NAME_FIELD}`)?.select();
  else if (event.key === "Delete") remove(page, rows[at].address);
  else return;
  event.preventDefault();
}

export function TreePanel({ page }: PanelProps): JSX.Element {
  const { state, editor } = page;
  const rows = rowsOf(state);
  const selected = rows.findIndex(({ key }) => key === keyOf(state.selected ?? {}));
  const isOff = !isAttached(state);
  useLayoutEffect(() => {
    document.getElementById(`row-${selected}`)?.scrollIntoView({ block: "nearest" });
  }, [selected]);
  return (
    <section class="panel tree-panel" aria-labelledby="tree-title">
      <header>
        <h2 id="tree-title">Pipelines</h2>

        <Button
          icon="add"
          hint="Add a filter, source, writer or view (Ctrl+K)"
          isOff={isOff}
          onPress={() => page.open("add")}
        >
          Add
        </Button>
      </header>
      <div class="scroll">
        <div
          id={TREE}
          role="tree"
          tabIndex={0}
          aria-labelledby="tree-title"
          aria-activedescendant={selected < 0 ? undefined : `row-${selected}`}
          onKeyDown={(event) => takeKey(event, page)}
        >
          {rows.map((row, at) => (
            <TreeRow key={row.key} page={page} row={row} id={`row-${at}`} isSelected={at === selected} />
          ))}
        </div>
        {!rows.some(({ level }) => level > 1) && (
          <p class="note">No nodes yet. Add a filter, such as Contour or Slice.</p>
        )}
        {!isEditing(state) && (
          <Button icon="add" isOff={isOff} onPress={() => editor.addPipeline()}>
            New pipeline
          </Button>
        )}
      </div>
    </section>
  );
}
