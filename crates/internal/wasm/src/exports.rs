//! The module's interface. `editors/vscode/src/wasm/instance.ts` is the other side of it.
//!
//! JavaScript asks `input` for room, writes bytes there, and calls an export, which takes them.

use std::alloc::System;
use std::cell::RefCell;
use std::time::Duration;

use fo_engine::{Clock, Metered};
use fo_server::hosting::Worker;

use crate::runtime::limits;
use crate::{Death, Input, Output, Server};

#[global_allocator]
static ALLOCATOR: Metered<System> = Metered(System);

// SAFETY: JavaScript only reads the bytes that it is pointed to, during the call.
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// In milliseconds.
    safe fn now() -> f64;
    safe fn message(text: *const u8, length: usize);
    safe fn wake(milliseconds: f64);
    safe fn order(id: u32, text: *const u8, length: usize);
    safe fn cancel(id: u32);
    safe fn read(uri: *const u8, length: usize);
    safe fn reply(text: *const u8, length: usize);
    /// Tells why the trap that follows is no lack of memory.
    safe fn panicked(text: *const u8, length: usize);
}

thread_local! {
    static INPUT: RefCell<Vec<u8>> = RefCell::default();
    static SERVER: RefCell<Server> = RefCell::new(Server::new(clock(), emit));
    static WORKER: RefCell<Worker> = RefCell::new(Worker::new(limits(clock())));
}

fn clock() -> Clock {
    Clock::new(|| Duration::from_secs_f64(now() / 1000.0))
}

fn emit(output: Output) {
    match output {
        Output::Message(text) => message(text.as_ptr(), text.len()),
        Output::Wake(delay) => wake(delay.as_secs_f64() * 1000.0),
        Output::Order { id, text } => order(id, text.as_ptr(), text.len()),
        Output::Cancel { order } => cancel(order),
        Output::Read { uri } => read(uri.as_ptr(), uri.len()),
    }
}

fn handle(input: Input) {
    SERVER.with_borrow_mut(|server| server.handle(input));
}

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).expect("JavaScript writes UTF-8")
}

/// An input that starts with a URI of this `length`.
fn uri_and_rest(length: usize) -> (String, Vec<u8>) {
    let mut uri = INPUT.take();
    let rest = uri.split_off(length);
    (text(uri), rest)
}

#[unsafe(no_mangle)]
extern "C" fn start() {
    std::panic::set_hook(Box::new(|panic| {
        let text = panic.payload_as_str().unwrap_or("panic");
        panicked(text.as_ptr(), text.len());
    }));
}

#[unsafe(no_mangle)]
extern "C" fn input(length: usize) -> *mut u8 {
    INPUT.set(vec![0; length]);
    INPUT.with_borrow_mut(|bytes| bytes.as_mut_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn on_message() {
    handle(Input::Message(INPUT.take()));
}

#[unsafe(no_mangle)]
extern "C" fn on_wake() {
    handle(Input::Woken);
}

#[unsafe(no_mangle)]
extern "C" fn on_reply(order: u32) {
    handle(Input::Outcome { order, reply: Ok(text(INPUT.take())) });
}

/// The input is `stack`, `memory` or else a message.
#[unsafe(no_mangle)]
extern "C" fn on_death(order: u32) {
    let death = match text(INPUT.take()).as_str() {
        "stack" => Death::OutOfStack,
        "memory" => Death::OutOfMemory,
        message => Death::Fault(message.to_owned()),
    };
    handle(Input::Outcome { order, reply: Err(death) });
}

#[unsafe(no_mangle)]
extern "C" fn on_file(uri_length: usize) {
    let (uri, bytes) = uri_and_rest(uri_length);
    handle(Input::File { uri, content: Ok(bytes) });
}

#[unsafe(no_mangle)]
extern "C" fn on_unreadable_file(uri_length: usize) {
    let (uri, why) = uri_and_rest(uri_length);
    handle(Input::File { uri, content: Err(text(why)) });
}

/// The one export that a solving worker needs.
#[unsafe(no_mangle)]
extern "C" fn carry_out() {
    let outcome = WORKER.with_borrow_mut(|worker| worker.carry_out(&text(INPUT.take())));
    reply(outcome.as_ptr(), outcome.len());
}
