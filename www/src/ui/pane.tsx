// The two titled boxes: a pane of the middle column, and a section of a side column.

import type { ComponentChildren } from "preact";

interface Props {
  title: string;
  /** Controls at the right of the title. */
  actions?: ComponentChildren;
  children: ComponentChildren;
}

function titledBox(kind: string) {
  return ({ title, actions, children }: Props) => (
    <section class={kind} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {actions}
      </header>
      {children}
    </section>
  );
}

export const Pane = titledBox("pane");
export const Section = titledBox("section");
