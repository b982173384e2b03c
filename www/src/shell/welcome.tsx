// What a newcomer can do first. It fills the left column while nothing is selected.

import { connectVirtually } from "../link/index.tsx";

export function Welcome() {
  return (
    <div class="welcome stack muted">
      <p>Click an object to edit it.</p>
      <p>Drop or paste a picture anywhere. Driver code, a stream or a logic capture is run and checked.</p>
      <p>
        No hardware?{" "}
        <button type="button" class="inline" onClick={connectVirtually}>
          Try the virtual bridge
        </button>
        , and Send to an emulated panel.
      </p>
    </div>
  );
}
