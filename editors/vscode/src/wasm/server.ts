// The language server in WebAssembly: one worker that answers messages, and others that solve.
//
// All are started from the client's thread, since in VS Code for the web a worker cannot start another.

import type { Death, FromWorker, StartThread, Thread } from "./messages";

/** How many solvers are kept for later orders. */
const MOST_IDLE = 3;
/** WebAssembly never gives memory back, so a solver that has grown past this many bytes is ended. */
const LARGEST_KEPT = 256 << 20;

export interface Listener {
  /** Gets the JSON of each LSP message. */
  message(json: string): void;
  /** Asks for `setFile` on this URI, now and whenever the file changes. */
  read(uri: string): void;
  /** The server has died. A solver's death costs only its query, and is not told. */
  died(death: Death): void;
}

interface Solver {
  thread: Thread;
  order?: number;
}

export class WasmServer {
  private readonly server: Thread;
  /** The one that was last given an order comes last. It is the likeliest to have the document. */
  private readonly solvers = new Set<Solver>();
  private isStopped = false;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly startThread: StartThread,
    private readonly listener: Listener,
  ) {
    this.server = this.start((message) => {
      this.hearServer(message);
    });
    this.startSolver();
  }

  send(json: string): void {
    this.server.post({ type: "message", json });
  }

  /** Hands over a file that may be imported, or says why it cannot be read. */
  setFile(uri: string, content: Uint8Array | Error): void {
    this.server.post(
      content instanceof Error
        ? { type: "unreadable", uri, why: content.message }
        : { type: "file", uri, bytes: content },
    );
  }

  stop(): void {
    this.isStopped = true;
    this.server.end();
    for (const solver of this.solvers) {
      this.end(solver);
    }
  }

  private start(listen: (message: FromWorker) => void): Thread {
    const thread = this.startThread((message) => {
      if (!this.isStopped) {
        listen(message);
      }
    });
    thread.post({ type: "start", module: this.module });
    return thread;
  }

  private startSolver(): Solver {
    const solver: Solver = {
      thread: this.start((message) => {
        this.hearSolver(solver, message);
      }),
    };
    this.solvers.add(solver);
    return solver;
  }

  private end(solver: Solver): void {
    this.solvers.delete(solver);
    solver.thread.end();
  }

  private idle(): Solver[] {
    return [...this.solvers].filter(({ order }) => order === undefined);
  }

  private hearServer(message: FromWorker): void {
    switch (message.type) {
      case "message":
        this.listener.message(message.json);
        return;
      case "read":
        this.listener.read(message.uri);
        return;
      case "order": {
        const solver = this.idle().at(-1) ?? this.startSolver();
        this.solvers.delete(solver);
        this.solvers.add(solver);
        solver.order = message.id;
        solver.thread.post({ type: "order", text: message.text });
        return;
      }
      case "cancel": {
        const solver = [...this.solvers].find(({ order }) => order === message.order);
        if (solver !== undefined) {
          this.end(solver);
        }
        return;
      }
      case "died":
        this.stop();
        this.listener.died(message.death);
        return;
      case "reply":
    }
  }

  private hearSolver(solver: Solver, message: FromWorker): void {
    const { order } = solver;
    solver.order = undefined;
    if (order !== undefined && message.type === "reply") {
      this.server.post({ type: "reply", order, text: message.text });
    } else if (order !== undefined && message.type === "died") {
      this.server.post({ type: "death", order, death: message.death });
    }
    if (message.type !== "reply" || message.memory > LARGEST_KEPT || this.idle().length > MOST_IDLE) {
      this.end(solver);
    }
  }
}
