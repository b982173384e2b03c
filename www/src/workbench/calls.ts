// The workbench's calls to the core. They run in a worker.

import { listPanels, readProfile } from "inkwire";

export const calls = { listPanels, readProfile };
