//! The bytes that each thread has allocated.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;

thread_local! {
    pub(crate) static ALLOCATED: Cell<isize> = const { Cell::new(0) };
}

/// Wraps an allocator to count each thread's bytes, so that a query can have a memory limit.
pub struct Metered<A>(pub A);

#[inline]
fn count(bytes: isize) {
    ALLOCATED.set(ALLOCATED.get().wrapping_add(bytes));
}

// SAFETY: every call goes to the wrapped allocator with its arguments unchanged, and the
// counter is a constant-initialised cell without a destructor, so it never allocates.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Metered<A> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { self.0.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { self.0.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { self.0.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { self.0.realloc(pointer, layout, size) }
    }
}
