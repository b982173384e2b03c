// Files and text on their way out of and into the page.

/** Browsers read the address some time after the click. */
const KEEP_URL_MS = 60_000;

export function download(
  name: string,
  content: string | Uint8Array | Blob,
  type = "application/octet-stream",
) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content as BlobPart], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
}

/** Shows the file chooser. A dismissed one gives no files. */
export function chooseFiles(accept = ""): Promise<File[]> {
  const input = Object.assign(document.createElement("input"), { type: "file", accept });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}
