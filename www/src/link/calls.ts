// The link calls to the core. They run in a worker.

export const calls = {};
