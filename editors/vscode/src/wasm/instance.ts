// The WebAssembly module within a worker. `crates/internal/wasm/src/exports.rs` is the other side.

import type { Death, FromWorker, ToWorker } from "./messages";

interface Exports {
  memory: WebAssembly.Memory;
  start(): void;
  input(length: number): number;
  on_message(): void;
  on_wake(): void;
  on_reply(order: number): void;
  on_death(order: number): void;
  on_file(uriLength: number): void;
  on_unreadable_file(uriLength: number): void;
  carry_out(): void;
}

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

class Instance {
  private readonly exports: Exports;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private panic: string | undefined;
  /** After a trap, the module's state cannot be trusted. */
  private isDead = false;

  constructor(
    module: WebAssembly.Module,
    private readonly post: (message: FromWorker) => void,
  ) {
    const host = {
      now: () => performance.now(),
      message: (start: number, length: number) => {
        post({ type: "message", json: this.text(start, length) });
      },
      wake: (milliseconds: number) => {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => {
          this.guard(() => {
            this.exports.on_wake();
          });
        }, Math.ceil(milliseconds));
      },
      order: (id: number, start: number, length: number) => {
        post({ type: "order", id, text: this.text(start, length) });
      },
      cancel: (order: number) => {
        post({ type: "cancel", order });
      },
      read: (start: number, length: number) => {
        post({ type: "read", uri: this.text(start, length) });
      },
      reply: (start: number, length: number) => {
        post({ type: "reply", text: this.text(start, length), memory: this.exports.memory.buffer.byteLength });
      },
      panicked: (start: number, length: number) => {
        this.panic = this.text(start, length);
      },
    };
    this.exports = new WebAssembly.Instance(module, { host }).exports as unknown as Exports;
    this.exports.start();
  }

  receive(message: Exclude<ToWorker, { type: "start" }>): void {
    this.guard(() => {
      switch (message.type) {
        case "message":
          this.write(message.json);
          this.exports.on_message();
          return;
        case "reply":
          this.write(message.text);
          this.exports.on_reply(message.order);
          return;
        case "death":
          this.write(message.death);
          this.exports.on_death(message.order);
          return;
        case "file":
          this.exports.on_file(this.write(message.uri, message.bytes));
          return;
        case "unreadable":
          this.exports.on_unreadable_file(this.write(message.uri, encoder.encode(message.why)));
          return;
        case "order":
          this.write(message.text);
          this.exports.carry_out();
      }
    });
  }

  private guard(call: () => void): void {
    try {
      if (!this.isDead) {
        call();
      }
    } catch (error) {
      this.isDead = true;
      this.post({ type: "died", death: this.panic ?? causeOf(error) });
    }
  }

  /** Addresses and lengths come as signed numbers. */
  private bytes(start: number, length: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, start >>> 0, length >>> 0);
  }

  private text(start: number, length: number): string {
    return decoder.decode(this.bytes(start, length));
  }

  /** Makes `text` and `rest` the next input, and gives the length of the first in bytes. */
  private write(text: string, rest: Uint8Array = new Uint8Array()): number {
    const first = encoder.encode(text);
    const length = first.length + rest.length;
    const input = this.bytes(this.exports.input(length), length);
    input.set(first);
    input.set(rest, first.length);
    return first.length;
  }
}

/**
 * The cause of a trap that followed no panic. A failed allocation ends in `unreachable`. The module's own stack is at
 * the bottom of its memory, so it overflows out of bounds. The engine's stack overflows as it does in JavaScript.
 */
function causeOf(error: unknown): Death {
  const text = String(error);
  if (/call stack|recursion|out of bounds/i.test(text)) {
    return "stack";
  }
  return /unreachable|memory/i.test(text) ? "memory" : text;
}

/** The listener of a worker that answers through `post`. */
export function serve(post: (message: FromWorker) => void): (message: ToWorker) => void {
  let instance: Instance | undefined;
  return (message) => {
    if (message.type === "start") {
      instance = new Instance(message.module, post);
    } else {
      instance?.receive(message);
    }
  };
}
