// The shared controls. Their looks are in styles/controls.css.

export { Button } from "./button.tsx";
export { Dialog } from "./dialog.tsx";
export { Checkbox, Field, NumberField, Segmented, Select, Slider } from "./fields.tsx";
export { chooseFiles, download } from "./files.ts";
export { isTyping } from "./keys.ts";
export { Notice } from "./notice.tsx";
export { Pane, Section } from "./pane.tsx";
export { Popover } from "./popover.tsx";
export { Tabs } from "./tabs.tsx";
export { Viewport, type Zoom, ZoomSelect } from "./viewport.tsx";
