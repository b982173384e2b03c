// The one screen, and where each part sits on it.

import { FolderOpen } from "lucide-preact";
import { EditorCanvas, EditorSidebar, ProjectActions } from "../editor/index.tsx";
import { ExchangeActions, StreamActions } from "../exchange/index.tsx";
import { LinkActions } from "../link/index.tsx";
import { busy } from "../state/activity.ts";
import { Button, Pane } from "../ui/index.ts";
import { FileDrop, openFromChooser } from "./file-drop.tsx";
import { PanelPicker } from "./panel-picker.tsx";
import { Toasts } from "./toasts.tsx";

export function App() {
  return (
    <>
      <header class="top-bar">
        <h1>
          <img src="./icon.svg" alt="" width="22" height="22" />
          <span>Inkwire</span>
        </h1>
        <PanelPicker />
        <div class="top-actions">
          <Button
            icon={FolderOpen}
            title="Open a picture, project, stream or capture (Ctrl+O)"
            onClick={openFromChooser}
          >
            Open
          </Button>
          <ProjectActions />
          <ExchangeActions />
          <LinkActions />
        </div>
      </header>
      <main aria-busy={busy}>
        <section class="sidebar" aria-label="Drawing">
          <EditorSidebar />
        </section>
        <div class="stage">
          <div class="views">
            <EditorCanvas />
            <Pane title="Glass">{null}</Pane>
          </div>
        </div>
        <section class="inspector" aria-label="Controller">
          <StreamActions />
        </section>
      </main>
      <FileDrop />
      <Toasts />
    </>
  );
}
