// The editor's keys. CodeMirror's standard set would bring its language support into the download.

import * as commands from "@codemirror/commands";
import type { Command, KeyBinding } from "@codemirror/view";

/** A key that moves the caret, and with Shift selects. */
function moving(key: string, run: Command, shift: Command, mac = key): KeyBinding {
  return { key, mac, run, shift, preventDefault: true };
}

/** Deletes the selection, or else the character or folded run beside the caret. */
function erasing(isForward: boolean): Command {
  return (view) => {
    const { main } = view.state.selection;
    const other = main.empty ? view.moveByChar(main, isForward).head : main.anchor;
    const [from, to] = [Math.min(main.head, other), Math.max(main.head, other)];
    const userEvent = isForward ? "delete.forward" : "delete.backward";
    view.dispatch({ changes: { from, to }, userEvent, scrollIntoView: true });
    return true;
  };
}

export const KEYS: readonly KeyBinding[] = [
  moving("ArrowLeft", commands.cursorCharLeft, commands.selectCharLeft),
  moving("ArrowRight", commands.cursorCharRight, commands.selectCharRight),
  moving("ArrowUp", commands.cursorLineUp, commands.selectLineUp),
  moving("ArrowDown", commands.cursorLineDown, commands.selectLineDown),
  moving("Mod-ArrowLeft", commands.cursorGroupLeft, commands.selectGroupLeft, "Alt-ArrowLeft"),
  moving("Mod-ArrowRight", commands.cursorGroupRight, commands.selectGroupRight, "Alt-ArrowRight"),
  moving("PageUp", commands.cursorPageUp, commands.selectPageUp),
  moving("PageDown", commands.cursorPageDown, commands.selectPageDown),
  moving("Home", commands.cursorLineBoundaryBackward, commands.selectLineBoundaryBackward, "Cmd-ArrowLeft"),
  moving("End", commands.cursorLineBoundaryForward, commands.selectLineBoundaryForward, "Cmd-ArrowRight"),
  moving("Mod-Home", commands.cursorDocStart, commands.selectDocStart, "Cmd-ArrowUp"),
  moving("Mod-End", commands.cursorDocEnd, commands.selectDocEnd, "Cmd-ArrowDown"),
  { key: "Mod-a", run: commands.selectAll },
  { key: "Enter", run: commands.insertNewline, shift: commands.insertNewline },
  { key: "Backspace", run: erasing(false), shift: erasing(false) },
  { key: "Delete", run: erasing(true) },
  { key: "Mod-Backspace", mac: "Alt-Backspace", run: commands.deleteGroupBackward },
  { key: "Mod-Delete", mac: "Alt-Delete", run: commands.deleteGroupForward },
  ...commands.historyKeymap,
];
