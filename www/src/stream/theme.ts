// The look of the stream's editor. It is in a shadow root, which the page's style sheets do not reach.

import { EditorView } from "@codemirror/view";

export const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "var(--small)" },
  "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-2px" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "18px", scrollbarWidth: "thin" },
  ".cm-content": { padding: "4px 0", caretColor: "var(--text)" },
  ".cm-line": { display: "flow-root", padding: "2px 8px 2px 4px" },
  ".cm-gutters": { border: "0 !important", background: "none", color: "var(--muted)", fontSize: "11px" },
  ".cm-lineNumbers .cm-gutterElement": { padding: "1px 2px 0 8px" },
  ".findings-gutter": { width: "16px" },
  ".finding-mark": { display: "block", width: "9px", height: "9px", margin: "6px 0 0 4px" },
  ".finding-mark.error": { background: "var(--error)", borderRadius: "50%" },
  ".finding-mark.warning": { background: "var(--busy)", clipPath: "polygon(50% 0, 100% 100%, 0 100%)" },
  ".finding-mark.note": { boxShadow: "inset 0 0 0 1.5px var(--accent)", borderRadius: "50%" },
  ".comment, .keyword": { color: "var(--muted)" },
  ".comment": { fontStyle: "italic" },
  ".opcode": { color: "var(--accent)", fontWeight: "600" },
  ".meaning": {
    float: "right",
    width: "calc(100% - 156px)",
    minWidth: "50%",
    paddingLeft: "6px",
    boxSizing: "border-box",
    color: "var(--muted)",
    fontFamily: "var(--font)",
    whiteSpace: "normal",
    wordBreak: "normal",
  },
  ".meaning b": { marginRight: "3px", color: "var(--text)", fontWeight: "500" },
  ".fold": {
    marginLeft: "4px",
    padding: "0 4px",
    borderRadius: "4px",
    background: "var(--line)",
    cursor: "pointer",
  },
  ".current": { background: "var(--accent-soft)" },
  ".pointed": { boxShadow: "inset 2px 0 var(--busy)" },
  ".pointed-byte": {
    borderRadius: "2px",
    outline: "2px solid var(--busy)",
    background: "var(--warning-soft)",
  },
});
