// A message in the flow of the page, with room for the buttons that answer it.

import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { Tone } from "../state/notices.ts";

const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleAlert };

export function Notice(props: { tone?: Tone; actions?: ComponentChildren; children: ComponentChildren }) {
  const tone = props.tone ?? "info";
  const Icon = ICONS[tone];
  return (
    <div class={`notice ${tone}`} role={tone === "error" ? "alert" : "status"}>
      <Icon size={15} aria-hidden="true" />
      <div class="notice-text">{props.children}</div>
      {props.actions}
    </div>
  );
}
