// The places on the page for export, import and diff.

/** Registers the openers for captures, driver code and arrays. */
export function startExchange(): void {}

/** In the top bar: Export, and the dialogs of the imports. */
export function ExchangeActions() {
  return null;
}

/** In the stream's toolbar: Compare. */
export function StreamActions() {
  return null;
}
