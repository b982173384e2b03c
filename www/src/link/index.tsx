// The link's place on the page.

/** At the end of the top bar: Connect, Send and their dialogs. */
export function LinkActions() {
  return null;
}
