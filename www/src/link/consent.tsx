// Asks for the override or the typed words that a stream needs. The core decides whether they are enough.

import { useSignal } from "@preact/signals";
import type { Finding, Objections } from "inkwire";
import type { CurrentStream } from "../state/stream.ts";
import { Button, Checkbox, Dialog, Notice } from "../ui/index.ts";
import { send } from "./session.ts";
import { held } from "./state.ts";

const MOST_LISTED = 6;

function Findings({ findings }: { findings: Finding[] }) {
  return (
    <ul class="link-findings">
      {findings.slice(0, MOST_LISTED).map(({ line, message }) => (
        <li key={`${line} ${message}`}>
          <span class="mono muted">Line {line}:</span> {message}
        </li>
      ))}
      {findings.length > MOST_LISTED && <li class="muted">and {findings.length - MOST_LISTED} more</li>}
    </ul>
  );
}

export function ConsentDialog({ stream, objections }: { stream: CurrentStream; objections: Objections }) {
  const { errors, permanent, phrase } = objections;
  const despiteErrors = useSignal(false);
  const typed = useSignal("");
  const isTyped = !phrase || typed.value.trim().toLowerCase() === phrase.toLowerCase();
  const close = () => {
    held.value = null;
  };
  return (
    <Dialog
      title={phrase ? "This stream changes the panel for good" : "This stream has errors"}
      onClose={close}
      footer={
        <>
          <Button onClick={close}>Do not send</Button>
          <Button
            variant="danger"
            disabled={!isTyped || (errors.length > 0 && !despiteErrors.value)}
            onClick={() => send(stream, { despiteErrors: despiteErrors.value, typed: typed.value })}
          >
            Send anyway
          </Button>
        </>
      }
    >
      <div class="stack">
        {phrase && (
          <>
            <Notice tone="warning">
              This cannot be undone, and a wrong value can leave the panel useless.
            </Notice>
            <Findings findings={permanent} />
            <label class="stack">
              <span>
                Type <strong>{phrase}</strong> to confirm
              </span>
              <input
                type="text"
                autocomplete="off"
                spellcheck={false}
                value={typed.value}
                onInput={(event) => {
                  typed.value = event.currentTarget.value;
                }}
              />
            </label>
          </>
        )}
        {errors.length > 0 && (
          <>
            <Findings findings={errors} />
            <Checkbox
              label="I have read the errors, and accept that they may harm the panel"
              value={despiteErrors.value}
              onChange={(value) => {
                despiteErrors.value = value;
              }}
            />
          </>
        )}
      </div>
    </Dialog>
  );
}
