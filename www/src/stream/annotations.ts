// What the stream's editor shows besides the text: each command's meaning, folded data, and the findings.

import {
  type EditorState,
  type Range,
  StateEffect,
  StateField,
  type Text,
  type Transaction,
} from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  GutterMarker,
  gutter,
  WidgetType,
} from "@codemirror/view";
import type { Finding, Row } from "inkwire";

/** A folded row shows this many words: `cmd`, the opcode and three bytes. */
const SHOWN_WORDS = /^\s*(?:[^\s,]+[\s,]+){4}[^\s,]+/;
/** A row of one line that is no longer than this is never folded. */
const SHORT_LINE = 48;

export type Mark = Pick<Finding, "severity" | "line" | "message">;

export const setRows = StateEffect.define<readonly Row[]>();
export const setMarks = StateEffect.define<readonly Mark[]>();
/** Opens or folds the row that holds this position. */
export const setOpen = StateEffect.define<{ at: number; open: boolean }>();

/** A row's place in the text, which follows edits until the core has explained them. */
interface Placed {
  row: Row;
  from: number;
  to: number;
  open: boolean;
}

function element(tag: string, className: string, text = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

class Meaning extends WidgetType {
  constructor(readonly row: Row) {
    super();
  }
  override eq({ row }: Meaning) {
    return row.name === this.row.name && row.meaning === this.row.meaning;
  }
  override ignoreEvent() {
    return false;
  }
  toDOM() {
    const dom = element("span", "meaning");
    dom.append(element("b", "", this.row.name), ` ${this.row.meaning}`);
    return dom;
  }
}

class FoldToggle extends WidgetType {
  constructor(readonly open: boolean) {
    super();
  }
  override eq({ open }: FoldToggle) {
    return open === this.open;
  }
  toDOM(view: EditorView) {
    const dom = element("span", "fold", this.open ? "fold" : "…");
    dom.title = this.open ? "Fold the data" : "Show all the data";
    dom.onclick = () => {
      const at = view.posAtDOM(dom);
      const selection = { anchor: view.state.doc.lineAt(at).from };
      view.dispatch({ effects: setOpen.of({ at, open: !this.open }), selection });
    };
    return dom;
  }
}

/** Where a row's fold begins, if the row is long enough to have one. */
function foldStart(doc: Text, { from, to }: Placed): number | null {
  const first = doc.lineAt(from);
  const code = first.text.slice(0, 2 * SHORT_LINE).split("#", 1)[0] ?? "";
  if (to <= first.to && code.trimEnd().length <= SHORT_LINE) return null;
  if (to - from <= SHORT_LINE) return null;
  return first.from + (SHOWN_WORDS.exec(code)?.[0] ?? code).length;
}

function place(doc: Text, rows: readonly Row[], before: readonly Placed[]): Placed[] {
  const opened = new Set(before.filter(({ open }) => open).map(({ from }) => doc.lineAt(from).number));
  return rows
    .filter((row) => row.lastLine <= doc.lines)
    .map((row) => ({
      row,
      from: doc.line(row.line).from,
      to: doc.line(row.lastLine).to,
      open: opened.has(row.line),
    }));
}

/** Hidden text must never be edited blind, so a caret in a fold, or a key at its end, opens it. */
function isEntered(placed: Placed, transaction: Transaction): boolean {
  const { head } = transaction.newSelection.main;
  if (placed.open || head <= placed.from || head > placed.to) return false;
  const isTyping = transaction.isUserEvent("input") || transaction.isUserEvent("delete");
  const start = foldStart(transaction.newDoc, placed);
  return isTyping || (!!transaction.selection && start !== null && head > start && head < placed.to);
}

const placedRows = StateField.define<readonly Placed[]>({
  create: () => [],
  update(before, transaction) {
    const { changes, newDoc } = transaction;
    let all = before;
    if (transaction.docChanged) {
      const moved = all.map((placed) => ({
        ...placed,
        from: changes.mapPos(placed.from, 1),
        to: changes.mapPos(placed.to, -1),
      }));
      all = moved.filter(({ from, to }) => from < to);
    }
    const change = (isMeant: (placed: Placed) => boolean, open: boolean) => {
      if (all.some(isMeant)) all = all.map((placed) => (isMeant(placed) ? { ...placed, open } : placed));
    };
    for (const effect of transaction.effects) {
      if (effect.is(setRows)) {
        all = place(newDoc, effect.value, all);
        const { head } = transaction.newSelection.main;
        change((placed) => head < placed.to && head > (foldStart(newDoc, placed) ?? head), true);
      }
      if (effect.is(setOpen))
        change(({ from, to }) => from <= effect.value.at && effect.value.at <= to, effect.value.open);
    }
    change((placed) => isEntered(placed, transaction), true);
    return all;
  },
});

function decorate(state: EditorState): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  for (const placed of state.field(placedRows)) {
    const first = state.doc.lineAt(placed.from);
    const start = foldStart(state.doc, placed);
    const isFolded = start !== null && !placed.open && start < placed.to;
    if (isFolded) ranges.push(Decoration.replace({ widget: new FoldToggle(false) }).range(start, placed.to));
    else if (start !== null)
      ranges.push(Decoration.widget({ widget: new FoldToggle(true), side: 1 }).range(first.to));
    const end = isFolded ? state.doc.lineAt(placed.to).to : first.to;
    ranges.push(Decoration.widget({ widget: new Meaning(placed.row), side: 2 }).range(end));
  }
  return Decoration.set(ranges, true);
}

class FindingMarker extends GutterMarker {
  constructor(readonly marks: readonly Mark[]) {
    super();
  }
  override eq({ marks }: FindingMarker) {
    return marks.length === this.marks.length && marks.every((mark, index) => mark === this.marks[index]);
  }
  override toDOM() {
    const worst = ["error", "warning", "note"].find((wanted) =>
      this.marks.some(({ severity }) => severity === wanted),
    );
    const dom = element("span", `finding-mark ${worst}`);
    dom.title = this.marks.map(({ message }) => message).join("\n\n");
    return dom;
  }
}

const marks = StateField.define<readonly Mark[]>({
  create: () => [],
  update: (before, { effects }) => effects.findLast((effect) => effect.is(setMarks))?.value ?? before,
});

const findingsGutter = gutter({
  class: "findings-gutter",
  lineMarker({ state }, block) {
    // A folded row is one block of many lines.
    const [first, last] = [state.doc.lineAt(block.from).number, state.doc.lineAt(block.to).number];
    const here = state.field(marks).filter(({ line }) => line >= first && line <= last);
    return here.length > 0 ? new FindingMarker(here) : null;
  },
  lineMarkerChange: ({ state, startState }) => state.field(marks) !== startState.field(marks),
});

export const annotations = [
  placedRows,
  marks,
  EditorView.decorations.compute([placedRows], decorate),
  findingsGutter,
];
