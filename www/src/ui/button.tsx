// A button with a label, an icon or both.

import type { LucideIcon } from "lucide-preact";
import type { ComponentProps } from "preact";

export type ButtonProps = Omit<ComponentProps<"button">, "class" | "icon" | "label"> & {
  icon?: LucideIcon;
  /** The name and tooltip of a button that shows only its icon. */
  label?: string;
  variant?: "plain" | "primary" | "quiet" | "danger";
  /** Makes it a toggle. */
  pressed?: boolean;
  class?: string;
};

export function Button({ icon: Icon, label, variant = "plain", pressed, children, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      aria-pressed={pressed}
      {...rest}
      class={`button ${variant} ${children ? "" : "icon-only"} ${rest.class ?? ""}`}
    >
      {Icon && <Icon size={15} aria-hidden="true" />}
      {children && <span>{children}</span>}
    </button>
  );
}
