// Which functions of a wasm module its exports can reach.

import {
  BinaryReader,
  BinaryReaderState,
  ExternalKind,
  type IExportEntry,
  type IImportEntry,
  type IOperatorInformation,
} from "wasmparser";

/** Functions are numbered as their bodies stand in the module, so imported ones are negative. */
export class CallGraph {
  /** For each function, those that it names. */
  readonly #uses: Set<number>[] = [];
  readonly #exports = new Map<string, number>();
  /** Any indirect call may reach these. */
  readonly #inTables = new Set<number>();

  constructor(module: Uint8Array) {
    const reader = new BinaryReader();
    reader.setData(new Uint8Array(module).buffer, 0, module.length);
    let imports = 0;
    while (reader.read()) {
      switch (reader.state) {
        case BinaryReaderState.ERROR:
          throw reader.error;
        case BinaryReaderState.IMPORT_SECTION_ENTRY:
          if ((reader.result as IImportEntry).kind === ExternalKind.Function) imports += 1;
          break;
        case BinaryReaderState.EXPORT_SECTION_ENTRY: {
          const { field, kind, index } = reader.result as IExportEntry;
          if (kind === ExternalKind.Function)
            this.#exports.set(new TextDecoder().decode(field), index - imports);
          break;
        }
        case BinaryReaderState.BEGIN_FUNCTION_BODY:
          this.#uses.push(new Set());
          break;
        case BinaryReaderState.INIT_EXPRESSION_OPERATOR:
        case BinaryReaderState.CODE_OPERATOR: {
          // The tables come before the first body.
          const { funcIndex } = reader.result as IOperatorInformation;
          if (funcIndex !== undefined) (this.#uses.at(-1) ?? this.#inTables).add(funcIndex - imports);
        }
      }
    }
  }

  /** The functions that can run if the exports that match are never called. */
  reachedWithout(unused: RegExp): Set<number> {
    const reached = new Set(this.#inTables);
    for (const [name, index] of this.#exports) if (!unused.test(name)) reached.add(index);
    // A set's iterator also visits what is added on the way.
    for (const index of reached) for (const used of this.#uses[index] ?? []) reached.add(used);
    return reached;
  }
}
