// Tells page-wide shortcuts when to keep out of the way.

const TEXT_INPUTS = "textarea, select, input:not([type=range], [type=checkbox], [type=radio])";

/** Whether the event belongs to a text field or the stream's editor. */
export function isTyping(event: Event): boolean {
  // The stream's editor is in a shadow root, where `target` does not reach.
  const target = event.composedPath()[0];
  return target instanceof HTMLElement && (target.isContentEditable || target.matches(TEXT_INPUTS));
}
