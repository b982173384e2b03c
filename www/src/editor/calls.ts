// The editor's calls to the core. They run in a worker.

import { blankFrame } from "inkwire";

export const calls = { blankFrame };
