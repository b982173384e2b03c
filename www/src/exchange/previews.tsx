// The boxes in which the dialogs show text and pictures.

import { usePngUrl } from "./hooks.ts";

export function TextPreview({ label, text }: { label: string; text: string }) {
  return (
    <textarea
      class="exchange-text mono"
      aria-label={label}
      readOnly
      wrap="off"
      spellcheck={false}
      value={text}
    />
  );
}

export function PicturePreview({ label, png }: { label: string; png: Uint8Array | undefined }) {
  const url = usePngUrl(png);
  return <div class="exchange-picture">{url && <img src={url} alt={label} />}</div>;
}
