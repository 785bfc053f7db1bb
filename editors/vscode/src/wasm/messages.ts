// What a worker and the thread that started it say to each other.

/** `stack` and `memory` name what ran out. Any other text describes a fault. */
export type Death = string;

export type ToWorker =
  | { type: "start"; module: WebAssembly.Module }
  // To the server.
  | { type: "message"; json: string }
  | { type: "reply"; order: number; text: string }
  | { type: "death"; order: number; death: Death }
  | { type: "file"; uri: string; bytes: Uint8Array }
  | { type: "unreadable"; uri: string; why: string }
  // To a solver.
  | { type: "order"; text: string };

export type FromWorker =
  | { type: "died"; death: Death }
  // From the server.
  | { type: "message"; json: string }
  | { type: "order"; id: number; text: string }
  | { type: "cancel"; order: number }
  | { type: "read"; uri: string }
  // From a solver, with the size that its memory has reached, in bytes.
  | { type: "reply"; text: string; memory: number };

/** A worker, of a browser or of Node.js. */
export interface Thread {
  post(message: ToWorker): void;
  end(): void;
}

export type StartThread = (listen: (message: FromWorker) => void) => Thread;
